#include <algorithm>
#include <boost/math/special_functions/beta.hpp>
#include <cmath>

#include <mbusim/analysis/coverage/counts.hpp>
#include <mbusim/analysis/coverage/merit.hpp>
#include <mbusim/analysis/interval.hpp>

namespace mbusim {
namespace {

/// Equation 36, for 0 to `cells` flips. In logarithms, as its factors overflow for large codes.
std::vector<double> chances_of_flips(unsigned cells, double exposure) {
    const double log_flipped = std::log(-std::expm1(-exposure));
    std::vector<double> chances{std::exp(-exposure * cells)};
    double log_ways = 0;
    for (unsigned flips = 1; flips <= cells; ++flips) {
        log_ways += std::log(static_cast<double>(cells - flips + 1) / flips);
        chances.push_back(std::exp(log_ways + flips * log_flipped - exposure * (cells - flips)));
    }
    return chances;
}

std::optional<double> per_cost(double coverage, double cost) {
    return cost > 0 ? std::optional(coverage / cost) : std::nullopt;
}

double share_of(const Coverage& coverage, std::uint64_t count) {
    return static_cast<double>(count) / static_cast<double>(coverage.counts.patterns);
}

}  // namespace

Interval binomial_interval(std::uint64_t hits, std::uint64_t trials) {
    constexpr double tail = 0.025;
    const auto yes = static_cast<double>(hits);
    const auto no = static_cast<double>(trials - hits);
    return {hits == 0 ? 0 : boost::math::ibeta_inv(yes, no + 1, tail),
            hits == trials ? 1 : boost::math::ibetac_inv(yes + 1, no, tail)};
}

CoverageCounts& CoverageCounts::operator+=(const CoverageCounts& other) {
    patterns += other.patterns;
    data_intact += other.data_intact;
    noticed += other.noticed;
    corrected += other.corrected;
    uncorrectable += other.uncorrectable;
    silent += other.silent;
    two_passes += other.two_passes;
    return *this;
}

Rate Coverage::rate(std::uint64_t CoverageCounts::*count) const {
    const double share = static_cast<double>(counts.*count) / static_cast<double>(counts.patterns);
    const bool certain = exact() || (guaranteed && count != &CoverageCounts::two_passes);
    return {share,
            certain ? Interval{share, share} : binomial_interval(counts.*count, counts.patterns)};
}

double code_rate(const Code& code) {
    return static_cast<double>(code.k()) / code.n();
}

Rate reliability(unsigned cells, const std::vector<Rate>& intact, double exposure,
                 std::uint64_t codewords) {
    // Every cell has flipped by then, as far as a double can tell, and infinity would give NaN.
    constexpr double certain_exposure = 1e3;
    const std::vector<double> chances =
        chances_of_flips(cells, std::min(exposure, certain_exposure));
    // Equation 39, by its complement: a sum near 1 would round small failure chances away.
    const auto survival = [&](auto pick) {
        double failure = 0;
        for (unsigned flips = 1; flips <= cells; ++flips) {
            failure += chances[flips] * (flips <= intact.size() ? 1 - pick(intact[flips - 1]) : 1);
        }
        return std::exp(static_cast<double>(codewords) * std::log1p(-std::min(failure, 1.0)));
    };
    return {survival([](const Rate& rate) { return rate.value; }),
            {survival([](const Rate& rate) { return rate.interval.low; }),
             survival([](const Rate& rate) { return rate.interval.high; })}};
}

std::optional<double> total_coverage_per_cost(const Coverage& coverage, const CodecCost& cost) {
    const auto& [encoder, decoder] = cost;
    return per_cost(share_of(coverage, coverage.counts.noticed) *
                        share_of(coverage, coverage.counts.data_intact),
                    (encoder.area_um2 + decoder.area_um2) * (encoder.power_mw + decoder.power_mw) *
                        std::max(encoder.delay_ns, decoder.delay_ns));
}

std::optional<double> correction_per_decoder_cost(const Coverage& coverage,
                                                  const CircuitCost& decoder) {
    return per_cost(share_of(coverage, coverage.counts.data_intact),
                    decoder.area_um2 * decoder.power_mw * decoder.delay_ns);
}

}  // namespace mbusim
