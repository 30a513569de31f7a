#include "page_table.hpp"

#include <mbusim/base/random.hpp>

namespace mbusim {

std::uint64_t PageTable::look_up(std::uint64_t page) {
    if (frames_.size() < capacity_) return frames_.try_emplace(page, frames_.size()).first->second;
    if (const auto found = frames_.find(page); found != frames_.end()) return found->second;

    const std::uint64_t hash = Random(page, Stream::workload)();
    if (count_is_exact() || hash < *least_hashes_.rbegin()) least_hashes_.insert(hash);
    if (least_hashes_.size() > kept_hashes) least_hashes_.erase(std::prev(least_hashes_.end()));
    return page;
}

std::uint64_t PageTable::page_count() const {
    if (count_is_exact()) return frames_.size() + least_hashes_.size();
    // The more distinct hashes there are, the lower the kth least of them lies.
    const Uint128 others = (Uint128{kept_hashes - 1} << 64) / *least_hashes_.rbegin();
    return frames_.size() + static_cast<std::uint64_t>(others);
}

}  // namespace mbusim
