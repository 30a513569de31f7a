#include "clean_access.hpp"

#include <utility>

#include "transfer.hpp"
#include "word_set.hpp"

namespace mbusim {

Tick CleanAccess::book(Timeline& timeline, Tick arrival) const {
    Tick done = arrival;
    for (unsigned word = 0; word < words; ++word) {
        const bool merges = word == 0 ? merges_first : word + 1 == words && merges_last;
        done = !write || merges ? timeline.read(arrival) : arrival;
        if (write) done = timeline.write(done);
    }
    return done;
}

CleanAccesses::CleanAccesses(const MemoryPlan& plan, const Stages& stages)
    : word_shift_(lowest_bit(plan.format.word_bytes())),
      offset_mask_(plan.format.word_bytes() - 1),
      size_bytes_(plan.size_bytes()),
      by_key_(2 * longest * plan.format.word_bytes(), &unknown_),
      format_(plan.format),
      stages_(stages) {}

CleanAccess& CleanAccesses::work_out(bool write, std::uint64_t address, std::uint64_t length) {
    if (word_of(address + length - 1) - word_of(address) >= WordSet::window) return unknown_;

    CleanAccess& access = known_.emplace_back();
    access.address_limit = size_bytes_ - length + 1;
    access.write = write;
    const Transfer transfer{write, address, nullptr, length, length};
    for_each_word(transfer, format_.word_bytes(), [&](const WordSlice& slice) {
        bool& merges = access.words == 0 ? access.merges_first : access.merges_last;
        merges = write && slice.splits_a_codeword(format_);
        ++access.words;
    });
    access.word_mask = low_mask(access.words);
    Timeline idle(stages_);
    access.book(idle, 0);
    access.idle_load = idle.load();
    by_key_[key_of(write, address, length)] = &access;
    return access;
}

void CleanAccesses::count_uses(MemoryCounters& counters) {
    for (CleanAccess& access : known_) {
        const std::uint64_t uses = std::exchange(access.uses, 0);
        if (access.write) {
            const std::uint64_t merges =
                (access.merges_first ? uses : 0) + (access.merges_last ? uses : 0);
            counters.writes += uses;
            counters.words_written += uses * access.words;
            counters.read_modify_writes += merges;
            counters.words_read += merges;
        } else {
            counters.reads += uses;
            counters.outcomes.clean += uses;
            counters.words_read += uses * access.words;
        }
    }
}

}  // namespace mbusim
