#pragma once

#include <mbusim/workloads/workload.hpp>

#include "page_table.hpp"

namespace mbusim {

/// Places a trace's addresses in the memory.
class AddressMapper {
public:
    struct Piece {
        std::uint64_t address;
        std::uint32_t size;
    };

    AddressMapper(AddressMap map, std::uint64_t memory_bytes);

    /// As much of an access, from its start, as lies together in the memory. Throws InputError,
    /// with no place.
    Piece first_piece(std::uint64_t address, std::uint32_t size);

    /// Empty if the trace fits.
    std::string warning() const;

private:
    Piece packed(std::uint64_t address, std::uint32_t size);
    Piece wrapped(Piece piece) const;

    AddressMap map_;
    std::uint64_t memory_bytes_;
    PageTable pages_;
    // Of the bytes used, after packing and before wrapping.
    std::uint64_t lowest_ = ~std::uint64_t{0};
    std::uint64_t highest_ = 0;
};

}  // namespace mbusim
