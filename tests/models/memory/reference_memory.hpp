#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <vector>

#include <mbusim/memory/counters.hpp>
#include <mbusim/memory/events.hpp>
#include <mbusim/memory/memory_plan.hpp>
#include <mbusim/memory/register_map.hpp>

#include "reference_timing.hpp"

namespace mbusim::test {

/// docs/memory-model.md, docs/controllers.md and docs/registers.md, taken literally and with no
/// shortcut: it stores and decodes every codeword, and takes every scrub step. With ProtectedMemory
/// it shares only the codes, the fault model and the plan's stage lengths.
class ReferenceMemory {
public:
    struct Request {
        bool write = false;
        std::uint64_t address = 0;
        std::vector<std::uint8_t> data;
        std::size_t beat = 0;               ///< the streaming width, from 1 to the length
        std::vector<std::uint8_t> enables;  ///< repeated; empty for all
    };
    struct Response {
        Status status = Status::clean;
        unsigned second_passes = 0;
        Tick latency = 0;
        std::vector<std::uint8_t> data;
    };

    ReferenceMemory(const MemoryConfig& config, std::uint64_t ps_per_tick);

    void advance(Tick time);
    Response access(const Request& request, Tick arrival);
    /// The decoder's data, with no side effect.
    std::vector<std::uint8_t> peek(std::uint64_t word) const;

    /// The first 32 bits of a register.
    std::uint32_t get(Register name) const;
    void set(Register name, std::uint32_t value);

    const MemoryCounters& counters() const { return counters_; }
    const std::vector<AccessEvent>& events() const { return events_; }

private:
    /// The bytes of one word that one beat moves: from byte of the word to index in the data.
    struct Visit {
        std::uint64_t word = 0;
        std::map<unsigned, std::size_t> bytes;
    };
    struct Reading {
        std::vector<std::uint8_t> bytes;
        std::vector<Status> codewords;
        Status status = Status::clean;
        bool extended = false;
        // What the policy made of it.
        std::set<unsigned> to_write_back;
        bool flagged = false;
        Tick stall = 0;
    };
    enum class Cover { none, part, whole };

    void fail(std::uint64_t word);
    std::vector<Visit> visits_of(const Request& request) const;
    Cover cover(const Visit& visit, unsigned slot) const;
    bool covers_in_part(const Visit& visit) const;
    std::vector<ReferenceTiming::Word> read(const Request& request, Response& response);
    std::vector<ReferenceTiming::Word> write(const Request& request, Response& response);
    ReferenceTiming::Word work_of(std::uint64_t word, const Reading& reading) const;

    Reading decode(std::uint64_t word) const;
    Reading sense(std::uint64_t word, AccessKind kind);
    /// Calls `ask` with each codeword of a word that is not clean.
    void for_each_error(std::uint64_t word, AccessKind kind,
                        const std::function<void(const EccError&)>& ask) const;
    bool is_wrong(std::uint64_t word, unsigned byte, const Reading& reading) const;
    void report(std::uint64_t word, Status status);
    void store(std::uint64_t word, unsigned slot, const std::vector<std::uint8_t>& bytes);
    bool mend(std::uint64_t word, const Reading& reading);
    void inject(std::uint64_t word);

    void strike(const std::vector<CellAddress>& cells);
    Tick next_scrub_step(unsigned bank) const;
    void scrub_step(unsigned bank);

    MemoryConfig config_;
    MemoryPlan plan_;
    unsigned word_bytes_;
    unsigned slots_;
    Tick cycle_;
    Tick now_ = 0;
    ReferenceTiming timing_;
    std::vector<std::vector<std::uint64_t>> words_of_bank_;
    std::vector<unsigned> bank_of_word_;

    std::vector<std::vector<Bits>> cells_;            ///< by word, then by slot
    std::vector<std::vector<std::uint8_t>> written_;  ///< by word
    std::set<std::uint64_t> unwritten_;               ///< addresses
    std::shared_ptr<ControllerPolicy> policy_;
    std::map<Register, std::uint32_t> registers_;
    MemoryCounters counters_;
    std::set<std::uint64_t> failed_;
    std::vector<AccessEvent> events_;

    Random random_;
    PoissonArrivals arrivals_;
    Tick next_strike_;
    std::multimap<Tick, ChosenUpset> chosen_;

    Tick scrub_start_ = 0;
    struct Scrubber {
        std::uint64_t steps = 0;
        std::uint64_t steps_since_start = 0;
        Tick last_step = 0;
    };
    std::vector<Scrubber> scrubbers_;  ///< by bank
};

}  // namespace mbusim::test
