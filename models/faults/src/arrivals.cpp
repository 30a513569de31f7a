#include <mbusim/faults/arrivals.hpp>

#include <boost/random/exponential_distribution.hpp>
#include <cmath>

namespace mbusim {

Tick PoissonArrivals::next(Random& random) {
    if (per_tick_ == 0 || whole_ticks_ == never) return never;
    const double ahead =
        fraction_ + boost::random::exponential_distribution<>()(random) / per_tick_;
    const double whole = std::floor(ahead);
    if (whole >= 0x1p64 || static_cast<Tick>(whole) >= never - whole_ticks_) {
        return whole_ticks_ = never;
    }
    whole_ticks_ += static_cast<Tick>(whole);
    fraction_ = ahead - whole;
    return whole_ticks_ + (fraction_ > 0 ? 1 : 0);
}

}  // namespace mbusim
