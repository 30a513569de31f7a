#include <algorithm>
#include <cmath>

#include <mbusim/base/integers.hpp>
#include <mbusim/base/random.hpp>

#include "address_mapper.hpp"
#include "trace.hpp"

namespace mbusim {
namespace {

/// Says when each access of a trace is due: at its cycle, after its instructions, or else after
/// `gap_cycles`. Its InputErrors have no place.
class TraceClock {
public:
    TraceClock(const WorkloadConfig& config, std::uint64_t period_ps)
        : period_ps_(period_ps),
          gap_cycles_(config.gap_cycles),
          nanocycles_per_instruction_(
              std::llround(config.cycles_per_instruction * nanocycles_per_cycle)) {}

    /// Takes in every record, also one that gives no access.
    void note(const TraceRecord& record) {
        if (record.action == TraceAction::fetch || record.instructions) {
            instructions_ = checked_sum(instructions_, record.instructions.value_or(1));
            shows_instructions_ = true;
        }
        if (record.cycle) note_cycle(*record.cycle, record.timing);
    }

    void time_access(Request& request) {
        request.earliest_cycle = has_cycle_ ? cycle_ : 0;
        request.issue_gap_cycles = issue_gap_;
        if (shows_instructions_) {
            const Uint128 due =
                Uint128{instructions_} * nanocycles_per_instruction_ + spare_nanocycles_;
            // A 64-bit division by a constant is a multiplication; a wider one is a slow call.
            const Uint128 cycles = due >> 64 == 0
                                       ? static_cast<std::uint64_t>(due) / nanocycles_per_cycle
                                       : due / nanocycles_per_cycle;
            if (cycles >> 64 != 0) refuse_overflow();
            request.gap_cycles = static_cast<std::uint64_t>(cycles);
            spare_nanocycles_ = static_cast<std::uint64_t>(due - cycles * nanocycles_per_cycle);
        } else {
            request.gap_cycles = has_cycle_ || is_first_ ? 0 : gap_cycles_;
        }
        instructions_ = 0;
        has_cycle_ = is_first_ = false;
    }

    /// The next pass counts its cycles from the last cycle of this one.
    void start_next_pass() { pass_start_ = cycle_ = latest_cycle_; }

    bool went_back() const { return went_back_; }

private:
    static constexpr std::uint64_t nanocycles_per_cycle = 1'000'000'000;

    static std::uint64_t checked_sum(std::uint64_t left, std::uint64_t right) {
        if (left + right < left) refuse_overflow();
        return left + right;
    }

    [[noreturn]] static void refuse_overflow() {
        throw InputError("", "the trace runs past cycle 2^64",
                         "check its cycles, and workload.cycles_per_instruction");
    }

    /// Summed gaps are the cycle of a memory that never lags, and so still the earliest.
    void note_cycle(std::uint64_t cycle, Timing timing) {
        if (timing == Timing::picosecond) cycle = divide_rounding_up(cycle, period_ps_);
        const bool is_relative = timing == Timing::gap;
        cycle_ = checked_sum(is_relative ? cycle_ : pass_start_, cycle);
        issue_gap_ = is_relative ? cycle : 0;
        went_back_ = went_back_ || cycle_ < latest_cycle_;
        latest_cycle_ = std::max(latest_cycle_, cycle_);
        has_cycle_ = true;
    }

    std::uint64_t period_ps_;
    std::uint64_t gap_cycles_;
    std::uint64_t nanocycles_per_instruction_;  ///< in fixed point, so that ten of 0.1 make 1
    std::uint64_t spare_nanocycles_ = 0;
    std::uint64_t instructions_ = 0;  ///< since the last access
    bool shows_instructions_ = false;
    bool is_first_ = true;

    std::uint64_t pass_start_ = 0;
    std::uint64_t cycle_ = 0;
    std::uint64_t latest_cycle_ = 0;
    std::uint64_t issue_gap_ = 0;
    bool has_cycle_ = false;
    bool went_back_ = false;
};

/// Turns a trace's records into accesses, and cuts each access into the pieces that lie together
/// in the memory.
class TraceWorkload final : public Workload {
public:
    TraceWorkload(const WorkloadConfig& config, const WorkloadContext& context)
        : config_(config),
          endless_(context.endless && !is_stream(config.file)),
          file_(std::make_unique<TraceFile>(config.file)),
          recognised_(config.format.empty() ? recognise_trace(*file_)
                                            : Recognition{trace_format_named(config.format)}),
          reader_(format().open(format(), *file_)),
          default_size_(config.access_bytes.value_or(format().access_bytes(context))),
          mapper_(config.map, context.memory_bytes),
          clock_(config, context.clock_period_ps),
          write_data_(context.seed, Stream::write_data, context.master) {}

    bool next(Request& request) override {
        try {
            return next_piece(request);
        } catch (const InputError& error) {
            if (!error.place().empty()) throw;
            throw error.within(file_->place());
        }
    }

    std::vector<std::string> warnings() const override {
        std::vector<std::string> all = reader_->warnings();
        const auto add = [&](const std::string& text) {
            if (!text.empty()) all.push_back(file_->name() + ": " + text);
        };
        add(recognised_.warning);
        add(mapper_.warning());
        if (clock_.went_back()) {
            add("its cycles are not in order; requests are issued in the order of the lines");
        }
        if (met_unsized_) add(burst_warning());
        return all;
    }

