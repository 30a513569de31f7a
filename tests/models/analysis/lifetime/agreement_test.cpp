#include <tlm_utils/simple_initiator_socket.h>

#include <array>
#include <cstdio>
#include <deque>

#include <mbusim/analysis/interval.hpp>
#include <mbusim/memory/protected_memory.hpp>

#include "design.hpp"
#include "harness/simulation.hpp"
#include "whole_array.hpp"

namespace mbusim::test {
namespace {

struct Scenario {
    std::string name;
    MemoryConfig memory;
    std::vector<MissionPhase> phases;

    LifetimeProblem problem() const {
        LifetimeProblem problem = problem_of(memory);
        problem.mission.phases = phases;
        return problem;
    }
};

std::string name_of_scenario(const testing::TestParamInfo<Scenario>& info) {
    return info.param.name;
}

std::vector<Scenario> steady_scenarios() {
    const std::vector<double> small{6, 2, 1, 1};
    return {
        {"clusters", design("clc-a-65-32", 256, 1.5e-3, small)},
        {"clusters_scrubbed", scrubbed(design("clc-e-40-16", 128, 9e-3, {4, 2, 1}), 2.5)},
        {"interleaved", design("secded-39-32", 256, 1.5e-3, small, Layout::line, 4)},
        {"interleaved_scrubbed",
         scrubbed(design("secded-39-32", 256, 2e-3, {0, 0, 0, 1}, Layout::line, 4), 3.3)},
        {"non_linear", design("dmc-68-32", 256, 1.2e-3, small, Layout::tile, 2)},
        {"non_linear_scrubbed", scrubbed(design("opc1-132-64", 256, 1.5e-3, {3, 1}), 4)},
        {"steps", with_steps(design("secded-39-32", 256, 1.2e-3, sizes_at_65_nm, Layout::line, 2),
                             steps_at_65_nm)},
        {"long_and_rare_steps",
         scrubbed(with_steps(design("dected-45-32", 512, 1.5e-3, {0, 0, 0, 0, 0, 1, 0, 1},
                                    Layout::line, 4),
                             {{0, 1, 1000}, {1, 2, 300}, {4, 0, 15}, {2, 0, 9}, {7, 1, 0.1}}),
                  6)},
        {"three_sources",
         scrubbed(with_source(
                      with_source(design("secded-39-32", 256, 1e-3, {1}, Layout::line, 3), "gapped",
                                  with_steps(design("", 0, 3e-4, {1, 1, 1, 1, 1}),
                                             {{0, 2, 5}, {1, 1, 2}, {3, 0, 0.02}})),
                      "columns", with_pattern(design("", 0, 2e-4), {"#", "#", "#"})),
                  2)},
    };
}

std::vector<Scenario> all_scenarios() {
    MemoryConfig ragged = design("secdaec-22-16", 74, 3e-3, {3, 2, 2, 1, 1}, Layout::line, 3);
    ragged.codewords_per_row = 15;
    MemoryConfig spare = design("pcosa-256-121", 256, 1e-3, {1, 1, 1, 1});
    spare.word_bits = 128;
    MemoryConfig patterns = design("matrix-32-16", 64, 3e-3, {1}, Layout::tile, 2);
    patterns.faults.shape = ShapeKind::patterns;
    patterns.faults.patterns = {{shape_from_picture({"#", "#"}), 6},
                                {shape_from_picture({"#...#"}), 1},
                                {shape_from_picture({"##", "##"}), 1}};
    const MemoryConfig quiet = design("secded-39-32", 256, 1e-3, {3, 1}, Layout::line, 2);
    FaultConfig flare = quiet.faults;
    flare.rate_per_bit_second *= 12;
    flare.sizes = {10, 10, 1};
    std::vector<double> grown(12);
    grown[9] = grown[11] = 1;

    MemoryConfig crowded =
        with_pattern(design("qaec-23-16", 40, 4.7615e-3, {1}, Layout::tile, 11), {"###########"});
    crowded.word_bits = 64;

    std::vector<Scenario> scenarios{
        {"crowded_by_long_bursts", crowded},
        {"ragged_array", ragged},
        {"spare_cells", spare},
        {"patterns", scrubbed(patterns, 1.5)},
        {"grown_clusters", design("dected-45-32", 1024, 3e-4, grown, Layout::line, 4)},
        {"low_orbit_sizes", design("rm-32-16", 128, 8e-3, sizes_at_65_nm, Layout::line, 2)},
        {"many_strikes_a_codeword", design("pcosa-full-64-16", 32, 3.5e-2, {3, 1})},
        {"four_codewords", design("dected-45-32", 16, 1.2e-2, {1, 1, 1}, Layout::line, 2)},
        {"damage_undone", design("parity-9-8", 2, 4e-2, {1, 1})},
        {"period_beyond_the_mission", scrubbed(quiet, 0.7)},
        {"flare_within_a_period", scrubbed(quiet, 3), {{"flare", 0.1, flare}}},
        {"flare_of_several_periods", scrubbed(quiet, 25), {{"flare", 0.15, flare}}},
        {"flare_unscrubbed", quiet, {{"flare", 0.05, flare}}},
    };
    for (const Scenario& steady : steady_scenarios()) scenarios.push_back(steady);
    return scenarios;
}

void expect_agreement(const LifetimeEstimate& lifetime, std::uint64_t failures,
                      std::uint64_t missions) {
    const Estimate estimate = lifetime.failure_probability;
    const double counted = static_cast<double>(failures) / static_cast<double>(missions);
    const Interval interval = binomial_interval(failures, missions);
    std::printf("estimated %.4f [%.4f, %.4f], counted %.4f [%.4f, %.4f]\n", estimate.value,
                estimate.low, estimate.high, counted, interval.low, interval.high);
    EXPECT_GT(counted, 0.04) << "too few failures to tell anything";
    EXPECT_LT(counted, 0.95);
    EXPECT_LT(estimate.high - estimate.low, 0.11 * estimate.value);
    // Three standard errors, since there are many scenarios.
    const double both = std::hypot(estimate.high - estimate.low, interval.high - interval.low) / 2;
    EXPECT_NEAR(estimate.value, counted, 1.5 * both);
}

class WholeArray : public testing::TestWithParam<Scenario> {};

TEST_P(WholeArray, FailsAsOftenAsEstimated) {
    constexpr std::uint64_t missions = 12'000;
    const LifetimeProblem problem = GetParam().problem();
    expect_agreement(estimate_lifetime(problem), failed_missions(problem, missions), missions);
}

TEST_P(WholeArray, DISABLED_FailsAsOftenAsEstimatedToOnePerCent) {
    constexpr std::uint64_t missions = 150'000;
    const LifetimeProblem problem = GetParam().problem();
    expect_agreement(estimate_lifetime(problem, precise_to(0.01)),
                     failed_missions(problem, missions), missions);
}

/// Large clusters that crowd a strong code take the most samples.
TEST(CrowdedArray, DISABLED_FailsAsOftenAsEstimated) {
    constexpr std::uint64_t missions = 40'000;
    std::vector<double> sizes(12);
    sizes[9] = sizes[11] = 1;
    for (const auto& [bytes, dose] : {std::pair{512, 2e-3}, {64, 4e-3}}) {
        const LifetimeProblem problem =
            problem_of(design("pcosa-full-64-16", bytes, dose, sizes, Layout::line, 2));
        expect_agreement(estimate_lifetime(problem), failed_missions(problem, missions), missions);
    }
}

INSTANTIATE_TEST_SUITE_P(Lifetime, WholeArray, testing::ValuesIn(all_scenarios()),
                         name_of_scenario);

/// Tall and gapped shapes on a few rows, with few passes of the scrubber and a short phase.
LifetimeProblem drawn_problem(std::uint64_t seed) {
    Random random(seed, Stream::test_vectors);
    const auto one_of = [&](const auto& choices) { return choices[random.below(choices.size())]; };
    MemoryConfig config =
        design(one_of(std::array{"secded-39-32", "dected-45-32", "qaec-23-16", "matrix-32-16"}),
               32 << random.below(3), 1e-4, {1}, one_of(std::array{Layout::line, Layout::tile}),
               2U << random.below(3));
    config.seed = seed;
    config.faults.shape = ShapeKind::patterns;
    for (int pattern = 0; pattern < 2; ++pattern) {
        std::vector<std::string> picture(1 + random.below(6));
        for (std::string& row : picture) row = one_of(std::array{"#.", "#.", ".#", "##", ".."});
        picture.front() = picture.back() = "#.";
        config.faults.patterns.push_back({shape_from_picture(picture), 0.1 + random.fraction()});
    }
    LifetimeProblem problem = problem_of(scrubbed(config, 0.5 + 3 * random.fraction()));
    FaultConfig flare = config.faults;
    flare.rate_per_bit_second *= 30;
    flare.patterns.pop_back();
    problem.mission.phases = {{"before", 0.8 * random.fraction(), config.faults},
                              {"flare", 0.02 + 0.1 * random.fraction(), flare}};

    // Often enough to count.
    LifetimeEffort rough = precise_to(0.3);
    rough.least_samples = 0;
    while (estimate_lifetime(problem, rough).failure_probability.value < 0.1) {
        problem.faults.rate_per_bit_second *= 1.8;
        for (MissionPhase& phase : problem.mission.phases) phase.faults.rate_per_bit_second *= 1.8;
    }
    return problem;
}

void expect_agreement_of_drawn_designs(std::uint64_t designs, double precision,
                                       std::uint64_t missions) {
    for (std::uint64_t seed = 0; seed < designs; ++seed) {
        SCOPED_TRACE(seed);
        const LifetimeProblem problem = drawn_problem(seed);
        expect_agreement(estimate_lifetime(problem, precise_to(precision)),
                         failed_missions(problem, missions), missions);
    }
}

TEST(DrawnDesigns, FailAsOftenAsEstimated) {
    expect_agreement_of_drawn_designs(8, 0.05, 8000);
}

TEST(DrawnDesigns, DISABLED_FailAsOftenAsEstimatedToTwoPerCent) {
    expect_agreement_of_drawn_designs(60, 0.02, 80'000);
}

struct IdleMemory : sc_core::sc_module {
    tlm_utils::simple_initiator_socket<IdleMemory> socket{"socket"};
    ProtectedMemory<32> memory;

    IdleMemory(const sc_core::sc_module_name& name, const MemoryConfig& config)
        : sc_module(name), memory("memory", config) {
        socket.bind(memory.socket);
    }

    bool failed_when_read_whole() {
        std::vector<std::uint8_t> bytes(memory.plan().size_bytes());
        tlm::tlm_generic_payload payload;
        payload.set_read();
        payload.set_data_ptr(bytes.data());
        payload.set_data_length(static_cast<unsigned>(bytes.size()));
        payload.set_streaming_width(static_cast<unsigned>(bytes.size()));
        sc_core::sc_time delay(mission_seconds, sc_core::SC_SEC);
        socket->b_transport(payload, delay);
        const MemoryCounters& counters = memory.counters();
        return counters.outcomes.uncorrectable + counters.outcomes.silent +
                   counters.scrub.uncorrectable >
               0;
    }
};

class TlmMemory : public testing::TestWithParam<Scenario> {};

TEST_P(TlmMemory, FailsAsOftenAsEstimated) {
    constexpr std::uint64_t missions = 1000;
    MemoryConfig config = GetParam().memory;
    config.code = config.code.resolve();
    std::deque<IdleMemory> fleet;
    for (config.seed = 0; config.seed < missions; ++config.seed) {
        fleet.emplace_back(sc_core::sc_gen_unique_name("idle"), config);
    }
    std::uint64_t failures = 0;
    simulate([&] {
        for (IdleMemory& idle : fleet) failures += idle.failed_when_read_whole() ? 1 : 0;
    });
    expect_agreement(estimate_lifetime(GetParam().problem()), failures, missions);
}

INSTANTIATE_TEST_SUITE_P(Lifetime, TlmMemory, testing::ValuesIn(steady_scenarios()),
                         name_of_scenario);

}  // namespace
}  // namespace mbusim::test
