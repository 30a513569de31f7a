#include <map>
#include <set>

#include <mbusim/rtl/test_bench.hpp>

#include "codes.hpp"
#include "harness/program.hpp"
#include "harness/refusal.hpp"

namespace mbusim::test {
namespace {

using testing::HasSubstr;

/// The data and the flips of each vector, for a code of at most 64 cells.
std::vector<std::pair<std::uint64_t, std::uint64_t>> stimuli_for(const Code& code) {
    std::stringstream lines;
    write_test_vectors(code, lines);
    std::vector<std::pair<std::uint64_t, std::uint64_t>> stimuli;
    std::string answers;
    for (std::uint64_t data = 0, codeword = 0, flips = 0;
         lines >> std::hex >> data >> codeword >> flips && std::getline(lines, answers);) {
        stimuli.emplace_back(data, flips);
    }
    return stimuli;
}

/// Whether up to three cells are connected through edges or corners.
bool is_small_cluster(const Grid& grid, std::uint64_t flips) {
    std::vector<std::pair<int, int>> places;
    for (unsigned row = 0; row < grid.row_lengths().size(); ++row) {
        for (unsigned column = 0; column < grid.row_lengths()[row]; ++column) {
            if ((flips >> grid.cell_at(row, column) & 1) != 0) places.emplace_back(row, column);
        }
    }
    std::size_t contacts = 0;
    for (const auto& one : places) {
        for (const auto& other : places) {
            if (one < other && other.first - one.first <= 1 &&
                std::abs(other.second - one.second) <= 1) {
                ++contacts;
            }
        }
    }
    return places.size() <= 3 && contacts + 1 >= places.size();
}

TEST(TestVectors, HoldEveryClusterThatTheKnownAnswersCount) {
    const Catalogue catalogue = Catalogue::standard();
    std::map<std::string, std::map<unsigned, std::size_t>> known;
    for (const auto& row : plain_csv_rows(source_path("tests/data/coverage.csv"))) {
        if (row[1] != "cluster" || std::stoul(row[2]) > 3 || catalogue.find(row[0])->n() > 64)
            continue;
        known[row[0]][std::stoi(row[2])] = std::stoul(row[3]);
    }
    ASSERT_GT(known.size(), 3U);
    for (const auto& [name, counts] : known) {
        const CodePtr code = catalogue.find(name);
        std::map<unsigned, std::set<std::uint64_t>> clusters;
        for (const auto& [data, flips] : stimuli_for(*code)) {
            if (is_small_cluster(code->grid(), flips)) clusters[weight(flips)].insert(flips);
        }
        for (const auto& [cells, count] : counts) EXPECT_EQ(clusters[cells].size(), count) << name;
    }
}

TEST(TestVectors, HoldTenThousandHeavierPatternsOnRandomData) {
    std::set<std::uint64_t> words;
    std::set<std::uint64_t> patterns;
    for (const auto& [data, flips] : stimuli_for(*Catalogue::standard().find("secded-39-32"))) {
        if (weight(flips) <= 3) continue;
        words.insert(data);
        patterns.insert(flips);
    }
    EXPECT_GE(words.size(), 10000U);
    EXPECT_GE(patterns.size(), 10000U);
}

TEST(CodecVerilog, IsRefusedForAClassWithoutACircuit) {
    struct Wire final : Code {
        Wire() : Code({"wire-1-1", "nothing"}, Grid({Grid::Row{"D0"}})) {}
        Bits encode(const Bits& data) const override { return data; }
        Decoded decode(const Bits& cells) const override { return {cells}; }
    };
    EXPECT_THAT(refusal_of([] { codec_verilog(Wire{}); }), HasSubstr("write the Verilog yourself"));
}

TEST(CodecVerilog, NeedsTheEncoderOfACodeThatIsNotLinear) {
    struct BothSet final : Code {
        explicit BothSet(std::string encoder)
            : Code({"both", "nothing"}, Grid({Grid::Row{"D0", "D1", "P"}})),
              encoder_(std::move(encoder)) {}
        Bits encode(const Bits& data) const override { return data.count() == 2 ? Bits(7) : data; }
        Decoded decode(const Bits& cells) const override { return {grid().data_of(cells)}; }
        std::optional<Circuit> circuit() const override { return Circuit{"", encoder_}; }

    private:
        std::string encoder_;
    };
    EXPECT_THAT(refusal_of([] { codec_verilog(BothSet("")); }), HasSubstr("not linear"));
    const std::string body = "assign codeword = {&data, data};  // both";
    EXPECT_THAT(codec_verilog(BothSet(body)).encoder.text, HasSubstr(body + "\nendmodule"));
}

TEST(RtlCommand, WritesAFileForEachModuleInANewFolder) {
    const ScratchFolder folder;
    const std::filesystem::path out = folder.path() / "two words/rtl";
    const ProgramResult result = run_mbusim({"rtl", "clc-a-65-32", "--out", out, "--vectors"});
    ASSERT_EQ(result.status, 0) << result.err;
    for (const std::string module : {"encoder", "decoder", "tb"}) {
        EXPECT_THAT(contents_of(out / ("clc_a_65_32_" + module + ".v")),
                    HasSubstr("\nmodule clc_a_65_32_" + module));
    }
    EXPECT_GT(file_size(out / "clc_a_65_32_vectors.txt"), 0U);
}

TEST(RtlCommand, RefusesTheUpperBoundAndLeavesNothing) {
    const ScratchFolder folder;
    const ProgramResult result =
        run_mbusim({"rtl", "pcosa-full-64-16", "--out", folder.path() / "rtl"});
    EXPECT_EQ(result.status, 2);
    EXPECT_THAT(result.err, HasSubstr("upper bound"));
    EXPECT_TRUE(is_empty(folder.path()));
}

TEST(RtlCommand, RefusesAFolderThatIsAFile) {
    const ScratchFolder folder;
    const std::string file = folder.write("notes", "mine");
    const ProgramResult result = run_mbusim({"rtl", "parity-9-8", "--out", file});
    EXPECT_EQ(result.status, 2);
    EXPECT_THAT(result.err, HasSubstr("--out"));
    EXPECT_EQ(contents_of(file), "mine");
}

}  // namespace
}  // namespace mbusim::test
