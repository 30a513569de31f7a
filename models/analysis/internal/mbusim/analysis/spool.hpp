#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace mbusim {

/// A file in TMPDIR that has no name, and so goes away with its last user. Throws
/// std::system_error.
class ScratchFile {
public:
    ScratchFile();
    ScratchFile(const ScratchFile&) = delete;
    ScratchFile& operator=(const ScratchFile&) = delete;
    ~ScratchFile();

    void write(std::uint64_t offset, const void* bytes, std::size_t count) const;
    void read(std::uint64_t offset, void* bytes, std::size_t count) const;
    std::uint64_t size() const;

private:
    int descriptor_;
};

/// A list that only grows, and moves to a ScratchFile once it is large.
template <class Item>
class Spool {
public:
    explicit Spool(std::size_t most_in_memory = 1 << 14) : most_in_memory_(most_in_memory) {}

    /// Each thread needs its own. The spool must not change while it is read.
    class Reader {
    public:
        Reader() = default;
        explicit Reader(const Spool& spool, std::uint64_t page_items = 512)
            : spool_(&spool), page_items_(page_items) {}

        /// Holds until the next call.
        const Item& operator[](std::uint64_t index) {
            if (index >= spool_->filed_) return spool_->tail_[index - spool_->filed_];
            if (index - first_ >= page_.size()) {
                first_ = index - index % page_items_;
                page_.resize(std::min(page_items_, spool_->filed_ - first_));
                // NOLINTNEXTLINE(bugprone-unchecked-optional-access): items have been filed
                spool_->file_->read(first_ * sizeof(Item), page_.data(),
                                    page_.size() * sizeof(Item));
            }
            return page_[index - first_];
        }

    private:
        const Spool* spool_ = nullptr;
        std::uint64_t page_items_ = 0;
        std::uint64_t first_ = 0;
        std::vector<Item> page_;
    };

    std::uint64_t size() const { return filed_ + tail_.size(); }

    void push_back(const Item& item) {
        if (tail_.size() == most_in_memory_) file_tail();
        tail_.reserve(most_in_memory_);
        tail_.push_back(item);
    }
    void clear() {
        filed_ = 0;
        tail_.clear();
    }

    /// Call it before a fork, in the child when that has filled the spool, and then in the parent.
    void share() { filed_ = file_tail().size() / sizeof(Item); }

private:
    const ScratchFile& file_tail() {
        if (!file_) file_.emplace();
        file_->write(filed_ * sizeof(Item), tail_.data(), tail_.size() * sizeof(Item));
        filed_ += tail_.size();
        tail_.clear();
        return *file_;
    }

    std::size_t most_in_memory_;
    std::optional<ScratchFile> file_;
    std::uint64_t filed_ = 0;
    std::vector<Item> tail_;
};

}  // namespace mbusim
