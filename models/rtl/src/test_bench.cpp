#include <mbusim/rtl/test_bench.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>
#include <set>
#include <unordered_set>

#include <mbusim/base/input_error.hpp>
#include <mbusim/codes/syndrome_code.hpp>
#include <mbusim/codes/verilog_module.hpp>

namespace mbusim {
namespace {

using namespace verilog;

constexpr const char* bench_text = R"(// The test bench of {name}, written by mbusim.
// It checks the encoder and the decoder against the answers of the C++ model, and ends with PASS or
// with $fatal. With +vectors=FILE it also checks the vectors in that file, one on each line.

`ifndef SYNTHESIS
`default_nettype none

module {bench};
    localparam N = {n}, K = {k}, COUNT = {count};

    // A vector. Its status is 0 for clean, 1 for corrected and 2 for uncorrectable, and its cycles
    // are those from start to ready, or 0 for a decoder without a clock.
    reg [K-1:0] written, expected_data;
    reg [N-1:0] expected_codeword, flips;
    reg [1:0] expected_status, expected_cycles;

    reg [K-1:0] encoder_input;
    reg [N-1:0] decoder_input;
    wire [N-1:0] codeword;
    wire [K-1:0] data;
    wire [1:0] status;
    reg [1:0] cycles;
{signals}
    {encoder} encoder (.data(encoder_input), .codeword(codeword));
    {decoder} decoder (
        {ports}.codeword(decoder_input), .data(data),
        .corrected(status[0]), .uncorrectable(status[1])
    );

    integer checked = 0;
    task check;
        begin
            encoder_input = written;
            decoder_input = expected_codeword ^ flips;
            cycles = 0;
{decode}
            if (codeword !== expected_codeword)
                $fatal(1, "FAIL: data %h is encoded as %h, not %h", written, codeword,
                       expected_codeword);
            if ({{data, status, cycles}} !== {{expected_data, expected_status, expected_cycles}})
                $fatal(1, "FAIL: %h with flips %h gives data, status, cycles %h %d %d, not %h %d %d",
                       written, flips, data, status, cycles, expected_data, expected_status,
                       expected_cycles);
            checked = checked + 1;
{rest}        end
    endtask

    reg [2*K+2*N+3:0] vectors[0:COUNT-1];
    task fill_vectors;
        begin
            // data, its codeword, flips; then the decoder's data, status and cycles
{vectors}        end
    endtask

    reg [8*1000-1:0] path;
    integer i, file, fields;
    initial begin
        fill_vectors;
        for (i = 0; i < COUNT; i = i + 1) begin
            {{written, expected_codeword, flips, expected_data, expected_status, expected_cycles}} =
                vectors[i];
            check;
        end
{single_flips}        if ($value$plusargs("vectors=%s", path)) begin
            file = $fopen(path, "r");
            if (file == 0) $fatal(1, "FAIL: cannot open the file of vectors");
            while (!$feof(file)) begin
                fields = $fscanf(file, "%h %h %h %h %h %h\n", written, expected_codeword, flips,
                                 expected_data, expected_status, expected_cycles);
                if (fields != 6) $fatal(1, "FAIL: a line in the file is no vector");
                check;
            end
        end
        $display("PASS: {bench} checked %0d vectors", checked);
        $finish;
    end
endmodule

`default_nettype wire
`endif
)";

constexpr const char* single_flip_loop = R"(        // Every single flip is corrected.
        for (i = 0; i < N; i = i + 1) begin
            {{written, expected_codeword}} = vectors[i % COUNT][2*K+2*N+3 -: K+N];
            flips = 0;
            flips[i] = 1'b1;
            {{expected_data, expected_status, expected_cycles}} = {{written, 2'd1, 2'd{}}};
            check;
        end
)";

constexpr const char* clock_signals = R"(    reg clk = 0, rst = 1, start = 0;
    wire ready;

    task tick;
        begin
            #1 clk = 1;
            #1 clk = 0;
        end
    endtask
)";

