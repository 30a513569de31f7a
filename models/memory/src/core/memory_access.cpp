#include <stdexcept>

#include "memory_core.hpp"

namespace mbusim {

void MemoryCore::decode(std::uint64_t word) {
    decoded_.decode([&](unsigned slot) { return cells_.cells(word, slot); }, registers_.checking());
}

/// Decodes a word as the hardware would: it is counted, and what is found is reported.
void MemoryCore::fetch(std::uint64_t word, AccessKind kind) {
    decode(word);
    ++counters_.words_read;
    counters_.second_passes += decoded_.extended() ? 1 : 0;
    const Status status = decoded_.status();
    if (status != Status::clean) {
        registers_.report(word, decoded_);
        update_interrupt();
    }
    if (observers_.access.empty()) return;
    const unsigned word_bytes = plan_.format.word_bytes();
    const bool silent = status != Status::uncorrectable && !decoded_.holds(cells_.written(word));
    // The scrubber skips valid codewords, so it would name a wrong one only now and then.
    if (status == Status::clean && (!silent || kind == AccessKind::scrub)) return;
    const AccessEvent event{present_, kind, word * word_bytes, status, silent, decoded_.extended()};
    for (const AccessCallback& callback : observers_.access) callback(event);
}

/// Rewrites the codewords that were just corrected; false if there is none. An uncorrectable one
/// is left alone, because a fresh encoding would turn a flagged error into a silent one.
bool MemoryCore::rewrite_corrected(std::uint64_t word) {
    // Nearly always the data is right, and then there is nothing to encode.
    const bool right = decoded_.holds(cells_.written(word));
    bool rewritten = false;
    for (unsigned slot = 0; slot < decoded_.slots().size(); ++slot) {
        const Decoded& decoded = decoded_.slots()[slot].decoded;
        if (decoded.status != Status::corrected) continue;
        right ? cells_.restore(word, slot) : cells_.rewrite(word, slot, decoded.data);
        rewritten = true;
    }
    if (rewritten) scrubber_.note_change(word);
    return rewritten;
}

Tick MemoryCore::serve_clean(const Plain& request, Tick arrival) {
    if (arrival < present_ || arrival >= guarded_time) return 0;
    if (!clean_accesses_.fits(request.address, request.length)) return 0;
    if (arrival >= horizon_ && !scrub_untouched_words_until(arrival)) advance(arrival);
    present_ = arrival;
    CleanAccess& access = clean_accesses_.learn(request.write, request.address, request.length);
    if (!is_clean(access, request.address)) return 0;
    if (registers_.injection_armed() && request.write) return 0;
    ++access.uses;
    copy(request);
    return access.book(timeline_, arrival) - arrival;
}

MemoryCore::Result MemoryCore::serve(const Transfer& transfer, Tick arrival) {
    // A delay that overflowed must not bring down every strike to the end of time.
    if (arrival != never) advance(arrival);
    if (!timeline_.has_room_for(transfer.length, arrival)) {
        throw std::overflow_error("simulated time would overflow; use a coarser time resolution");
    }
    const auto act = transfer.write ? &MemoryCore::write : &MemoryCore::read;
    if (arrival == present_) return (this->*act)(transfer, arrival, timeline_);

    // The past cannot be rebooked: a late request sees the present cells and an idle memory.
    ++counters_.late_accesses;
    Timeline idle(timeline_.stages());
    return (this->*act)(transfer, arrival, idle);
}

MemoryCore::Result MemoryCore::read(const Transfer& transfer, Tick arrival, Timeline& timeline) {
    Result result;
    bool wrong = false;
    write_backs_ready_.clear();
    for_each_word(transfer, plan_.format.word_bytes(), [&](const WordSlice& slice) {
        const std::uint64_t word = slice.word();
        if (!cells_.touched().contains(word)) {
            slice.read_from(cells_.written(word));
            ++counters_.words_read;
            result.latency = std::max(result.latency, timeline.read(arrival) - arrival);
            return;
        }
        fetch(word, AccessKind::read);
        slice.read_from(decoded_.bytes());
        const bool differs = slice.sees_difference(decoded_.bytes(), cells_.written(word));
        if (differs || decoded_.status() == Status::uncorrectable) note_failed(word);
        wrong |= differs;
        const Tick done = timeline.read(arrival, decoded_.extended());
        result.latency = std::max(result.latency, done - arrival);
        result.status = std::max(result.status, decoded_.status());
        result.second_passes += decoded_.extended() ? 1 : 0;
        if (write_back_ && rewrite_corrected(word)) write_backs_ready_.push_back(done);
    });
    // Booked last, so that write-back delays later accesses and never its own.
    for (const Tick ready : write_backs_ready_) timeline.write(ready);
    counters_.write_backs += write_backs_ready_.size();
    counters_.words_written += write_backs_ready_.size();

    MemoryCounters::Outcomes& outcomes = counters_.outcomes;
    ++counters_.reads;
    if (result.status == Status::uncorrectable) {
        ++outcomes.uncorrectable;
    } else if (wrong) {
        ++outcomes.silent;
    } else {
        ++(result.status == Status::corrected ? outcomes.corrected : outcomes.clean);
    }
    return result;
}

void MemoryCore::note_failed(std::uint64_t word) {
    failed_words_.insert(word);
    counters_.failed_words = failed_words_.size();
}

bool MemoryCore::meets_uncorrectable(const WordSlice& slice) {
    if (!cells_.touched().contains(slice.word()) || !slice.splits_a_codeword(plan_.format)) {
        return false;
    }
    decode(slice.word());
    for (unsigned slot = 0; slot < decoded_.slots().size(); ++slot) {
        if (decoded_.slots()[slot].decoded.status == Status::uncorrectable &&
            slice.covers(plan_.format, slot) == Covers::part) {
            return true;
        }
    }
    return false;
}

MemoryCore::Result MemoryCore::write(const Transfer& transfer, Tick arrival, Timeline& timeline) {
    const unsigned word_bytes = plan_.format.word_bytes();
    bool refused = false;
    for_each_word(transfer, word_bytes, [&](const WordSlice& slice) {
        if (!meets_uncorrectable(slice)) return;
        refused = true;
        note_failed(slice.word());
    });

    Result result;
    std::optional<std::uint64_t> first_stored;
    for_each_word(transfer, word_bytes, [&](const WordSlice& slice) {
        Tick done = arrival;
        const bool merge = slice.splits_a_codeword(plan_.format);
        if (merge) {
            fetch(slice.word(), AccessKind::partial_write);
            ++counters_.read_modify_writes;
            done = timeline.read(arrival, decoded_.extended());
            result.second_passes += decoded_.extended() ? 1 : 0;
            for (const DecodedWord::Slot& slot : decoded_.slots()) {
                if (slot.decoded.status == Status::corrected) result.status = Status::corrected;
            }
        }
        if (!refused) {
            // The whole word goes back, so its other codewords are mended at no cost in time.
            if (merge && write_back_) rewrite_corrected(slice.word());
            store(slice, merge);
            ++counters_.words_written;
            done = timeline.write(done);
            if (!first_stored) first_stored = slice.word();
        }
        result.latency = std::max(result.latency, done - arrival);
    });
    if (first_stored && registers_.injection_armed()) inject(*first_stored);

    ++counters_.writes;
    if (refused) {
        ++counters_.failed_writes;
        result.status = Status::uncorrectable;
    }
    return result;
}

/// With `merge`, the rest of a split codeword comes from the word just decoded, right or wrong.
void MemoryCore::store(const WordSlice& slice, bool merge) {
    const std::uint64_t word = slice.word();
    slice.write_to(cells_.written(word));
    if (!cells_.touched().contains(word)) return;

    if (merge) slice.write_to(decoded_.bytes());
    for (unsigned slot = 0; slot < plan_.format.codewords_per_word(); ++slot) {
        const Covers covers = slice.covers(plan_.format, slot);
        if (covers == Covers::part && merge) {
            cells_.rewrite(word, slot, plan_.format.data_of(decoded_.bytes(), slot));
        } else if (covers != Covers::nothing) {
            cells_.restore(word, slot);
        }
    }
    scrubber_.note_change(word);
}

void MemoryCore::inject(std::uint64_t word) {
    for (unsigned slot = 0; slot < plan_.format.codewords_per_word(); ++slot) {
        for (const unsigned cell : registers_.injected_cells(slot)) cells_.flip(word, slot, cell);
    }
    scrubber_.note_change(word);
    registers_.clear_injection();
    update_horizon();
}

void MemoryCore::serve_debug(const Transfer& transfer, Tick now) {
    // A write comes before the upsets of its own tick, so that loading a program at time 0 does not
    // wipe the upsets chosen for cycle 0.
    if (!transfer.write) {
        advance(now);
    } else if (now != 0) {
        advance(now - 1);
    }
    for_each_word(transfer, plan_.format.word_bytes(), [&](const WordSlice& slice) {
        const std::uint64_t word = slice.word();
        if (transfer.write) {
            store(slice, /*merge=*/false);
        } else if (cells_.touched().contains(word)) {
            decoded_.decode([&](unsigned slot) { return cells_.cells(word, slot); });
            slice.read_from(decoded_.bytes());
        } else {
            slice.read_from(cells_.written(word));
        }
    });
}

void MemoryCore::load(std::uint64_t address, const std::vector<std::uint8_t>& bytes, Tick now) {
    // A write only reads its data.
    auto* data = const_cast<std::uint8_t*>(bytes.data());
    serve_debug({true, address, data, bytes.size(), bytes.size()}, now);
}

}  // namespace mbusim
