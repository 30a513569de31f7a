#include <gmock/gmock.h>

#include <mbusim/codes/self_check.hpp>

#include "fixture.hpp"

namespace mbusim::test {
namespace {

using testing::HasSubstr;

TEST_F(CodeFiles, WithTheEvenSyndromeFlagAHsiaoCodeFlagsEveryPairAndNoTriple) {
    for (const char* file :
         {"configs/codes/pulp-39-32.toml", "configs/codes/opentitan-39-32.toml"}) {
        const auto code = read_code_file(source_path(file)).code;
        EXPECT_THAT(code->caveats(), testing::IsEmpty());
        const Bits cells = code->encode(Bits(0xcafe5f01));
        std::map<Status, int> pairs;
        std::map<Status, int> triples;
        for (unsigned high = 0; high < 39; ++high) {
            EXPECT_EQ(code->decode(cells ^ Bits::at({high})).data, Bits(0xcafe5f01));
            for (unsigned middle = 0; middle < high; ++middle) {
                ++pairs[code->decode(cells ^ Bits::at({high, middle})).status];
                for (unsigned low = 0; low < middle; ++low) {
                    ++triples[code->decode(cells ^ Bits::at({high, middle, low})).status];
                }
            }
        }
        EXPECT_THAT(pairs, testing::ElementsAre(std::pair(Status::uncorrectable, 741)));
        EXPECT_THAT(triples, testing::ElementsAre(std::pair(Status::corrected, 9139)));
    }
}

TEST_F(CodeFiles, InvertedCellsMakeAllZerosNoCodeword) {
    const auto opentitan =
        read_code_file(source_path("configs/codes/opentitan-detecting-39-32.toml")).code;
    EXPECT_EQ(opentitan->encode({}), Bits(0x2a00000000));
    EXPECT_EQ(opentitan->decode({}).status, Status::uncorrectable);

    // Three copies of 9 bits have too many checks for the tables of short codes.
    std::string copies = "correct = ['1']\nh = [";
    for (unsigned row = 0; row < 18; ++row) {
        std::string cells(27, '0');
        cells[row % 9] = cells[9 + row] = '1';
        copies += "'" + cells + "',";
    }
    for (const std::string& matrix : {hamming_file, copies + "]\n"}) {
        const auto plain = read(matrix);
        const auto code = read(matrix + "invert = [0, 5]");
        check_description(*code);
        for (std::uint64_t cells = 0; cells < 128; ++cells) {
            const Decoded expected = plain->decode(Bits(cells));
            const Decoded found = code->decode(Bits(cells ^ 0x21));
            EXPECT_EQ(std::pair(found.data, found.status),
                      std::pair(expected.data, expected.status));
        }
        EXPECT_EQ(read(code_file_text(*code, {"again", {"1"}}))->encode({}), Bits(0x21));
    }
}

TEST_F(CodeFiles, BadWiringIsRefusedOrDoubted) {
    const auto refusal = [&](const char* line) {
        return refusal_of([&] { read(hamming_file + line); });
    };
    EXPECT_THAT(refusal("invert = [7]"), HasSubstr("mine.toml:4: invert: 7 is out of range"));
    EXPECT_THAT(refusal("invert = [1, 1]"), HasSubstr("listed twice"));
    EXPECT_THAT(refusal("invert = 0x2A"), HasSubstr("expected a list"));
    EXPECT_THAT(refusal("flag = 'even'"), HasSubstr("even-syndrome"));
    EXPECT_THAT(read(hamming_file + "flag = 'even-syndrome'")->caveats(),
                testing::ElementsAre(HasSubstr("odd weight")));
}

}  // namespace
}  // namespace mbusim::test
