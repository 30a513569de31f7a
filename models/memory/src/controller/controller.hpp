#pragma once

#include <algorithm>
#include <stdexcept>
#include <unordered_set>
#include <vector>

#include <mbusim/memory/controller_policy.hpp>
#include <mbusim/memory/counters.hpp>
#include <mbusim/memory/memory_plan.hpp>

#include "codec/decoded_word.hpp"
#include "transfer.hpp"

namespace mbusim {

/// The one rule for serving a request or a scrub step: reading, merging, refusing and writing back,
/// word by word, as the policy decides. All of a request acts on the cells at its arrival.
///
/// The Datapath is the codec and the array, called directly or through sockets:
///
///     present()                     the time at which the request acts
///     intact(word)                  its bytes, if it is known to need no decoder; else null
///     peek(word, into)              decodes it, in no time and with no trace
///     start(word)                   when the request's next word may begin
///     read(word, kind, into, ready) books a read, and decodes `into` unless that is null
///     store(word, from, slice)      stores the marked codewords; no slice means a write-back
///     lose(slice)                   these bytes count as written, though the cells stay
///     write(word, ready)            books a write
///     finish(done)                  that word is done then
///     answer()                      when the request is answered
///     write_back(word, kind, ready) books a write that nobody awaits
///     holds(slice, bytes)           whether these bytes are what was written
///
/// read() and write() return when they are done.
template <class Datapath>
class Controller {
public:
    /// With no `policy`, it follows the standard one.
    Controller(Datapath& path, const MemoryConfig& config, const MemoryPlan& plan, Tick clock,
               ControllerPolicy* policy, MemoryCounters& counters)
        : path_(path),
          format_(plan.format),
          policy_(policy != nullptr ? policy : &standard_policy_),
          write_back_(config.write_back),
          charge_refused_writes_(config.charge_refused_writes),
          may_refuse_(config.on_partial_write == OnPartialWrite::refuse),
          buffered_(config.write_buffer != 0),
          clock_(clock),
          merge_(plan.cycles.merge * clock),
          counters_(counters),
          word_(plan.format) {}

    Response serve(const Transfer& transfer) {
        return transfer.write ? write(transfer) : read(transfer);
    }

    bool has_standard_policy() const { return policy_ == &standard_policy_; }

    /// Returns the word as the decoder found it.
    const DecodedWord& scrub(std::uint64_t word, Tick time) {
        const Fetched fetched = fetch(word, AccessKind::scrub, time);
        if (fetched.write_back) {
            store(word, nullptr);
            path_.write_back(word, AccessKind::scrub, fetched.done);
        }
        counters_.scrub.add(word_.status());
        return word_;
    }

private:
    /// What came of reading a word into `word_`, and of asking the policy about its errors.
    struct Fetched {
        Tick done;
        bool flag = false;
        bool write_back = false;
    };
    struct WriteBack {
        std::uint64_t word;
        Tick ready;
    };

    Response read(const Transfer& transfer) {
        Response response;
        bool wrong = false;
        write_backs_.clear();
        for_each_word(transfer, format_.word_bytes(), [&](const WordSlice& slice) {
            const std::uint64_t word = slice.word();
            const Tick start = path_.start(word);
            if (const std::uint8_t* bytes = path_.intact(word)) {
                slice.read_from(bytes);
                return path_.finish(read_intact(word, start));
            }
            const Fetched fetched = fetch(word, AccessKind::read, start);
            path_.finish(fetched.done);
            slice.read_from(word_.bytes());
            const bool right = path_.holds(slice, word_.bytes());
            if (fetched.flag || !right) note_failed(word);
            wrong |= !right;
            const Status seen = std::min(word_.status(), Status::corrected);
            response.add({fetched.done, fetched.flag ? Status::uncorrectable : seen,
                          word_.extended() ? 1U : 0U});
            if (!fetched.write_back) return;
            store(word, nullptr);
            write_backs_.push_back({word, fetched.done});
        });
        response.done = path_.answer();
        // Booked last, so that write-back delays later requests and never its own.
        for (const auto& [word, ready] : write_backs_)
            path_.write_back(word, AccessKind::read, ready);
        counters_.write_backs += write_backs_.size();
        ++counters_.reads;
        ++counters_.outcomes[outcome_of_read(response.status, wrong)];
        return response;
    }

