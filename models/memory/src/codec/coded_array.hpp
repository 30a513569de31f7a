#pragma once

#include <mbusim/memory/memory_plan.hpp>

#include "array/cell_array.hpp"
#include "decoded_word.hpp"

namespace mbusim {

/// A CellArray that keeps only the data of its codewords. A word's cells are the encoding of that
/// data with its flips, so check cells take no room and an untouched word needs no decoder.
class CodedArray {
public:
    /// With its initial contents and images. The plan must outlive it.
    CodedArray(const MemoryConfig& config, const MemoryPlan& plan);

    CellArray& array() { return array_; }

    Bits cells(std::uint64_t word, unsigned slot);
    void decode(std::uint64_t word, DecodedWord& into, bool checking = true);

    /// Stores the marked codewords. If their data is not what was written, they are silently wrong.
    void write_back(std::uint64_t word, const DecodedWord& from);
    /// The same, once the slice's bytes have become what was written.
    void write(const WordSlice& slice, const DecodedWord& from);
    /// As a debugger or a loader: a write leaves each codeword that it reaches free of flips.
    void serve_debug(const Transfer& transfer);

private:
    Bits intact_cells(std::uint64_t word, unsigned slot) const;
    void store(std::uint64_t word, const DecodedWord& from, Flips flips) const;

    const WordFormat& format_;
    CellArray array_;
    DecodedWord debugged_;
};

}  // namespace mbusim
