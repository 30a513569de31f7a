#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>
#include <unordered_map>
#include <vector>

#include <mbusim/base/input_error.hpp>
#include <mbusim/base/random.hpp>
#include <mbusim/text/quantity.hpp>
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

    std::uint64_t page_count() const {
        if (count_is_exact()) return frames_.size() + least_hashes_.size();
        // The more distinct hashes there are, the lower the kth least of them lies.
        const Uint128 others = (Uint128{kept_hashes - 1} << 64) / *least_hashes_.rbegin();
        return frames_.size() + static_cast<std::uint64_t>(others);
    }

    const std::unordered_map<std::uint64_t, std::uint64_t>& frames() const { return frames_; }
    bool count_is_exact() const { return least_hashes_.size() < kept_hashes; }

private:
    struct Recent {
        std::uint64_t page = ~std::uint64_t{0};
        std::uint64_t frame = 0;
    };
    /// The estimate's standard error is one over the root of this: 1.6%.
    static constexpr std::size_t kept_hashes = 4096;

    std::uint64_t look_up(std::uint64_t page) {
        if (frames_.size() < capacity_)
            return frames_.try_emplace(page, frames_.size()).first->second;
        if (const auto found = frames_.find(page); found != frames_.end()) return found->second;

        const std::uint64_t hash = Random(page, Stream::workload)();
        if (count_is_exact() || hash < *least_hashes_.rbegin()) least_hashes_.insert(hash);
        if (least_hashes_.size() > kept_hashes) least_hashes_.erase(std::prev(least_hashes_.end()));
        return page;
    }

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

    AddressMapper(AddressMap map, std::uint64_t memory_bytes)
        : map_(map), memory_bytes_(memory_bytes), pages_(memory_bytes / page_bytes + spare_pages) {}

    /// As much of an access, from its start, as lies together in the memory. Throws InputError,
    /// with no place.
    Piece first_piece(std::uint64_t address, std::uint32_t size) {
        const Piece piece =
            map_ == AddressMap::pages ? packed(address, size) : Piece{address, size};
        const std::uint64_t last = piece.address + (piece.size - 1);
        lowest_ = std::min(lowest_, piece.address);
        highest_ = std::max(highest_, last);
        if (last < memory_bytes_) return piece;
        if (map_ == AddressMap::exact) {
            throw InputError(
                "",
                fmt::format("{} bytes at {:#x} lie outside the memory of {}", size, address,
                            format_exact_bytes(memory_bytes_)),
                "make memory.size larger, or set workload.map to \"pages\" or \"wrap\"");
        }
        return wrapped(piece);
    }

    /// Where each page of the memory came from. Empty unless pages were packed, and fit.
    std::vector<std::uint64_t> trace_pages() const {
        if (highest_ >= memory_bytes_) return {};
        std::vector<std::uint64_t> addresses(pages_.frames().size());
        for (const auto& [page, frame] : pages_.frames()) addresses[frame] = page * page_bytes;
        return addresses;
    }

    /// Empty if the trace fits.
    std::string warning() const {
        if (highest_ < memory_bytes_) return "";
        const std::string fact = "the trace does not fit the memory of " +
                                 format_exact_bytes(memory_bytes_) + ", so its addresses wrap";
        if (map_ == AddressMap::wrap) {
            if (highest_ - lowest_ < memory_bytes_) return "";
            return fmt::format("{}; they run from {:#x} to {:#x}", fact, lowest_, highest_);
        }
        const std::uint64_t needed = pages_.page_count() * page_bytes;
        return fmt::format(
            "{}; it needs a memory.size of {}", fact,
            pages_.count_is_exact() ? format_exact_bytes(needed) : "about " + format_bytes(needed));
    }

private:
    static constexpr std::uint64_t page_bytes = 4096;
    /// Beyond those that fit the memory, so that the warning can give the size needed.
    static constexpr std::uint64_t spare_pages = 65536;

    Piece packed(std::uint64_t address, std::uint32_t size) {
        const std::uint64_t page = address / page_bytes;
        const std::uint64_t frame = pages_.frame_of(page);
        std::uint64_t together = page_bytes - address % page_bytes;
        for (std::uint64_t n = 1; together < size && pages_.frame_of(page + n) == frame + n; ++n) {
            together += page_bytes;
        }
        return {frame * page_bytes + address % page_bytes,
                static_cast<std::uint32_t>(std::min<std::uint64_t>(size, together))};
    }

    Piece wrapped(Piece piece) const {
        const std::uint64_t address = piece.address % memory_bytes_;
        return {address, static_cast<std::uint32_t>(
                             std::min<std::uint64_t>(piece.size, memory_bytes_ - address))};
    }

    AddressMap map_;
    std::uint64_t memory_bytes_;
    PageTable pages_;
    // Of the bytes used, after packing and before wrapping.
    std::uint64_t lowest_ = ~std::uint64_t{0};
    std::uint64_t highest_ = 0;
};

}  // namespace mbusim
