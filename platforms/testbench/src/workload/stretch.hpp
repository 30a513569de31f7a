#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "sample_plan.hpp"

namespace mbusim::testbench {

/// Finds a stretch of the masters' requests that can stand for the whole mission, when it is
/// repeated. In it each has run a whole number of passes, and those that share addresses have
/// drifted through all their alignments, as nearly as can be afforded.
class Stretch {
public:
    explicit Stretch(const SamplePlan& sample) {
        for (std::size_t master = 0; master < sample.least_requests.size(); ++master) {
            masters_.push_back({sample.least_requests[master], !sample.in_addresses[master]});
        }
    }

    /// Takes in the requests in order. False for the first that lies beyond. Throws InputError.
    bool add(unsigned number, const Request& request, std::uint64_t cycle) {
        if (requests == 0) first_cycle = cycle;
        Master& master = masters_[number];
        if (master.lowest > master.highest) master.first_start = master.pass_start = cycle;
        if (std::exchange(master.pass, request.pass) != request.pass) {
            if (request.pass == 1) master.pass_requests = master.requests;
            master.pass_start = cycle;
            if (ends_with_pass_of(master, cycle)) return false;
        }
        master.lowest = std::min(master.lowest, request.address);
        master.highest = std::max(master.highest, request.address + request.size);
        ++master.requests;
        ++requests;
        repeated_ += request.pass != 0 ? 1 : 0;
        if (repeated_ > 2 * most_repeated_requests &&
            repeated_ > 0.99 * static_cast<double>(requests)) {
            throw InputError("mission.load",
                             "one master would make billions of accesses while another runs once",
                             "give their workloads lengths and gaps that are more alike");
        }
        return true;
    }

    /// The largest share of a master's requests that makes no whole pass.
    double seam() const {
        double largest = 0;
        for (const Master& master : masters_) {
            const double passes = master.passes();
            if (passes > 0)
                largest = std::max(largest, std::abs(passes - std::round(passes)) / passes);
        }
        return largest;
    }

    /// Whether each two masters that share addresses stand to each other as they did at first, or
    /// have passed each other many times.
    bool has_all_alignments() const {
        constexpr double enough_laps = 25;
        for (const Master& fast : masters_) {
            for (const Master& slow : masters_) {
                if (&fast == &slow || !fast.shares_addresses_with(slow) ||
                    fast.period() > slow.period())
                    continue;
                const double ratio = slow.period() / fast.period();
                const bool as_at_first =
                    fast.pass_start - slow.pass_start == fast.first_start - slow.first_start;
                if (!as_at_first &&
                    !(slow.passes() * std::abs(ratio - std::round(ratio)) >= enough_laps))
                    return false;
            }
        }
        return true;
    }

    std::uint64_t requests = 0;  ///< so far
    std::uint64_t first_request = 0;
    std::uint64_t first_cycle = 0;

private:
    struct Master {
        double least_requests = 0;
        bool has_order = true;  ///< its addresses are not random
        double requests = 0;    ///< within the stretch
        double pass_requests = 0;
        std::uint64_t pass = 0;
        // When the pass began that was under way at the stretch's start, and the latest one.
        std::uint64_t first_pass = 0;
        std::uint64_t first_start = 0;
        std::uint64_t pass_start = 0;
        std::uint64_t lowest = ~std::uint64_t{0};
        std::uint64_t highest = 0;

        double passes() const { return pass_requests == 0 ? 0 : requests / pass_requests; }
        double period() const {
            return static_cast<double>(pass_start - first_start) /
                   static_cast<double>(pass - first_pass);
        }
        bool shares_addresses_with(const Master& other) const {
            // Addresses this near may lie in one word.
            constexpr std::uint64_t widest_word = WordFormat::most_bits / 8;
            return has_order && other.has_order &&
                   lowest / widest_word <= other.highest / widest_word &&
                   other.lowest / widest_word <= highest / widest_word;
        }
    };

    bool ends_with_pass_of(const Master& ended, std::uint64_t cycle) {
        constexpr std::uint64_t few_requests = 20'000;
        constexpr std::uint64_t many_requests = 500'000;
        constexpr double many_passes = 20'000;  // a trace is opened for each
        bool has_cost_enough = requests >= many_requests;
        for (const Master& master : masters_) {
            if (master.passes() < ended.passes() || master.requests < master.least_requests)
                return false;
            has_cost_enough |= master.has_order && master.passes() >= many_passes;
        }
        if (requests < few_requests && first_request == 0) {
            // A short first pass finds the memory idle, and the others do not.
            first_request = requests;
            first_cycle = cycle;
            for (Master& master : masters_) {
                master.requests = 0;
                master.first_pass = master.pass;
                master.first_start = master.pass_start;
            }
            return false;
        }
        if (requests < few_requests && ended.passes() < 16) return false;
        return has_cost_enough || (seam() < 0.005 && has_all_alignments());
    }

    std::vector<Master> masters_;
    double repeated_ = 0;
};

}  // namespace mbusim::testbench
