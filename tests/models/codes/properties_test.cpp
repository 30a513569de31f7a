// What every code of the catalogue must do, whatever its family.

#include <gtest/gtest.h>

#include <algorithm>

#include <mbusim/base/input_error.hpp>
#include <mbusim/codes/catalogue.hpp>
#include <mbusim/codes/decode_batch.hpp>

#include "enumeration.hpp"

namespace mbusim {
namespace {

class EveryCode : public testing::TestWithParam<std::string> {
protected:
    Bits random_data() { return Bits::random(code->k(), random); }

    /// Light and heavy patterns alike, half of them confined to a few neighbouring cells.
    Bits random_flips() {
        const auto span = random.below(2) == 0 ? code->n() : std::min(code->n(), 24U);
        const auto first = random.below(code->n() - span + 1);
        Bits flips;
        for (auto left = 1 + random.below(9); left > 0; --left) {
            flips.set(static_cast<unsigned>(first + random.below(span)));
        }
        return flips;
    }

    bool is_of(const std::string& family) const { return GetParam().rfind(family + '-', 0) == 0; }

    const CodePtr code = Catalogue::standard().find(GetParam());
    Random random{1, Stream::test_vectors};
};

TEST_P(EveryCode, IsNamedAfterItsSize) {
    EXPECT_EQ(code->name(), GetParam());
    const std::string size = concat('-', code->n(), '-', code->k());
    EXPECT_EQ(GetParam().substr(GetParam().size() - size.size()), size);
    EXPECT_FALSE(code->description().guarantee.empty());
}

TEST_P(EveryCode, StoresItsDataInItsDataCellsAndReadsItBackClean) {
    for (int trial = 0; trial < 200; ++trial) {
        const Bits data = trial == 0 ? Bits{} : random_data();
        const Bits cells = code->encode(data);
        ASSERT_EQ(cells.truncated(code->n()), cells);
        ASSERT_EQ(code->grid().data_of(cells), data);
        const Decoded decoded = code->decode(cells);
        ASSERT_EQ(decoded.data, data);
        ASSERT_EQ(decoded.status, Status::clean);
        ASSERT_FALSE(decoded.extended);
    }
}

TEST_P(EveryCode, CorrectsAnyOneFlipUnlessItOnlyDetects) {
    const Status expected = is_of("none")     ? Status::clean
                            : is_of("parity") ? Status::uncorrectable
                                              : Status::corrected;
    for (unsigned cell = 0; cell < code->n(); ++cell) {
        const Bits data = random_data();
        const Bits cells = code->encode(data) ^ Bits::at({cell});
        const Decoded decoded = code->decode(cells);
        ASSERT_EQ(decoded.status, expected) << code->grid().name_of(cell);
        ASSERT_EQ(decoded.data, expected == Status::corrected ? data : code->grid().data_of(cells))
            << code->grid().name_of(cell);
    }
}

TEST_P(EveryCode, CorrectsAsManyFlipsAsItPromisesAndNoMore) {
    const unsigned promised = code->description().corrects_any;
    // PCoSA's promises take longer to enumerate, and have tests of their own.
    if (is_of("pcosa")) {
        EXPECT_EQ(promised, is_of("pcosa-full") ? 7U : 3U);
        return;
    }
    for (unsigned flips = 1; flips <= promised; ++flips) {
        EXPECT_TRUE(test::corrects(*code, test::any_of(*code, flips)));
    }
    EXPECT_FALSE(test::corrects(*code, test::any_of(*code, promised + 1)));
}

TEST_P(EveryCode, CallsOnlyCodewordsClean) {
    for (int trial = 0; trial < 2000; ++trial) {
        const Bits cells = code->encode(random_data()) ^ random_flips();
        const Decoded decoded = code->decode(cells);
        ASSERT_EQ(decoded.data.truncated(code->k()), decoded.data);
        ASSERT_EQ(decoded.status == Status::clean,
                  code->encode(code->grid().data_of(cells)) == cells)
            << cells.binary(code->n());
    }
}

TEST_P(EveryCode, DecodesABatchAsItDoesEachWord) {
    const auto batch = std::make_unique<DecodeBatch>();
    for (const unsigned size : {DecodeBatch::capacity, 0U, 1U, 77U}) {
        std::vector<Decoded> expected;
        Bits cells;
        for (batch->size = 0; batch->size < size; ++batch->size) {
            // A fresh word, or the last with a flip moved on, as in an enumeration.
            const auto cell = static_cast<unsigned>(random.below(code->n() - 1));
            cells = random.below(2) == 0 ? cells ^ Bits::at({cell, cell + 1})
                                         : code->encode(random_data()) ^ random_flips();
            for (unsigned limb = 0; limb < Bits::limb_count; ++limb) {
                batch->cells[limb][batch->size] = cells.limb(limb);
            }
            expected.push_back(code->decode(cells));
        }
        code->decode_batch(*batch);
        for (unsigned word = 0; word < size; ++word) {
            for (unsigned limb = 0; limb < Bits::limb_count; ++limb) {
                ASSERT_EQ(batch->data[limb][word], expected[word].data.limb(limb));
            }
            ASSERT_EQ(batch->status[word], expected[word].status);
            ASSERT_EQ(batch->two_passes[word], expected[word].passes > 1 ? 1 : 0);
        }
    }
}

TEST_P(EveryCode, DependsOnItsDataExactlyIfItSaysSo) {
    bool differed = false;
    // Flips that cancel in a sum are rare, so a code that claims to differ gets longer to show it.
    const int trials = code->description().depends_on_data ? 1'000'000 : 3000;
    for (int trial = 0; trial < trials && !differed; ++trial) {
        const Bits flips = random_flips();
        const Bits data = random_data();
        const Decoded of_zero = code->decode(code->encode(Bits{}) ^ flips);
        const Decoded of_data = code->decode(code->encode(data) ^ flips);
        // A flagged word's data counts too: the papers' correction rate ignores the flag.
        differed = of_zero.status != of_data.status || of_zero.passes != of_data.passes ||
                   of_zero.data != (of_data.data ^ data);
    }
    EXPECT_EQ(differed, code->description().depends_on_data);
}

TEST_P(EveryCode, ExplainsTheFlipsThatItDecodesBy) {
    for (int trial = 0; trial < 100; ++trial) {
        const Bits stored = code->encode(random_data()) ^ (trial == 0 ? Bits{} : random_flips());
        const std::vector<DecodeStep> steps = code->explain(stored);
        ASSERT_FALSE(steps.empty());
        Bits cells = stored;
        for (const DecodeStep& step : steps) {
            ASSERT_FALSE(step.title.empty());
            ASSERT_FALSE(step.notes.empty()) << step.title;
            ASSERT_EQ(step.flipped.truncated(code->n()), step.flipped);
            cells ^= step.flipped;
        }
        ASSERT_EQ(code->grid().data_of(cells), code->decode(stored).data)
            << stored.binary(code->n());
    }
}

TEST_P(EveryCode, HasCostsWithASource) {
    for (const CostPreference preference :
         {CostPreference::published, CostPreference::synthesised}) {
        const CodecCost cost = code->cost(preference);
        for (const CircuitCost& circuit : {cost.encoder, cost.decoder}) {
            EXPECT_FALSE(circuit.source.empty());
            EXPECT_EQ(circuit.source.find("estimate") != std::string::npos,
                      circuit.basis == CostBasis::estimated);
        }
        EXPECT_EQ(cost.decoder.area_um2 > 0, !is_of("none"));
        EXPECT_EQ(cost.decoder.delay_ns > 0, !is_of("none"));
    }
}

INSTANTIATE_TEST_SUITE_P(Standard, EveryCode, testing::ValuesIn(Catalogue::standard().names()),
                         [](const testing::TestParamInfo<std::string>& entry) {
                             std::string name = entry.param;
                             std::replace(name.begin(), name.end(), '-', '_');
                             return name;
                         });

}  // namespace
}  // namespace mbusim