    Response write(const Transfer& transfer) {
        bool refused = false;
        for_each_word(transfer, format_.word_bytes(), [&](const WordSlice& slice) {
            if (may_refuse_ && path_.intact(slice.word()) == nullptr && refuses(slice))
                refused = true;
        });

        Response response{0, refused ? Status::uncorrectable : Status::clean};
        bool merged_error = false;
        for_each_word(transfer, format_.word_bytes(), [&](const WordSlice& slice) {
            const std::uint64_t word = slice.word();
            const bool merges = slice.splits_a_codeword(format_);
            counters_.read_modify_writes += merges ? 1 : 0;
            Tick done = path_.start(word);
            if (std::uint8_t* bytes = path_.intact(word)) {
                if (merges) done = read_intact(word, done);
                if (!refused) slice.write_to(bytes);
                counters_.words_written += refused ? 0 : 1;
            } else {
                if (merges) done = fetch_to_merge(slice, done, response, merged_error);
                // The whole word goes back, so its other codewords are mended at no cost in time.
                merges ? word_.merge(slice) : word_.replace(slice);
                if (!refused) store(word, &slice);
            }
            if (refused && buffered_) path_.lose(slice);
            if (!refused || charge_refused_writes_)
                done = path_.write(word, done + (merges ? merge_ : 0));
            path_.finish(done);
        });
        ++counters_.writes;
        if (refused && counters_.failed_writes++ == 0) {
            counters_.first_refusal_cycle = path_.present() / clock_ + 1;
        }
        counters_.merged_errors += merged_error && !refused ? 1 : 0;
        response.done = path_.answer();
        // A buffered write is answered before anything is known of it.
        return buffered_ ? Response{response.done} : response;
    }

    bool refuses(const WordSlice& slice) {
        if (!slice.splits_a_codeword(format_)) return false;
        path_.peek(slice.word(), word_);
        bool refused = false;
        for_each_error(slice.word(), AccessKind::partial_write, [&](const EccError& error) {
            if (slice.covers(format_, error.codeword) != Covers::part) return;
            if (policy_->refuses_write(error)) refused = true;
        });
        if (refused) note_failed(slice.word());
        return refused;
    }

    Tick read_intact(std::uint64_t word, Tick ready) {
        ++counters_.words_read;
        return path_.read(word, AccessKind::read, nullptr, ready);
    }

    Fetched fetch(std::uint64_t word, AccessKind kind, Tick time) {
        Fetched fetched{path_.read(word, kind, &word_, time)};
        ++counters_.words_read;
        counters_.second_passes += word_.extended() ? 1 : 0;
        unsigned stall_cycles = 0;
        for_each_error(word, kind, [&](const EccError& error) {
            const Handling handling = policy_->handle(error, standard_handling(error, write_back_));
            word_.slot(error.codeword).to_store = handling.write_back;
            fetched.write_back |= handling.write_back;
            fetched.flag |= handling.flag;
            stall_cycles = std::max(stall_cycles, handling.stall_cycles);
        });
        const Uint128 done = fetched.done + Uint128{stall_cycles} * clock_;
        if (stall_cycles != 0 && done >= never / 2) {
            throw std::overflow_error("the policy's stall_cycles would use up simulated time");
        }
        fetched.done = static_cast<Tick>(done);
        return fetched;
    }

    Tick fetch_to_merge(const WordSlice& slice, Tick ready, Response& response,
                        bool& merged_error) {
        const Tick done = fetch(slice.word(), AccessKind::partial_write, ready).done;
        response.second_passes += word_.extended() ? 1 : 0;
        for (unsigned slot = 0; slot < format_.codewords_per_word(); ++slot) {
            const Status found = word_.slot(slot).decoded.status;
            // Of a write, `uncorrectable` means refused.
            if (found == Status::corrected) response.status = std::max(response.status, found);
            merged_error |=
                found == Status::uncorrectable && slice.covers(format_, slot) == Covers::part;
        }
        return done;
    }

    template <class Visit>
    void for_each_error(std::uint64_t word, AccessKind kind, Visit&& visit) {
        for (unsigned slot = 0; slot < format_.codewords_per_word(); ++slot) {
            const DecodedWord::Slot& found = word_.slot(slot);
            if (found.decoded.status == Status::clean) continue;
            visit(EccError{path_.present(), kind, word * format_.word_bytes(), slot, format_.code(),
                           found.cells, found.decoded});
        }
    }

    void store(std::uint64_t word, const WordSlice* slice) {
        path_.store(word, word_, slice);
        ++counters_.words_written;
    }

    void note_failed(std::uint64_t word) {
        failed_words_.insert(word);
        counters_.failed_words = failed_words_.size();
    }

    Datapath& path_;
    WordFormat format_;
    ControllerPolicy standard_policy_;
    ControllerPolicy* policy_;
    bool write_back_;
    bool charge_refused_writes_;
    bool may_refuse_;
    bool buffered_;
    Tick clock_;
    Tick merge_;
    MemoryCounters& counters_;
    DecodedWord word_;
    std::vector<WriteBack> write_backs_;
    std::unordered_set<std::uint64_t> failed_words_;
};

}  // namespace mbusim
