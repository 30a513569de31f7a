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
    CodedArray(const MemoryConfig& config, const MemoryPlan& plan)
        : format_(plan.format),
          array_(plan.words, format_.word_bytes(), cell_layout(format_),
                 power_up_of(config, format_)),
          debugged_(format_) {
        if (config.initial != InitialContents::zero) {
            fill_initial_data(config.seed, 0, array_.bytes(), plan.size_bytes());
        }
        serve_debug(write_of(0, config.image));
        for (const auto& [address, bytes] : config.image_segments) {
            serve_debug(write_of(address, bytes));
        }
    }

    CellArray& array() { return array_; }

    Bits cells(std::uint64_t word, unsigned slot) {
        Bits cells = intact_cells(word, slot);
        array_.flips(word).apply_to(cells, slot);
        return cells;
    }

    void decode(std::uint64_t word, DecodedWord& into, bool checking = true) {
        into.decode([&](unsigned slot) { return cells(word, slot); }, checking);
    }

    /// Stores the marked codewords. If their data is not what was written, they are silently wrong.
    void write_back(std::uint64_t word, const DecodedWord& from) {
        array_.change_flips(word, [&](Flips flips) { store(word, from, flips); });
    }

    /// The same, once the slice's bytes have become what was written.
    void write(const WordSlice& slice, const DecodedWord& from) {
        array_.write(slice, [&](Flips flips) { store(slice.word(), from, flips); });
    }

    /// The slice's bytes become what was written, and the cells stay as they are.
    void lose(const WordSlice& slice) {
        const std::uint64_t word = slice.word();
        decode(word, debugged_, /*checking=*/false);
        array_.write(slice, [](Flips) {});
        array_.change_flips(word, [&](Flips flips) {
            for (unsigned slot = 0; slot < format_.codewords_per_word(); ++slot) {
                flips.set(slot, debugged_.slot(slot).cells ^ intact_cells(word, slot));
            }
        });
    }

    /// As a debugger or a loader: a write leaves each codeword that it reaches free of flips.
    void serve_debug(const Transfer& transfer) {
        for_each_word(transfer, format_.word_bytes(), [&](const WordSlice& slice) {
            if (transfer.write) {
                array_.write(slice, [&](Flips flips) {
                    debugged_.replace(slice);
                    debugged_.for_each_to_store([&](unsigned slot) { flips.clear(slot); });
                });
            } else if (array_.touched().contains(slice.word())) {
                decode(slice.word(), debugged_);
                slice.read_from(debugged_.bytes());
            } else {
                slice.read_from(array_.written(slice.word()));
            }
        });
    }

private:
    static CellArray::PowerUp power_up_of(const MemoryConfig& config, const WordFormat& format) {
        if (config.initial != InitialContents::uninitialised) return {};
        return [seed = config.seed, &format](std::uint64_t word, Flips flips) {
            const unsigned slots = format.codewords_per_word();
            const std::vector<unsigned>& data_cells = format.code().grid().data_cells();
            for (unsigned slot = 0; slot < slots; ++slot) {
                Random random(seed, Stream::uninitialised_cells, word * slots + slot);
                Bits noise = Bits::random(format.code().n(), random);
                // The data cells are random already: they are the flat array's.
                for (unsigned bit = 0; bit < format.live_bits(slot); ++bit) {
                    noise.set(data_cells[bit], false);
                }
                flips.set(slot, noise);
            }
        };
    }

    Bits intact_cells(std::uint64_t word, unsigned slot) const {
        return format_.code().encode(format_.data_of(array_.written(word), slot));
    }

    void store(std::uint64_t word, const DecodedWord& from, Flips flips) const {
        // Nearly always the data is right, and then there is nothing to encode.
        const bool right =
            std::equal(from.bytes(), from.bytes() + format_.word_bytes(), array_.written(word));
        from.for_each_to_store([&](unsigned slot) {
            if (right) return flips.clear(slot);
            flips.set(slot, from.encode(slot) ^ intact_cells(word, slot));
        });
    }

    const WordFormat& format_;
    CellArray array_;
    DecodedWord debugged_;
};

}  // namespace mbusim
