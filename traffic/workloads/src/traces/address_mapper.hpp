#pragma once

#include <array>
#include <cstdint>
#include <set>
#include <unordered_map>

#include <mbusim/workloads/workload.hpp>

namespace mbusim {

/// Numbers pages in the order of their first use, in bounded memory. Once it holds `capacity`, a
/// new page keeps its own number and is counted by estimate.
class PageTable {
public:
    explicit PageTable(std::uint64_t capacity) : capacity_(capacity) {}

    std::uint64_t frame_of(std::uint64_t page) {
        Recent& recent = recent_[page % recent_.size()];
        if (recent.page != page) recent = {page, look_up(page)};
        return recent.frame;
    }

    std::uint64_t page_count() const;
    bool count_is_exact() const { return least_hashes_.size() < kept_hashes; }

private:
    struct Recent {
        std::uint64_t page = ~std::uint64_t{0};
        std::uint64_t frame = 0;
    };
    /// The estimate's standard error is one over the root of this: 1.6%.
    static constexpr std::size_t kept_hashes = 4096;

    std::uint64_t look_up(std::uint64_t page);

    std::uint64_t capacity_;
    std::array<Recent, 256> recent_{};
    std::unordered_map<std::uint64_t, std::uint64_t> frames_;
    std::set<std::uint64_t> least_hashes_;  ///< of the pages that found no room
};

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
