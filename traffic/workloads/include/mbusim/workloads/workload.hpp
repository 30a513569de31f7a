#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace mbusim {

enum class Operation { read, write };

/// One access, wholly inside the memory.
struct Request {
    Operation operation = Operation::read;
    std::uint64_t address = 0;
    std::uint32_t size = 0;
    std::vector<std::uint8_t> data;    ///< a write's `size` bytes
    std::uint64_t gap_cycles = 0;      ///< computing between the previous access and this one
    std::uint64_t earliest_cycle = 0;  ///< where a trace says when
    /// The next request is the rest of this access, which does not lie in one piece in the memory.
    /// Together they count as one read or write.
    bool continues = false;
    /// The least time from the real issue of the previous access, where a trace counts from that.
    std::uint64_t issue_gap_cycles = 0;
    std::uint64_t pass = 0;  ///< how often the workload has run to its end before
};

/// A plain producer of requests. It knows nothing of TLM or of time.
class Workload {
public:
    virtual ~Workload() = default;

    /// Overwrites `request`, whose buffer it reuses; false at the end. Throws InputError.
    virtual bool next(Request& request) = 0;

    /// What the user should know about the requests given so far.
    virtual std::vector<std::string> warnings() const { return {}; }

    /// The share of the requests given so far, where that is known.
    virtual std::optional<double> progress() const { return std::nullopt; }

    /// If a trace's pages were packed: for each 4 KiB of the memory, its address in the trace.
    virtual std::vector<std::uint64_t> trace_pages() const { return {}; }
};

enum class AddressMap { pages, wrap, exact };

/// What a [[workload]] table says about the requests.
struct WorkloadConfig {
    std::string kind = "random";
    std::uint64_t accesses = 100000;  ///< a trace and a march run to their end
    double read_fraction = 0.7;
    std::optional<std::uint32_t> access_bytes;  ///< default: see access_bytes_of()
    std::uint64_t stride_bytes = 64;
    double hotspot_size = 0.1;   ///< the hot share of the memory
    double hotspot_share = 0.9;  ///< the share of accesses that go there
    std::string file;            ///< "-" is standard input
    std::string format;          ///< empty: recognised from the content
    bool fetches = false;
    AddressMap map = AddressMap::pages;
    std::uint64_t gap_cycles = 0;
    double cycles_per_instruction = 1;
    std::uint64_t repeat = 1;
};

/// What a workload must know of the experiment.
struct WorkloadContext {
    std::uint64_t memory_bytes = 0;
    std::uint32_t word_bytes = 0;
    std::uint64_t seed = 1;
    unsigned master = 0;                   ///< each master has its own random streams
    bool endless = false;                  ///< it repeats for ever, unless it comes through a pipe
    std::uint64_t clock_period_ps = 2000;  ///< for a trace that gives times instead of cycles
};

std::vector<std::string> workload_kinds();
std::vector<std::string> trace_formats();

/// Whether it runs to an end of its own, whatever `accesses` and `read_fraction` say.
bool has_own_length(const WorkloadConfig& config);

/// The size of an access that gives none: `access_bytes`, or else one word, or 4 bytes in a din
/// trace. It consumes no input, so a pipe counts as din only if `format` says so.
std::uint32_t access_bytes_of(const WorkloadConfig& config, const WorkloadContext& context);

/// Its accesses to words, as far as that is known without reading a trace. Throws InputError.
double known_work(const WorkloadConfig& config, const WorkloadContext& context);

/// Checks the settings, and that a trace file can be opened, without consuming any input.
/// Throws InputError, with the configuration key as its place.
void validate(const WorkloadConfig& config, const WorkloadContext& context);

/// Throws InputError.
std::unique_ptr<Workload> make_workload(const WorkloadConfig& config,
                                        const WorkloadContext& context);

}  // namespace mbusim