constexpr const char* clocked_decode = R"(            if (rst) tick;
            rst = 0;
            start = 1;
            tick;
            start = 0;
            decoder_input = ~decoder_input;  // the decoder must have taken its own copy
            while (ready !== 1'b1 && cycles < 3) begin
                tick;
                cycles = cycles + 1;
            end)";

constexpr const char* clocked_rest = R"(            tick;
            if (ready !== 1'b0) $fatal(1, "FAIL: ready stays high");
)";

/// The flips with which a circuit is tested.
using Patterns = std::vector<Bits>;
using Cells = std::vector<unsigned>;

/// For each cell, those within `reach` rows and columns of it, itself among them.
std::vector<Cells> surroundings(const Grid& grid, unsigned reach) {
    const std::vector<unsigned>& lengths = grid.row_lengths();
    const auto from = [&](unsigned middle) { return middle - std::min(middle, reach); };
    std::vector<Cells> all;
    for (unsigned row = 0; row < lengths.size(); ++row) {
        for (unsigned column = 0; column < lengths[row]; ++column) {
            Cells& near = all.emplace_back();
            for (unsigned y = from(row); y <= row + reach && y < lengths.size(); ++y) {
                for (unsigned x = from(column); x <= column + reach && x < lengths[y]; ++x) {
                    near.push_back(grid.cell_at(y, x));
                }
            }
        }
    }
    return all;
}

Cells all_cells(const Code& code) {
    Cells cells(code.n());
    std::iota(cells.begin(), cells.end(), 0);
    return cells;
}

/// `count` of the cells, or all if they are fewer.
Bits some_of(const Cells& cells, std::uint64_t count, Random& random) {
    Bits chosen;
    for (count = std::min<std::uint64_t>(count, cells.size()); count != 0;) {
        const unsigned cell = cells[random.below(cells.size())];
        if (!chosen.test(cell)) --count;
        chosen.set(cell);
    }
    return chosen;
}

/// Every set of one, two or three cells that are connected through edges or corners.
Patterns small_clusters(const Grid& grid) {
    // In each of them, one cell touches all the others.
    const std::vector<Cells> neighbours = surroundings(grid, 1);
    std::set<std::set<unsigned>> clusters;
    for (unsigned middle = 0; middle < neighbours.size(); ++middle) {
        for (const unsigned one : neighbours[middle]) {
            for (const unsigned other : neighbours[middle]) clusters.insert({middle, one, other});
        }
    }
    Patterns patterns;
    patterns.reserve(clusters.size());
    for (const auto& cells : clusters) patterns.push_back(Bits::at({cells.begin(), cells.end()}));
    return patterns;
}

/// What a syndrome table corrects; nothing for other codes.
Patterns listed_patterns(const Code& code) {
    Patterns patterns;
    if (const auto* table = dynamic_cast<const SyndromeCode*>(&code)) {
        for (const Cells& cells : table->correctable()) patterns.push_back(Bits::at(cells));
    }
    return patterns;
}

/// Two or three cells anywhere.
Patterns scattered_patterns(const Code& code, unsigned count, Random& random) {
    const Cells cells = all_cells(code);
    Patterns patterns;
    while (patterns.size() < count) patterns.push_back(some_of(cells, 2 + random.below(2), random));
    return patterns;
}

/// Four or more cells: close together, anywhere, or up to half of the word.
Patterns heavy_patterns(const Code& code, unsigned count, Random& random) {
    constexpr unsigned fewest = 4;
    const Cells cells = all_cells(code);
    // Decoders keep their rarest rules for flips that lie close together.
    std::vector<Cells> windows;
    for (const unsigned reach : {1U, 2U, 4U}) {
        for (Cells& window : surroundings(code.grid(), reach)) {
            if (window.size() >= fewest) windows.push_back(std::move(window));
        }
    }
    Patterns patterns;
    std::unordered_set<Bits, Bits::Hash> seen;
    // A tiny code has fewer such patterns than are asked for, and must repeat them on other data.
    const unsigned distinct_draws = 4 * count;
    for (unsigned draw = 0; patterns.size() < count; ++draw) {
        const bool close = draw % 2 == 0 && !windows.empty();
        const std::uint64_t more = random.below(draw % 16 == 1 ? code.n() / 2 + 1 : 5);
        const Bits flips =
            some_of(close ? windows[random.below(windows.size())] : cells, fewest + more, random);
        if (draw >= distinct_draws || seen.insert(flips).second) patterns.push_back(flips);
    }
    return patterns;
}

