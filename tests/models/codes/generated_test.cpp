// The families that exist at any size.

#include <gmock/gmock.h>

#include <set>

#include <mbusim/codes/catalogue.hpp>
#include <mbusim/codes/linear.hpp>
#include <mbusim/codes/self_check.hpp>

#include "enumeration.hpp"
#include "harness/refusal.hpp"

namespace mbusim::test {
namespace {

using testing::HasSubstr;

/// Every error in exactly so many symbols.
Patterns symbol_errors(const Code& code, unsigned bits, unsigned symbols) {
    return [=, places = any_of(cell_range(0, code.n() / bits), symbols)](const Visit& visit) {
        places([&](const Bits& chosen) {
            const std::vector<unsigned> struck = chosen.positions();
            for (std::uint64_t values = 0; values >> (bits * symbols) == 0; ++values) {
                Bits flips;
                bool all_wrong = true;
                for (unsigned index = 0; index < symbols; ++index) {
                    flips.set_field(struck[index] * bits, bits, values >> (index * bits));
                    all_wrong = all_wrong && flips.field(struck[index] * bits, bits) != 0;
                }
                if (all_wrong) visit(flips);
            }
        });
    };
}

Patterns sampled_errors(const Code& code, unsigned bits, unsigned symbols) {
    return [=, all = code.n() / bits](const Visit& visit) {
        Random random(symbols, Stream::test_vectors);
        for (unsigned sample = 0; sample < 500; ++sample) {
            std::set<std::uint64_t> struck;
            while (struck.size() < symbols) struck.insert(random.below(all));
            Bits flips;
            for (const std::uint64_t symbol : struck)
                flips.set_field(static_cast<unsigned>(symbol) * bits, bits,
                                1 + random.below(low_mask(bits)));
            visit(flips);
        }
    };
}

struct Guarantee {
    const char* name;
    unsigned symbol_bits;
    unsigned corrects;
    unsigned flags;
};

void expect_kept(const std::vector<Guarantee>& guarantees,
                 Patterns (*errors)(const Code&, unsigned, unsigned)) {
    for (const auto& [name, bits, corrected, flagged] : guarantees) {
        SCOPED_TRACE(name);
        const CodePtr code = standard_code(name);
        EXPECT_EQ(code->name(), name);
        EXPECT_EQ(code->description().corrects_any, corrected);
        EXPECT_EQ(std::max(code->description().flags_any, corrected), flagged);
        check_description(*code);
        for (unsigned symbols = 1; symbols <= flagged; ++symbols) {
            EXPECT_TRUE(
                (symbols <= corrected ? corrects : flags)(*code, errors(*code, bits, symbols)))
                << symbols;
        }
    }
}

TEST(GeneratedCodes, KeepTheirGuaranteesForEveryPatternAtSmallSizes) {
    expect_kept(
        {{"secded-4-1", 1, 1, 2},     {"secded-26-20", 1, 1, 2}, {"secded-137-128", 1, 1, 2},
         {"secded-266-256", 1, 1, 2}, {"bch1-7-4", 1, 1, 1},     {"bch1-39-32", 1, 1, 2},
         {"bch2-15-7", 1, 2, 2},      {"bch2-44-32", 1, 2, 2},   {"bch2-45-32", 1, 2, 3},
         {"bch3-15-5", 1, 3, 3},      {"bch3-32-16", 1, 3, 4},   {"bch3-50-32", 1, 3, 3},
         {"bch3-85-64", 1, 3, 3},     {"bch4-31-11", 1, 4, 4},   {"rs2-6-2", 2, 1, 1},
         {"rs3-21-3", 3, 3, 3},       {"rs3-18-3", 3, 2, 3},     {"rs4-36-32", 4, 0, 1},
         {"rs4-40-32", 4, 1, 1},      {"rs4-44-32", 4, 1, 2},    {"rs4-48-32", 4, 2, 2},
         {"rs8-80-64", 8, 1, 1},      {"rs8-32-8", 8, 1, 2},     {"ols1-24-16", 1, 1, 1},
         {"ols2-21-9", 1, 2, 2},      {"ols2-32-16", 1, 2, 2},   {"ols2-96-64", 1, 2, 2},
         {"ols2-60-32", 1, 2, 2},     {"ols3-55-25", 1, 3, 3}},
        symbol_errors);
}

TEST(GeneratedCodes, KeepTheirGuaranteesOnSamplesAtLargeSizes) {
    expect_kept({{"secded-1024-1013", 1, 1, 2},
                 {"bch2-532-512", 1, 2, 2},
                 {"bch4-93-64", 1, 4, 5},
                 {"bch8-592-512", 1, 8, 8},
                 {"rs8-88-64", 8, 1, 2},
                 {"rs8-576-512", 8, 4, 4},
                 {"rs10-1000-930", 10, 3, 4},
                 {"rs16-320-256", 16, 2, 2},
                 {"ols2-192-144", 1, 2, 2},
                 {"ols4-153-81", 1, 4, 4},
                 {"ols4-384-256", 1, 4, 4}},
                sampled_errors);
}

TEST(GeneratedCodes, CorrectOnlyTowardsACodewordWithinTheirReach) {
    for (const auto& [name, bits] :
         {std::pair{"bch2-44-32", 1U}, {"bch3-51-32", 1U}, {"rs4-48-32", 4U}, {"rs4-56-32", 4U}}) {
        const CodePtr code = standard_code(name);
        const unsigned reach = code->description().corrects_any;
        unsigned miscorrected = 0;
        sampled_errors(*code, bits, reach + 4)([&, bits = bits, name = name](const Bits& cells) {
            const Decoded decoded = code->decode(cells);
            if (decoded.status == Status::uncorrectable) return;
            ++miscorrected;
            std::set<unsigned> changed;
            for (const unsigned cell : (code->encode(decoded.data) ^ cells).positions())
                changed.insert(cell / bits);
            EXPECT_LE(changed.size(), reach) << name;
        });
        EXPECT_GT(miscorrected, 0U) << name;
    }
}

TEST(GeneratedCodes, OfNoRealSizeAreRefusedWithTheNearest) {
    for (const auto& [name, nearest] : {std::pair{"bch3-49-32", "bch3-50-32"},
                                        {"secded-138-128", "secded-137-128"},
                                        {"bch511-1023-1", "must not pass 1024"},
                                        {"rs4-42-32", "rs4-40-32"},
                                        {"rs4-72-64", "rs4-60-56"},
                                        {"rs8-18-16", "rs8-144-128"},
                                        {"ols2-90-64", "ols2-96-64"}}) {
        EXPECT_FALSE(Catalogue::standard().contains(name));
        EXPECT_THAT(refusal_of([name = name] { standard_code(name); }), HasSubstr(nearest));
    }
}

TEST(LinearCodes, HaveAMatrixThatTheirCodewordsSatisfy) {
    const Catalogue catalogue = Catalogue::standard();
    Random random(1, Stream::test_vectors);
    std::vector<std::string> others;
    for (const std::string& name : catalogue.names()) {
        const CodePtr code = catalogue.find(name);
        const auto rows = parity_checks_of(*code);
        if (!rows) {
            others.push_back(name);
            continue;
        }
        EXPECT_EQ(rows->size(), code->n() - code->k()) << name;
        const Bits cells = code->encode(Bits::random(code->k(), random));
        for (const Bits& row : *rows) EXPECT_EQ((row & cells).count() % 2, 0U) << name;
    }
    EXPECT_THAT(others, testing::ElementsAre("opc1-132-64", "opc2-130-64", "dmc-68-32"));
}

}  // namespace
}  // namespace mbusim::test