    std::optional<double> progress() const override {
        const auto of_pass = file_->progress();
        if (!of_pass) return std::nullopt;
        return (static_cast<double>(pass_) + *of_pass) / static_cast<double>(config_.repeat);
    }

    std::vector<std::uint64_t> trace_pages() const override { return mapper_.trace_pages(); }

private:
    const TraceFormat& format() const { return recognised_.format; }

    bool next_piece(Request& request) {
        if (done_bytes_ == size_) {
            if (!next_access()) return false;
            clock_.time_access(request);
        } else {
            request.gap_cycles = 0;
            request.earliest_cycle = request.issue_gap_cycles = 0;
        }
        const auto piece = mapper_.first_piece(record_.address + done_bytes_, size_ - done_bytes_);
        request.address = piece.address;
        request.size = piece.size;
        request.operation = Operation::read;
        if (record_.action == TraceAction::write) {
            request.operation = Operation::write;
            const std::uint8_t* bytes = record_.data.data() + done_bytes_;
            request.data.assign(bytes, bytes + piece.size);
        }
        done_bytes_ += piece.size;
        request.continues = done_bytes_ != size_;
        request.pass = pass_;
        return true;
    }

    bool next_access() {
        if (record_.then_write) {
            record_.action = TraceAction::write;
            record_.address = *record_.then_write;
            record_.then_write.reset();
        } else if (!next_record()) {
            return false;
        }
        has_accesses_ = true;
        met_unsized_ |= record_.size == 0;
        size_ = record_.size != 0 ? record_.size : default_size_;
        done_bytes_ = 0;
        if (record_.address + (size_ - 1) < record_.address) {
            throw InputError("", "the access runs past the last 64-bit address",
                             "check its address and size");
        }
        if (record_.action == TraceAction::write) complete_data();
        return true;
    }

    bool read_line() {
        record_.clear();
        try {
            return reader_->next(record_);
        } catch (const InputError& error) {
            throw file_->binary_data().value_or(error);
        }
    }

    bool next_record() {
        do {
            while (read_line()) {
                clock_.note(record_);
                if (record_.action == TraceAction::none) continue;
                if (record_.action != TraceAction::fetch || config_.fetches) return true;
                has_fetches_ = true;
            }
            if (!has_accesses_) refuse_empty();
            record_.clear();
        } while (start_next_pass());
        return false;
    }

    bool start_next_pass() {
        if (!endless_ && pass_ + 1 == config_.repeat) return false;
        // Only now is the length known. Opening the file again costs as much as this many lines.
        constexpr std::uint64_t lines_to_open = 1000;
        check_work(static_cast<double>(file_->count() + lines_to_open), config_.repeat);
        file_ = std::make_unique<TraceFile>(config_.file);
        reader_ = format().open(format(), *file_);
        clock_.start_next_pass();
        ++pass_;
        return true;
    }

    void complete_data() {
        if (record_.data.empty()) {
            record_.data.resize(size_);
            write_data_.fill(record_.data.data(), size_);
            return;
        }
        if (record_.data.size() > size_ && !record_.data_may_be_longer) {
            throw InputError("",
                             concat("the data needs ", record_.data.size(),
                                    " bytes, but the access has ", size_),
                             "shorten the data, or give a larger size");
        }
        record_.data.resize(size_);
    }

    /// Empty unless a word has stood in for a burst, and the user has not asked for that.
    std::string burst_warning() const {
        constexpr std::uint32_t usual_burst_bytes = 64;
        if (format().unit != TraceUnit::burst || config_.access_bytes ||
            default_size_ == usual_burst_bytes) {
            return "";
        }
        return concat(
            "a line in ", format().name,
            " format is a whole burst, but its size was taken as one word of ", default_size_,
            " bytes; for the usual burst, set workload.access_bytes = ", usual_burst_bytes);
    }

    [[noreturn]] void refuse_empty() const {
        throw InputError(file_->name(), "the trace has no reads or writes",
                         has_fetches_ ? "set workload.fetches = true to run its instruction fetches"
                                      : format().empty_cure);
    }

    WorkloadConfig config_;
    bool endless_;
    std::unique_ptr<TraceFile> file_;
    Recognition recognised_;
    std::unique_ptr<TraceReader> reader_;
    std::uint32_t default_size_;  ///< of an access that gives none
    AddressMapper mapper_;
    TraceClock clock_;
    Random write_data_;

    TraceRecord record_;
    std::uint32_t size_ = 0;        ///< of the current access
    std::uint32_t done_bytes_ = 0;  ///< of it, in the pieces given so far
    std::uint64_t pass_ = 0;
    bool has_accesses_ = false;
    bool has_fetches_ = false;
    bool met_unsized_ = false;
};

}  // namespace

std::unique_ptr<Workload> make_trace_workload(const WorkloadConfig& config,
                                              const WorkloadContext& context) {
    return std::make_unique<TraceWorkload>(config, context);
}

}  // namespace mbusim
