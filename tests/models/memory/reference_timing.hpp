#pragma once

#include <algorithm>
#include <map>
#include <vector>

#include <mbusim/memory/memory_plan.hpp>

namespace mbusim::test {

/// When the reference memory's words are done, by the manual's rules.
class ReferenceTiming {
public:
    struct Word {
        unsigned bank = 0;
        bool reads = false;
        bool clean = true;
        bool extended = false;
        Tick stall = 0;
        bool writes = false;  ///< for a read or a scrub step, as its write-back
    };
    struct Answer {
        Tick time = 0;
        bool conflict = false;
    };

    ReferenceTiming(const MemoryConfig& config, const StageCycles& stage, Tick cycle)
        : config_(config), stage_(stage), cycle_(cycle), banks_(config.banks) {}

    Answer request(bool write, const std::vector<Word>& words, Tick arrival, bool late) {
        std::vector<Bank> banks = banks_;
        std::vector<bool> past(banks.size());
        for (std::size_t bank = 0; bank < banks.size(); ++bank) {
            past[bank] = late && (banks.size() == 1 || banks[bank].last_arrival > arrival);
            if (past[bank]) banks[bank] = {};
        }
        const std::vector<Bank> before = banks;
        const auto [time, last_bank] = book(write, words, arrival, banks);
        for (std::size_t bank = 0; bank < banks.size(); ++bank) {
            if (!past[bank]) banks_[bank] = banks[bank];
        }
        std::vector<Bank> idle(banks.size());
        const bool waited = time > book(write, words, arrival, idle).first;
        return {time, waited && before[last_bank].answered > arrival};
    }

    void scrub(const Word& word, Tick time) {
        Bank& bank = banks_[word.bank];
        bank.last_arrival = time;
        const Tick decoded = read(bank, word, time);
        if (word.writes) write(bank, decoded);
    }

    /// When an idle scrubber's step on this word would end, if it began no earlier than `start`.
    Tick idle_step_end(const Word& word, Tick start) const {
        unsigned cycles = std::max(stage_.read, stage_.pipelined ? 1 : decode_cycles({}));
        if (word.writes) {
            cycles = std::max(cycles, stage_.read + decode_cycles(word) + holding_cycles(word) +
                                          stage_.encode + stage_.write);
        }
        return std::max(start, banks_[word.bank].end) + cycles * cycle_;
    }

private:
    struct Bank {
        // When each is next free.
        Tick port = 0;
        Tick encoder = 0;
        Tick decoder = 0;
        std::vector<Tick> entries;  ///< one for every write that was ever buffered

        Tick end = 0;
        Tick answered = 0;
        Tick last_arrival = 0;
    };

    /// Gives the answer's time, and the first bank to answer that late.
    std::pair<Tick, unsigned> book(bool is_write, const std::vector<Word>& words, Tick arrival,
                                   std::vector<Bank>& banks) const {
        const unsigned entries = is_write ? config_.write_buffer : 0;
        std::map<unsigned, Tick> starts;
        std::map<unsigned, Tick> answers;
        std::vector<std::pair<unsigned, Tick>> write_backs;
        for (const Word& word : words) {
            Bank& bank = banks[word.bank];
            bank.last_arrival = arrival;
            if (starts.count(word.bank) == 0) {
                const bool may_be_full = entries != 0 && bank.entries.size() >= entries;
                answers[word.bank] = starts[word.bank] = std::max(
                    arrival, may_be_full ? bank.entries.end()[-std::ptrdiff_t{entries}] : 0);
                if (entries != 0) bank.entries.push_back(0);
            }
            Tick time = starts[word.bank];
            if (word.reads) time = read(bank, word, time);
            if (word.writes && !is_write) write_backs.emplace_back(word.bank, time);
            if (word.writes && is_write) {
                time = write(bank, time + (word.reads ? config_.merge_cycles * cycle_ : 0));
            }
            Tick& answer = answers[word.bank];
            answer = entries != 0 ? answer + cycle_ : std::max(answer, time);
            bank.answered = std::max(bank.answered, answer);
            if (entries == 0) continue;
            bank.entries.back() = std::max(bank.entries.back(), time);
            bank.end = std::max({bank.end, time, answer});
        }
        for (const auto& [bank, decoded] : write_backs) write(banks[bank], decoded);

        std::pair<Tick, unsigned> last{arrival, 0};
        for (const Word& word : words) {
            if (answers[word.bank] > last.first) last = {answers[word.bank], word.bank};
        }
        return last;
    }

    bool corrects_on_error() const { return config_.correction == Correction::on_error; }
    unsigned decode_cycles(const Word& word) const {
        return corrects_on_error() && word.clean ? config_.check_cycles : stage_.decode;
    }
    /// Those that hold even a pipelined decoder.
    unsigned holding_cycles(const Word& word) const {
        return (word.extended ? stage_.second_pass : 0) +
               (corrects_on_error() && !word.clean ? config_.retry_cycles : 0);
    }

    Tick read(Bank& bank, const Word& word, Tick ready) const {
        Tick done = bank.port = std::max(ready, bank.port) + stage_.read * cycle_;
        const unsigned decode = decode_cycles(word);
        if (decode + holding_cycles(word) != 0) {
            const Tick start = std::max(bank.port, bank.decoder);
            const unsigned busy = stage_.pipelined ? std::min(decode, 1U) : decode;
            bank.decoder = start + (busy + holding_cycles(word)) * cycle_;
            done = start + (decode + holding_cycles(word)) * cycle_;
        }
        bank.end = std::max(bank.end, done);
        return done + word.stall;
    }

    Tick write(Bank& bank, Tick ready) const {
        if (stage_.encode != 0) {
            const Tick start = std::max(ready, bank.encoder);
            bank.encoder = start + (stage_.pipelined ? 1 : stage_.encode) * cycle_;
            ready = start + stage_.encode * cycle_;
        }
        bank.port = std::max(ready, bank.port) + stage_.write * cycle_;
        bank.end = std::max(bank.end, bank.port);
        return bank.port;
    }

    MemoryConfig config_;
    StageCycles stage_;
    Tick cycle_;
    std::vector<Bank> banks_;
};

}  // namespace mbusim::test
