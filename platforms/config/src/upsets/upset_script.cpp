#include <mbusim/config/upset_files.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include <mbusim/text/quantity.hpp>
#include <mbusim/text/table_reader.hpp>
#include <mbusim/text/words.hpp>

#include "upset_limit.hpp"

namespace mbusim {
namespace {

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

}  // namespace

std::vector<ChosenUpset> read_upset_script(const std::string& path, const MemoryPlan& plan,
                                           std::vector<std::string>* warnings) {
    enum Column { cycle, address, cells };
    LineReader lines(path);
    TableReader table(
        lines, {{{"cycle", "cycles"}}, {{"address", "addr"}}, {{"cells", "cell"}, true, true}});
    std::vector<ChosenUpset> upsets;
    CellLists lists(plan.code().grid());
    for (std::size_t flips = 0; table.next();) {
        ChosenUpset& upset = upsets.emplace_back();
        upset.cycle = table.parse(cycle, parse_count);
        upset.address =
            table.parse(address, [&](auto text) { return address_in_memory(text, plan); });
        upset.cells = table.parse(cells, lists);
        check_flip_count(flips += upset.cells.size(), lines);
    }
    if (warnings != nullptr) {
        warnings->insert(warnings->end(), table.warnings().begin(), table.warnings().end());
    }
    return upsets;
}

}  // namespace mbusim
