#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <mbusim/codes/code.hpp>
#include <mbusim/faults/fault_config.hpp>
#include <mbusim/faults/geometry.hpp>
#include <mbusim/memory/controller_policy.hpp>

namespace mbusim {

/// A name from the standard catalogue, or a code object of your own.
class CodeChoice {
public:
    CodeChoice(const char* name) : name_(name) {}
    CodeChoice(std::string name) : name_(std::move(name)) {}
    template <class OwnCode>
    CodeChoice(std::shared_ptr<OwnCode> code) : name_(code ? code->name() : ""), code_(code) {}

    const std::string& name() const { return name_; }
    /// Throws InputError for an unknown name.
    CodePtr resolve() const;

private:
    std::string name_;
    CodePtr code_;
    /// Shared among copies, since a configuration is copied and resolved many times.
    std::shared_ptr<std::atomic<bool>> checked_ = std::make_shared<std::atomic<bool>>();
};

enum class InitialContents {
    random,         ///< valid codewords of random data
    zero,           ///< valid codewords of zeros
    uninitialised,  ///< random cells, as after power-up
};

enum class OnUncorrectable {
    bus_error,  ///< respond with TLM_GENERIC_ERROR_RESPONSE
    flag,       ///< respond OK; only the extension, the registers and the interrupt tell
};

enum class Correction {
    in_line,   ///< every word waits for the decoder
    on_error,  ///< a clean word waits only for a check
};

/// What becomes of a write that covers part of an uncorrectable codeword.
enum class OnPartialWrite {
    refuse,  ///< unless the policy decides otherwise
    merge,   ///< into what the decoder gave, which makes the error silent
};

enum class ScrubPolicy {
    fixed,  ///< a step goes before the requests that follow it
    idle,   ///< a step waits for cycles that no request wants
};

/// Cells to flip at a chosen cycle. A request that arrives in that cycle sees them flipped.
struct ChosenUpset {
    std::uint64_t cycle = 0;
    std::uint64_t address = 0;    ///< a byte of the codeword
    std::vector<unsigned> cells;  ///< by number; Grid::find() gives it for a name
    unsigned bit = 0;             ///< of that byte, where a codeword's boundary divides it
};

struct ImageSegment {
    std::uint64_t address = 0;  ///< from 0
    std::vector<std::uint8_t> bytes;
};

/// Everything about one protected memory. docs/configuration.md explains each setting.
struct MemoryConfig {
    std::uint64_t seed = 1;

    std::uint64_t size_bytes = std::uint64_t{64} * 1024;
    std::optional<unsigned> word_bits;
    double clock_hz = 500e6;
    unsigned read_cycles = 1;
    unsigned write_cycles = 1;
    std::optional<double> access_time_seconds;  ///< instead of read_cycles
    std::uint64_t base_address = 0;             ///< added to the addresses in the registers
    Layout layout = Layout::tile;
    unsigned interleave = 1;
    std::optional<std::uint64_t> codewords_per_row;
    InitialContents initial = InitialContents::random;
    std::vector<std::uint8_t> image;  ///< written over the initial contents, from address 0
    bool dmi = true;
    unsigned queue_depth = 4;  ///< four-phase requests in flight before END_REQ is held back

    CodeChoice code = "clc-a-65-32";
    CostPreference costs = CostPreference::published;
    std::optional<unsigned> encode_cycles;
    std::optional<unsigned> decode_cycles;
    bool pipelined = false;
    bool write_back = true;
    OnUncorrectable on_uncorrectable = OnUncorrectable::bus_error;

    std::optional<double> scrub_period_seconds;

    FaultConfig faults;
    std::vector<ChosenUpset> upsets;  ///< on top of the random ones, in any order

    /// Written after `image`. The bytes between them keep their initial contents.
    std::vector<ImageSegment> image_segments;
    /// Null is the standard one. A policy with state should serve one memory.
    std::shared_ptr<ControllerPolicy> policy;
    /// A refused write takes as long as one that is carried out, so that failing saves no time.
    bool charge_refused_writes = false;

    std::optional<double> write_time_seconds;  ///< instead of write_cycles
    unsigned banks = 1;
    std::optional<std::uint64_t> bank_stride_bytes;  ///< one word if not given
    Correction correction = Correction::in_line;
    unsigned check_cycles = 0;  ///< with Correction::on_error
    unsigned retry_cycles = 0;  ///< likewise
    unsigned merge_cycles = 0;
    unsigned write_buffer = 0;  ///< entries a bank
    OnPartialWrite on_partial_write = OnPartialWrite::refuse;
    ScrubPolicy scrub_policy = ScrubPolicy::fixed;

    std::optional<std::uint64_t> dmi_block_bytes;  ///< one word if not given
    unsigned counter_bits = 32;                    ///< of CORRECTED_COUNT
    bool hold_injection = false;                   ///< INJECT_HOLD at reset
    std::optional<unsigned> second_pass_cycles;    ///< as many as the first if not given
};

}  // namespace mbusim
