#include "fixture.hpp"
#include "harness/program.hpp"

namespace mbusim::test {
namespace {

const CodecCost synthesised_cost{{12.5, 1e-5, 0.25, CostBasis::synthesised, "a \"flow\", it's"},
                                 {400, 0.125, 1.5, CostBasis::synthesised, "a flow"}};

TEST_F(CodeFiles, DeclaredFiguresAreUsedAndGapsAreLabelledEstimates) {
    const auto code = read(hamming_file +
                           "[encoder]\narea_um2 = 30\npower_mw = 0.5\ndelay_ns = 0\nsource = 'us'\n"
                           "[decoder]\ndelay_ns = 2.5\n");
    const CodecCost cost = code->cost();
    EXPECT_EQ(cost.encoder.area_um2, 30);
    EXPECT_EQ(cost.encoder.source, "us");
    EXPECT_EQ(cost.decoder.delay_ns, 2.5);
    EXPECT_EQ(cost.decoder.basis, CostBasis::declared);
    EXPECT_EQ(cost.decoder.area_um2, estimate_cost(*code).decoder.area_um2);
    EXPECT_EQ(cost.decoder.source,
              "declared in the code file; area and power: estimate (gate count)");
    EXPECT_EQ(read(hamming_file)->cost().decoder.basis, CostBasis::estimated);
}

TEST_F(CodeFiles, WrittenCostsReplaceAnyFormOfTableAndKeepEveryComment) {
    for (const char* old_costs :
         {"# note", "[decoder] # note\ndelay_ns = 9\n[encoder]\n", "decoder.delay_ns = 9 # note\n",
          "Decoder = { delay_ns = 9 } # note\nencoder = {}\n",
          ("[ 'encoder' ]\nbasis = 'synthesised'\ndelay_ns = 9 # note\nsource = '''\nus'''\n"
           "[search]\nminimise = 'row'\nseed = 1\nsteps = 2")}) {
        const std::string head = "# my code\n" + hamming_file;
        const std::string path = folder.write("mine.toml", head + old_costs);
        write_code_file_costs(path, synthesised_cost);
        const std::string text = contents_of(path);
        EXPECT_THAT(text, testing::AllOf(testing::StartsWith(head), testing::HasSubstr("# note")));

        const CodecCost cost = read_code_file(path).code->cost();
        EXPECT_EQ(cost.encoder.power_mw, 1e-5) << text;
        EXPECT_EQ(cost.encoder.source, synthesised_cost.encoder.source);
        EXPECT_EQ(cost.decoder.delay_ns, 1.5);
        EXPECT_EQ(cost.decoder.basis, CostBasis::synthesised);

        write_code_file_costs(path, synthesised_cost);
        EXPECT_EQ(contents_of(path), text);
    }
}

TEST_F(CodeFiles, WrittenCostsKeepTheAuthorsFiguresAndLineEnds) {
    const std::string head = "\xef\xbb\xbfh = ['11']\r\ncorrect = []\r\n[decoder]\r\n";
    const std::string path = folder.write("mine.toml", head + "delay_ns = 9\r\n");
    write_code_file_costs(path, synthesised_cost);
    EXPECT_THAT(contents_of(path), testing::AllOf(testing::StartsWith(head + "area_um2 = 400\r\n"),
                                                  testing::HasSubstr("# was: delay_ns = 9\r\n")));
}

TEST_F(CodeFiles, AFileThatCannotTakeCostsStaysAsItIs) {
    for (const std::string& text : {hamming_matrix, run_program({"gzip"}, hamming_file).out}) {
        const std::string path = folder.write("mine.toml", text);
        EXPECT_THAT(refusal_of([&] { write_code_file_costs(path, synthesised_cost); }),
                    testing::StartsWith(path));
        EXPECT_EQ(contents_of(path), text);
    }
}

TEST_F(CodeFiles, WrittenCostsLapseWhenTheCircuitChanges) {
    const std::string path = folder.write("mine.toml", hamming_file);
    write_code_file_costs(path, synthesised_cost);
    const std::string costs = contents_of(path).substr(hamming_file.size());
    EXPECT_EQ(read("# a remark\n" + hamming_file + costs)->cost().decoder.delay_ns, 1.5);

    for (const std::string& edited :
         {hamming_matrix + "correct = []\n",
          std::string("h = ['1011100', '1101010', '0111001']\ncorrect = ['1']\n")}) {
        const CircuitCost decoder = read(edited + costs)->cost(CostPreference::synthesised).decoder;
        EXPECT_EQ(decoder.basis, CostBasis::estimated);
        EXPECT_EQ(decoder.delay_ns, read(edited)->cost().decoder.delay_ns);
        EXPECT_THAT(decoder.source, testing::HasSubstr("mbusim cost --write"));
    }
}

TEST_F(CodeFiles, SynthesisedZerosGiveWayToEstimatesWithACaveat) {
    const auto with_costs = [&](const std::string& text, const CodecCost& cost) {
        const std::string path = folder.write("mine.toml", text);
        write_code_file_costs(path, cost);
        return read_code_file(path).code;
    };
    const CircuitCost zero{0, 0, 0, CostBasis::synthesised, "a flow"};
    const auto code =
        with_costs(hamming_file, {zero, {400, 0, 1.5, CostBasis::synthesised, "a flow"}});
    const CodecCost cost = code->cost(CostPreference::synthesised);
    EXPECT_EQ(cost.encoder.basis, CostBasis::estimated);
    EXPECT_EQ(cost.encoder.delay_ns, estimate_cost(*code).encoder.delay_ns);
    EXPECT_EQ(cost.decoder.delay_ns, 1.5);
    EXPECT_EQ(cost.decoder.source, "a flow; power: estimate (gate count)");
    EXPECT_THAT(code->caveats(), testing::ElementsAre(testing::HasSubstr("decoder.power_mw")));

    // An encoder that only copies has no gates.
    const auto copies =
        with_costs("h = ['110', '101']\ncorrect = ['1']\n", {zero, synthesised_cost.decoder});
    EXPECT_EQ(copies->cost().encoder.basis, CostBasis::synthesised);
    EXPECT_THAT(copies->caveats(), testing::IsEmpty());
}

TEST_F(CodeFiles, AKeyBelowATableIsSentToTheTop) {
    EXPECT_THAT(refusal_of([&] { read(hamming_matrix + "[decoder]\ncorrect = ['1']\n"); }),
                testing::AllOf(testing::HasSubstr("mine.toml:4"), testing::HasSubstr("above")));
}

}  // namespace
}  // namespace mbusim::test