/// The fields of a vector for these flips and random data, as sized literals.
Terms vector_for(const Code& code, bool clocked, const Bits& flips, Random& random) {
    const Bits data = Bits::random(code.k(), random);
    const Bits codeword = code.encode(data);
    const Decoded decoded = code.decode(codeword ^ flips);
    return {literal(code.k(), data),
            literal(code.n(), codeword),
            literal(code.n(), flips),
            literal(code.k(), decoded.data),
            literal(2, static_cast<std::uint64_t>(decoded.status)),
            literal(2, clocked ? decoded.passes : 0)};
}

/// Adds all of `more`, or an even spread of `most` of them.
void add_patterns(Patterns& patterns, const Patterns& more, std::size_t most = SIZE_MAX) {
    const std::size_t count = std::min(most, more.size());
    for (std::size_t index = 0; index < count; ++index) {
        patterns.push_back(more[index * more.size() / count]);
    }
}

/// The bench has a loop for the single flips of a code that corrects them all.
Patterns built_in_patterns(const Code& code, bool with_single_flips, Random& random) {
    Patterns patterns(8);
    for (unsigned cell = 0; with_single_flips && cell < code.n(); ++cell) {
        patterns.push_back(Bits::at({cell}));
    }
    add_patterns(patterns, listed_patterns(code), 400);
    add_patterns(patterns, small_clusters(code.grid()), 60);
    add_patterns(patterns, scattered_patterns(code, 20, random));
    add_patterns(patterns, heavy_patterns(code, 40, random));
    return patterns;
}

}  // namespace

VerilogModule test_bench(const Code& code) {
    Random random(0, Stream::test_vectors);
    const bool corrects_singles = code.description().corrects_any >= 1;
    const bool clocked = has_clocked_decoder(code);
    std::string vectors;
    std::size_t count = 0;
    for (const Bits& flips : built_in_patterns(code, !corrects_singles, random)) {
        vectors += fmt::format("            vectors[{}] = {{{}}};\n", count++,
                               fmt::join(vector_for(code, clocked, flips, random), ", "));
    }
    const std::string name = module_name(code, "tb");
    using fmt::arg;
    return {name,
            fmt::format(
                bench_text, arg("name", quote(code.name())), arg("bench", name), arg("n", code.n()),
                arg("k", code.k()), arg("count", count), arg("vectors", vectors),
                arg("encoder", module_name(code, "encoder")),
                arg("decoder", module_name(code, "decoder")),
                arg("signals", clocked ? clock_signals : ""),
                arg("ports", clocked ? ".clk(clk), .rst(rst), .start(start), .ready(ready), " : ""),
                arg("decode", clocked ? clocked_decode : "            #1;"),
                arg("rest", clocked ? clocked_rest : ""),
                arg("single_flips",
                    corrects_singles ? fmt::format(single_flip_loop, clocked ? 1 : 0) : ""))};
}

std::size_t write_test_vectors(const Code& code, std::ostream& out) {
    Random random(1, Stream::test_vectors);
    const bool clocked = has_clocked_decoder(code);
    Patterns patterns(100);
    add_patterns(patterns, small_clusters(code.grid()));
    add_patterns(patterns, listed_patterns(code));
    add_patterns(patterns, scattered_patterns(code, 2000, random));
    add_patterns(patterns, heavy_patterns(code, 10000, random));
    for (const Bits& flips : patterns) {
        Terms fields = vector_for(code, clocked, flips, random);
        for (std::string& field : fields) field.erase(0, field.find('h') + 1);
        out << fmt::format("{}\n", fmt::join(fields, " "));
    }
    return patterns.size();
}

}  // namespace mbusim
