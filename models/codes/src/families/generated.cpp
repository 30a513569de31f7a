#include "generated.hpp"

#include <algorithm>
#include <set>
#include <tuple>

#include <mbusim/base/input_error.hpp>
#include <mbusim/base/parsing.hpp>
#include <mbusim/codes/families/hsiao.hpp>

#include "algebraic.hpp"
#include "latin_squares.hpp"

namespace mbusim {

std::optional<GeneratedName> GeneratedName::of(std::string_view name) {
    const std::string lower = lower_case(name);
    const std::size_t digits = lower.find_first_of("0123456789-");
    const std::size_t first = lower.find('-');
    const std::size_t second = lower.rfind('-');
    if (first == second) return std::nullopt;
    const auto number = [&](std::size_t from, std::size_t to) {
        return lower[from] == '0' ? std::nullopt
                                  : number_in<std::uint16_t>(lower.substr(from, to - from));
    };
    GeneratedName parsed;
    parsed.family_ = lower.substr(0, digits);
    parsed.parameter_ = number(digits, first).value_or(0);
    parsed.cells_ = number(first + 1, second).value_or(0);
    parsed.data_bits_ = number(second + 1, lower.size()).value_or(0);
    const bool has_parameter =
        parsed.family_ == "bch" || parsed.family_ == "rs" || parsed.family_ == "ols";
    const bool fits =
        has_parameter ? parsed.parameter_ > 0 : parsed.family_ == "secded" && digits == first;
    return fits && parsed.cells_ > 0 && parsed.data_bits_ > 0 ? std::optional(parsed)
                                                              : std::nullopt;
}

std::vector<GeneratedName::Size> GeneratedName::sizes_for(unsigned data_bits) const {
    std::vector<Size> sizes;
    const auto add = [&](unsigned cells, auto make) {
        if (cells <= Bits::capacity) sizes.push_back({cells, make});
    };
    const auto add_algebraic = [&](const std::optional<AlgebraicDesign>& design) {
        if (design)
            add(design->cells(), [design] { return std::make_shared<AlgebraicCode>(*design); });
    };
    const unsigned parameter = parameter_;
    if (data_bits >= Bits::capacity || parameter >= Bits::capacity / 2) return sizes;
    if (family_ == "secded") {
        add(data_bits + secded_check_bits(data_bits),
            [data_bits] { return make_hsiao(data_bits); });
    } else if (family_ == "bch") {
        for (const bool parity : {false, true})
            add_algebraic(AlgebraicDesign::bch(parameter, data_bits, parity));
    } else if (family_ == "rs") {
        for (unsigned checks = 1; data_bits % parameter == 0 && checks * parameter < Bits::capacity;
             ++checks) {
            add_algebraic(AlgebraicDesign::reed_solomon(parameter, data_bits / parameter, checks));
        }
    } else if (const auto side = LatinSquareCode::side_for(parameter, data_bits)) {
        add(data_bits + 2 * parameter * *side,
            [=] { return std::make_shared<LatinSquareCode>(parameter, data_bits, *side); });
    }
    return sizes;
}

const char* GeneratedName::rule() const {
    if (family_ == "secded") return "its data bits decide its check bits";
    if (family_ == "bch")
        return "its check bits are those of the least field that holds it, and perhaps one more; t "
               "times the field's bits must not pass 1024";
    if (family_ == "rs")
        return "n and k count cells, in whole symbols of m = 2 to 16 bits, and at most 2^m - 1 of "
               "them";
    return "it has 2t times as many check bits as the side of the least square that holds its data "
           "and has enough orthogonal ones";
}

bool GeneratedName::exists() const {
    const std::vector<Size> sizes = sizes_for(data_bits_);
    return std::any_of(sizes.begin(), sizes.end(),
                       [&](const Size& size) { return size.cells == cells_; });
}

std::shared_ptr<Code> GeneratedName::make() const {
    for (const Size& size : sizes_for(data_bits_)) {
        if (size.cells == cells_) return size.make();
    }
    const auto name_of = [&](unsigned cells, unsigned data_bits) {
        return quote(
            concat(family_, parameter_ > 0 ? concat(parameter_) : "", '-', cells, '-', data_bits));
    };
    // By the data bits first, since those are seldom a matter of choice.
    const auto apart = [](unsigned one, unsigned other) {
        return std::max(one, other) - std::min(one, other);
    };
    std::vector<std::tuple<unsigned, unsigned, std::string>> near;
    const unsigned wanted = std::min(data_bits_, Bits::capacity);
    const unsigned checks = cells_ > data_bits_ ? cells_ - data_bits_ : 0;
    for (unsigned off = 0; near.empty() && off < Bits::capacity; ++off) {
        for (const unsigned data_bits :
             std::set{wanted - std::min(off, wanted - 1), wanted + off}) {
            for (const Size& size : sizes_for(data_bits)) {
                near.emplace_back(apart(size.cells - data_bits, checks), size.cells,
                                  name_of(size.cells, data_bits));
            }
        }
    }
    std::sort(near.begin(), near.end());
    // But the cells may be right, and a usual width mistyped.
    for (unsigned usual = 8; usual < cells_; usual *= 2) {
        for (const Size& size : sizes_for(usual)) {
            if (size.cells == cells_ && usual > cells_ / 2)
                near.insert(near.begin(), {0, cells_, name_of(cells_, usual)});
        }
    }
    // Textbooks count a Reed-Solomon code in symbols.
    GeneratedName in_cells = *this;
    in_cells.cells_ *= parameter_;
    in_cells.data_bits_ *= parameter_;
    if (family_ == "rs" && in_cells.exists())
        near.insert(near.begin(),
                    {0, in_cells.cells_, name_of(in_cells.cells_, in_cells.data_bits_)});
    std::string cure = near.empty() ? "use another number after the family's name"
                                    : "did you mean " + std::get<2>(near[0]);
    if (near.size() > 1) cure += " or " + std::get<2>(near[1]);
    throw InputError("",
                     concat("unknown code ", name_of(cells_, data_bits_), ": ",
                            cells_ > Bits::capacity ? "a codeword has at most 1024 cells" : rule()),
                     near.empty() ? cure : cure + '?');
}

}  // namespace mbusim
