#include <mbusim/analysis/interval.hpp>

#include <boost/math/special_functions/beta.hpp>

namespace mbusim {

Interval binomial_interval(std::uint64_t hits, std::uint64_t trials) {
    constexpr double tail = 0.025;
    const auto yes = static_cast<double>(hits);
    const auto no = static_cast<double>(trials - hits);
    return {hits == 0 ? 0 : boost::math::ibeta_inv(yes, no + 1, tail),
            hits == trials ? 1 : boost::math::ibetac_inv(yes + 1, no, tail)};
}

}  // namespace mbusim
