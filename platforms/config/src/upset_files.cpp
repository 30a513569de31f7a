#include <mbusim/config/upset_files.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include <mbusim/base/integers.hpp>
#include <mbusim/text/quantity.hpp>
#include <mbusim/text/table_reader.hpp>
#include <mbusim/text/words.hpp>

#include "beam_rows.hpp"

namespace mbusim {
namespace {

/// Chosen upsets are held in memory, so a file may give only so many.
void check_flip_count(std::size_t flips, const LineReader& lines) {
    constexpr std::size_t most_flips = 1'000'000;
    if (flips > most_flips) {
        throw InputError(lines.place(),
                         "the file flips more than " + format_count(most_flips) + " cells",
                         "split it, or describe the radiation with faults.rate and faults.sizes");
    }
}

// Upset scripts

std::uint64_t address_in_memory(std::string_view text, const MemoryPlan& plan) {
    const std::uint64_t address = parse_integer(text);
    if (address >= plan.size_bytes()) {
        throw InputError("",
                         fmt::format("{:#x} lies outside the memory of {}", address,
                                     format_exact_bytes(plan.size_bytes())),
                         "count from the memory's first byte, or make memory.size larger");
    }
    return address;
}

/// Reads lists of cells. It remembers each name, because the grid compares it with all its own.
class CellLists {
public:
    explicit CellLists(const Grid& grid) : grid_(grid) {}

    std::vector<unsigned> operator()(std::string_view text) {
        std::string list(text);
        std::replace(list.begin(), list.end(), ',', ' ');
        std::string_view rest = list;
        std::vector<unsigned> cells;
        Bits listed;
        for (auto name = take_word(rest); !name.empty(); name = take_word(rest)) {
            const unsigned cell = number_of(std::string(name));
            if (listed.test(cell)) {
                throw InputError("", "cell " + grid_.name_of(cell) + " is listed twice",
                                 "list it once; a second flip would restore it");
            }
            listed.flip(cell);
            cells.push_back(cell);
        }
        if (cells.empty()) throw InputError("", "no cell is listed", "list some, as D3 D4");
        return cells;
    }

private:
    unsigned number_of(const std::string& name) {
        const auto known = numbers_.find(name);
        return (known != numbers_.end() ? known : numbers_.emplace(name, grid_.find(name)).first)
            ->second;
    }

    const Grid& grid_;
    std::unordered_map<std::string, unsigned> numbers_;
};

// Radiation test logs

void check_beam_test(const BeamTest& test) {
    if (test.word_bits == 0 || test.word_bits > 64) {
        throw InputError("faults.beam_word_bits", concat("it cannot be ", test.word_bits),
                         "give the tested part's width, from 1 to 64");
    }
    if (!(test.round_seconds >= 0) || std::isinf(test.round_seconds)) {
        throw InputError("faults.beam_round", concat("it cannot be ", test.round_seconds, " s"),
                         "give a time such as \"1 us\"");
    }
}

std::uint64_t cycle_of_round(std::uint64_t round, const MemoryPlan& plan, const BeamTest& test) {
    // From whole picoseconds, so that a round on a clock edge falls in that very cycle.
    const double round_ps = std::round(test.round_seconds * 1e12);
    if (round_ps >= 0x1p64 || round_ps * static_cast<double>(round) >= 0x1p64) {
        throw InputError("", concat("round ", round, " lies beyond the end of simulated time"),
                         "check the rounds, or shorten faults.beam_round");
    }
    return divide_rounding_up(static_cast<std::uint64_t>(round_ps) * round, plan.clock_period_ps);
}

/// Adds an upset for each codeword that the wrong bits of a word touch.
void add_upsets(std::uint64_t cycle, std::uint64_t first_bit, std::uint64_t wrong,
                const MemoryPlan& plan, std::vector<ChosenUpset>& upsets) {
    const WordFormat& format = plan.format;
    std::optional<std::uint64_t> codeword_start;
    for (; wrong != 0; wrong &= wrong - 1) {
        const std::uint64_t bit = first_bit + lowest_bit(wrong);
        const auto bit_of_word = static_cast<unsigned>(bit % format.word_bits());
        const unsigned data_bit = bit_of_word - format.first_bit(format.slot_of_bit(bit_of_word));
        if (codeword_start != bit - data_bit) {
            codeword_start = bit - data_bit;
            upsets.push_back({cycle, bit / 8, {}, static_cast<unsigned>(bit % 8)});
        }
        upsets.back().cells.push_back(plan.code().grid().data_cells()[data_bit]);
    }
}

std::string cure_for_size(std::uint64_t highest_word, unsigned word_bits) {
    const Uint128 bytes = ((Uint128{highest_word} + 1) * word_bits + 7) / 8;
    if (bytes > largest_memory_bytes) return "count the addresses from the part's first word";
    const std::uint64_t size = std::uint64_t{1}
                               << log2_rounding_up(static_cast<std::uint64_t>(bytes));
    return "make memory.size that of the tested part; this log fits " + format_exact_bytes(size);
}

}  // namespace

std::vector<ChosenUpset> read_upset_script(const std::string& path, const MemoryPlan& plan,
                                           std::vector<std::string>* warnings) {
    enum Column { cycle, address, cells };
    LineReader lines(path);
    TableReader table(
        lines, {{{"cycle", "cycles"}}, {{"address", "addr"}}, {{"cells", "cell"}, true, true}});
    std::vector<ChosenUpset> upsets;
    CellLists lists(plan.code().grid());
    try {
        for (std::size_t flips = 0; table.next();) {
            ChosenUpset& upset = upsets.emplace_back();
            upset.cycle = table.parse(cycle, parse_count);
            upset.address =
                table.parse(address, [&](auto text) { return address_in_memory(text, plan); });
            upset.cells = table.parse(cells, lists);
            check_flip_count(flips += upset.cells.size(), lines);
        }
    } catch (const InputError& error) {
        throw lines.binary_data().value_or(error);
    }
    if (warnings != nullptr) {
        warnings->insert(warnings->end(), table.warnings().begin(), table.warnings().end());
    }
    return upsets;
}

std::vector<ChosenUpset> read_beam_log(const std::string& path, const MemoryPlan& plan,
                                       const BeamTest& test, std::vector<std::string>* warnings) {
    check_beam_test(test);
    LineReader lines(path);
    config::BeamRows rows(lines);
    std::vector<ChosenUpset> upsets;
    const std::uint64_t words = plan.size_bytes() * 8 / test.word_bits;
    std::uint64_t highest_word = 0;
    std::string first_outside;
    try {
        for (std::size_t flips = 0; rows.next();) {
            const std::uint64_t word = rows.word_address();
            const std::uint64_t wrong = rows.wrong_bits(test.word_bits, "faults.beam_word_bits");
            const std::uint64_t cycle = cycle_of_round(rows.round(), plan, test);
            check_flip_count(flips += weight(wrong), lines);
            if (word < words) {
                add_upsets(cycle, word * test.word_bits, wrong, plan, upsets);
            } else if (first_outside.empty()) {
                first_outside = lines.place();
            }
            highest_word = std::max(highest_word, word);
        }
    } catch (const InputError& error) {
        throw rows.located(error);
    }
    // Only at the end, so that the cure can give a size that is enough.
    if (!first_outside.empty()) {
        throw InputError(
            first_outside,
            "the word lies outside the memory of " + format_exact_bytes(plan.size_bytes()),
            cure_for_size(highest_word, test.word_bits));
    }
    if (warnings != nullptr && rows.warning()) warnings->push_back(*rows.warning());
    return upsets;
}

}  // namespace mbusim
