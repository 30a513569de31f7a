#include <mbusim/base/input_error.hpp>
#include <mbusim/base/random.hpp>

#include "../kinds.hpp"
#include "../traces/address_mapper.hpp"
#include "../traces/trace_clock.hpp"
#include "../traces/trace_file.hpp"

namespace mbusim {
namespace {

/// Turns a trace's records into accesses, and cuts each access into the pieces that lie together
/// in the memory.
class TraceWorkload final : public Workload {
public:
    explicit TraceWorkload(const WorkloadPlan& plan)
        : plan_(plan),
          file_(plan.config.file, plan.config.format),
          mapper_(plan.config.map, plan.context.memory_bytes),
          clock_(plan.config),
          write_data_(plan.context.seed, Stream::write_data, plan.context.master) {}

    bool next(Request& request) override {
        try {
            return next_piece(request);
        } catch (const InputError& error) {
            if (!error.place().empty()) throw;
            throw error.within(file_.lines().place());
        }
    }

    std::vector<std::string> warnings() const override {
        std::vector<std::string> all = file_.warnings();
        const auto add = [&](const std::string& text) {
            if (!text.empty()) all.push_back(file_.lines().name() + ": " + text);
        };
        add(mapper_.warning());
        add(clock_.warning());
        return all;
    }

    std::optional<double> progress() const override {
        const auto of_pass = file_.lines().progress();
        if (!of_pass) return std::nullopt;
        return (static_cast<double>(pass_) + *of_pass) / static_cast<double>(plan_.config.repeat);
    }

private:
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
        size_ = record_.size != 0 ? record_.size : plan_.access_bytes;
        done_bytes_ = 0;
        if (record_.address + (size_ - 1) < record_.address) {
            throw InputError("", "the access runs past the last 64-bit address",
                             "check its address and size");
        }
        if (record_.action == TraceAction::write) complete_data();
        return true;
    }

    bool next_record() {
        do {
            while (file_.next(record_)) {
                clock_.note(record_);
                if (record_.action == TraceAction::none) continue;
                if (record_.action != TraceAction::fetch || plan_.config.fetches) return true;
                has_fetches_ = true;
            }
            if (!has_accesses_) refuse_empty();
            record_.clear();
        } while (start_next_pass());
        return false;
    }

    bool start_next_pass() {
        if (pass_ + 1 == plan_.config.repeat) return false;
        // Only now is the length known. Opening the file again costs as much as this many lines.
        constexpr std::uint64_t lines_to_open = 1000;
        check_work(static_cast<double>(file_.lines().line_number() + lines_to_open),
                   plan_.config.repeat);
        file_.rewind();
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

    [[noreturn]] void refuse_empty() const {
        throw InputError(file_.lines().name(), "the trace has no reads or writes",
                         has_fetches_ ? "set workload.fetches = true to run its instruction fetches"
                                      : empty_trace_cure);
    }

    WorkloadPlan plan_;
    TraceFile file_;
    AddressMapper mapper_;
    TraceClock clock_;
    Random write_data_;

    TraceRecord record_;
    std::uint32_t size_ = 0;        ///< of the current access
    std::uint32_t done_bytes_ = 0;  ///< of it, in the pieces given so far
    std::uint64_t pass_ = 0;
    bool has_accesses_ = false;
    bool has_fetches_ = false;
};

}  // namespace

std::unique_ptr<Workload> make_trace_workload(const WorkloadPlan& plan) {
    return std::make_unique<TraceWorkload>(plan);
}

}  // namespace mbusim
