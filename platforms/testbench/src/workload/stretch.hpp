#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "sample_plan.hpp"

namespace mbusim::testbench {

/// Finds a stretch of the masters' requests that can stand for the whole mission, when it is
/// repeated: one in which each has run a whole number of passes, as nearly as can be afforded.
class Stretch {
public:
    explicit Stretch(const std::vector<double>& least_requests) {
        for (const double least : least_requests) masters_.push_back({least});
    }

    /// Takes in the requests in order. False for the first that lies beyond. Throws InputError.
    bool add(unsigned number, const Request& request, std::uint64_t cycle) {
        if (requests == 0) first_cycle = cycle;
        Master& master = masters_[number];
        if (std::exchange(master.pass, request.pass) != request.pass) {
            if (request.pass == 1) master.pass_requests = master.requests;
            if (ends_with_pass_of(master, cycle)) return false;
        }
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

    std::uint64_t requests = 0;  ///< so far
    std::uint64_t first_request = 0;
    std::uint64_t first_cycle = 0;

private:
    struct Master {
        double least_requests = 0;
        double requests = 0;  ///< within the stretch
        double pass_requests = 0;
        std::uint64_t pass = 0;

        double passes() const { return pass_requests == 0 ? 0 : requests / pass_requests; }
    };

    bool ends_with_pass_of(const Master& ended, std::uint64_t cycle) {
        constexpr std::uint64_t few_requests = 20'000;
        constexpr std::uint64_t many_requests = 500'000;
        for (const Master& master : masters_) {
            if (master.passes() < ended.passes() || master.requests < master.least_requests)
                return false;
        }
        if (requests < few_requests && first_request == 0) {
            // A short first pass finds the memory idle, and the others do not.
            first_request = requests;
            first_cycle = cycle;
            for (Master& master : masters_) master.requests = 0;
            return false;
        }
        if (requests < few_requests && ended.passes() < 16) return false;
        return seam() < 0.005 || requests >= many_requests;
    }

    std::vector<Master> masters_;
    double repeated_ = 0;
};

}  // namespace mbusim::testbench
