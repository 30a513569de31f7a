#include <mbusim/codes/syndrome_code.hpp>

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include <mbusim/base/input_error.hpp>
#include <mbusim/codes/decode_batch.hpp>
#include <mbusim/codes/linear.hpp>

#include "family.hpp"

namespace mbusim {

using Halves [[gnu::vector_size(16)]] = std::uint64_t;

/// An XorMap with a result of 128 bits: one look-up for each byte of the input gives both halves.
template <unsigned Bytes>
class WideXorMap {
public:
    /// `image_of(i)` is what input bit i adds to the result.
    template <class ImageOf>
    WideXorMap(unsigned width, const ImageOf& image_of) {
        for (unsigned bit = 0; bit < 8 * Bytes; ++bit) {
            const Halves image = bit < width ? image_of(bit) : Halves{};
            Table& table = tables_[bit / 8];
            const unsigned filled = 1U << (bit % 8);
            for (unsigned byte = 0; byte < filled; ++byte)
                table[filled + byte] = table[byte] ^ image;
        }
    }

    /// Adds `offset` to every result.
    void add(Halves offset) {
        for (Halves& sum : tables_[0]) sum ^= offset;
    }

    Halves operator()(const Bits& input) const {
        Halves sum{};
#pragma GCC unroll 16
        for (unsigned byte = 0; byte < Bytes; ++byte) {
            sum ^= tables_[byte][(input.limb(byte / 8) >> (8 * (byte % 8))) & 0xff];
        }
        return sum;
    }

private:
    using Table = std::array<Halves, 256>;
    std::array<Table, Bytes> tables_{};
};

/// A SyndromeCode of the usual sizes as tables, which encode and decode with no branch.
class ShortCodec {
public:
    static bool fits(const Code& code) { return code.k() <= 64 && code.n() - code.k() <= 16; }

    /// The tables are filled from the code's general encoder, syndrome and patterns.
    explicit ShortCodec(const SyndromeCode& code)
        : codeword_(code.k(),
                    [&](unsigned bit) {
                        const Bits cells = code.encode(Bits::at({bit})) ^ code.wiring().inverted;
                        return Halves{cells.limb(0), cells.limb(1)};
                    }),
          data_and_syndrome_(
              code.n(),
              [&](unsigned cell) {
                  const Bits cells = Bits::at({cell});
                  return Halves{code.grid().data_of(cells).limb(0), code.syndrome(cells).limb(0)};
              }),
          actions_(std::size_t{1} << (code.n() - code.k())) {
        for (std::size_t syndrome = 0; syndrome < actions_.size(); ++syndrome) {
            actions_[syndrome].status = code.status_of_unmatched(Bits(syndrome));
        }
        for (const SyndromeCode::Pattern& pattern : code.correctable()) {
            const Halves read = data_and_syndrome_(Bits::at(pattern));
            actions_[read[1]] = {read[0], Status::corrected};
        }
        const Bits& inverted = code.wiring().inverted;
        codeword_.add(Halves{inverted.limb(0), inverted.limb(1)});
        for (unsigned cell = 0; cell < moves_.size(); ++cell)
            moves_[cell] = data_and_syndrome_(Bits::at({cell, cell + 1}));
        data_and_syndrome_.add(data_and_syndrome_(inverted));
    }

    Bits encode(const Bits& data) const {
        const Halves halves = codeword_(data);
        Bits cells(halves[0]);
        cells.limb(1) = halves[1];
        return cells;
    }

    Decoded decode(const Bits& cells) const { return correct(data_and_syndrome_(cells)); }

    /// In an enumeration, most words are the one before with a flip moved to the next cell. The map
    /// is linear, so one look-up then takes the place of ten.
    void decode(DecodeBatch& batch) const {
        const unsigned size = batch.size;
        std::array<std::uint64_t, 2> last{};
        Halves read = data_and_syndrome_(Bits());
        for (unsigned word = 0; word < size; ++word) {
            const std::array<std::uint64_t, 2> cells{batch.cells[0][word], batch.cells[1][word]};
            const std::uint64_t change = cells[0] ^ last[0];
            const unsigned first = lowest_bit(change | std::uint64_t{1} << 62);
            if (change == std::uint64_t{3} << first && cells[1] == last[1]) {
                read ^= moves_[first];
            } else {
                Bits all(cells[0]);
                all.limb(1) = cells[1];
                read = data_and_syndrome_(all);
            }
            last = cells;
            const Decoded decoded = correct(read);
            batch.data[0][word] = decoded.data.limb(0);
            batch.status[word] = decoded.status;
        }
        batch.two_passes = {};
    }

private:
    struct Action {
        std::uint64_t data_flips = 0;
        Status status = Status::uncorrectable;
    };

    Decoded correct(Halves read) const {
        const Action& action = actions_[read[1]];
        return {Bits(read[0] ^ action.data_flips), action.status};
    }

    WideXorMap<8> codeword_;
    WideXorMap<10> data_and_syndrome_;
    std::array<Halves, 63> moves_{};  ///< what flipping a cell and the next adds to that
    std::vector<Action> actions_;     ///< for each syndrome
};

namespace {

/// Gauss-Jordan elimination, after which row j has check cell j and data cells only.
std::vector<Bits> solved_for_check_cells(std::vector<Bits> rows, const Grid& grid) {
    const std::vector<unsigned>& check_cells = grid.check_cells();
    if (rows.size() != check_cells.size()) {
        throw InputError("h", concat(rows.size(), " rows for ", check_cells.size(), " check cells"),
                         "give a check cell for each row");
    }
    for (auto row = rows.begin(); row != rows.end(); ++row) {
        const unsigned cell = check_cells[row - rows.begin()];
        const auto pivot =
            std::find_if(row, rows.end(), [&](const Bits& other) { return other.test(cell); });
        if (pivot == rows.end()) {
            throw InputError("h",
                             concat("the column of check cell ", cell,
                                    " is zero or a sum of other check cells' columns"),
                             "choose other check cells, or remove a row that others imply");
        }
        std::iter_swap(row, pivot);
        for (Bits& other : rows) {
            if (&other != &*row && other.test(cell)) other ^= *row;
        }
    }
    return rows;
}

/// Up to how many flips the list, which has no repeats, holds every pattern.
unsigned flips_all_listed(const std::vector<SyndromeCode::Pattern>& patterns, unsigned cell_count) {
    std::vector<std::uint64_t> listed(cell_count + 1);
    for (const SyndromeCode::Pattern& pattern : patterns) ++listed.at(Bits::at(pattern).count());
    unsigned flips = 0;
    for (std::uint64_t possible = cell_count;
         flips < cell_count && listed[flips + 1] == possible;) {
        ++flips;
        possible = possible * (cell_count - flips) / (flips + 1);
    }
    return flips;
}

std::string cell_list(const SyndromeCode::Pattern& pattern) {
    std::string list;
    for (const unsigned cell : pattern) list += concat(list.empty() ? "" : ", ", cell);
    return "{" + list + "}";
}

}  // namespace

SyndromeCode::SyndromeCode(Description description, const Grid& grid,
                           std::vector<Bits> parity_checks, std::vector<Pattern> correctable)
    : SyndromeCode(std::move(description), grid, std::move(parity_checks), std::move(correctable),
                   Wiring{}) {}

SyndromeCode::SyndromeCode(Description description, const Grid& grid,
                           std::vector<Bits> parity_checks, std::vector<Pattern> correctable,
                           const Wiring& wiring)
    : Code(correcting_any(flips_all_listed(correctable, grid.cell_count()), std::move(description)),
           grid),
      parity_checks_(std::move(parity_checks)),
      correctable_(std::move(correctable)),
      wiring_(wiring),
      syndrome_of_(std::make_shared<BinaryMatrix>(parity_checks_, n())),
      checks_of_(
          std::make_shared<BinaryMatrix>(solved_for_check_cells(parity_checks_, grid), n())) {
    if (wiring.inverted.truncated(n()) != wiring.inverted) {
        throw InputError("invert", "a cell lies beyond the grid", concat("use 0 to ", n() - 1));
    }
    index_patterns();
    if (ShortCodec::fits(*this)) short_codec_ = std::make_shared<ShortCodec>(*this);
}

void SyndromeCode::index_patterns() {
    const auto checks = static_cast<unsigned>(parity_checks_.size());
    if (checks <= most_checks_for_array) {
        pattern_by_short_syndrome_.assign(std::size_t{1} << checks, no_pattern);
    }
    const char* cure = "change the matrix, or correct fewer patterns";
    for (const Pattern& pattern : correctable_) {
        const Bits cells = Bits::at(pattern);
        const Bits key = syndrome(cells);
        if (!key.any()) {
            throw InputError("correct",
                             concat("flipping cells ", cell_list(pattern),
                                    " gives the zero syndrome, like no error at all"),
                             cure);
        }
        if (const int earlier = pattern_of(key); earlier != no_pattern) {
            throw InputError("correct",
                             concat("cells ", cell_list(correctable_[earlier]), " and cells ",
                                    cell_list(pattern), " share the syndrome ", key.binary(checks)),
                             cure);
        }
        (checks <= most_checks_for_array ? pattern_by_short_syndrome_[key.limb(0)]
                                         : pattern_by_syndrome_[key]) =
            static_cast<int>(data_flips_.size());
        data_flips_.push_back(grid().data_of(cells).positions());
    }
}

int SyndromeCode::pattern_of(const Bits& syndrome) const {
    if (!pattern_by_short_syndrome_.empty()) return pattern_by_short_syndrome_[syndrome.limb(0)];
    const auto found = pattern_by_syndrome_.find(syndrome);
    return found == pattern_by_syndrome_.end() ? no_pattern : found->second;
}

Status SyndromeCode::status_of_unmatched(const Bits& syndrome) const {
    if (!syndrome.any()) return Status::clean;
    const bool passes = wiring_.flags_only_even_syndromes && syndrome.count() % 2 == 1;
    return passes ? Status::corrected : Status::uncorrectable;
}

Bits SyndromeCode::syndrome(const Bits& cells) const {
    return (*syndrome_of_)(cells);
}

Bits SyndromeCode::encode(const Bits& data) const {
    if (short_codec_) return short_codec_->encode(data);
    Bits cells = grid().place(data);
    const Bits checks = (*checks_of_)(cells);
    const std::vector<unsigned>& check_cells = grid().check_cells();
    for (unsigned check = 0; check < check_cells.size(); ++check) {
        const unsigned cell = check_cells[check];
        cells.limb(cell / 64) |= std::uint64_t{checks.test(check)} << (cell % 64);
    }
    return cells ^ wiring_.inverted;
}

Decoded SyndromeCode::decode(const Bits& cells) const {
    return short_codec_ ? short_codec_->decode(cells) : decode_long(cells ^ wiring_.inverted);
}

void SyndromeCode::decode_batch(DecodeBatch& batch) const {
    short_codec_ ? short_codec_->decode(batch) : Code::decode_batch(batch);
}

Decoded SyndromeCode::decode_long(const Bits& cells) const {
    Decoded decoded{grid().data_of(cells)};
    const Bits key = syndrome(cells);
    if (const int pattern = pattern_of(key); pattern != no_pattern) {
        decoded.status = Status::corrected;
        for (const unsigned bit : data_flips_[pattern]) decoded.data.flip(bit);
    } else {
        decoded.status = status_of_unmatched(key);
    }
    return decoded;
}

std::vector<DecodeStep> SyndromeCode::explain(const Bits& cells) const {
    if (parity_checks_.empty()) return {{"no decoder", {"the cells are the data"}, {}}};
    const Bits key = syndrome(cells ^ wiring_.inverted);
    DecodeStep step{"syndrome table", {"syndrome " + key.binary(n() - k()) + " (row 0 first)"}, {}};
    if (const int pattern = pattern_of(key); pattern != no_pattern) {
        step.flipped = Bits::at(correctable_[pattern]);
        step.notes.push_back("it is the syndrome of " + grid().names_of(step.flipped));
    } else if (key.any()) {
        step.notes.emplace_back("it belongs to no correctable pattern");
        if (status_of_unmatched(key) == Status::corrected) {
            step.notes.emplace_back("its weight is odd, so it counts as corrected all the same");
        }
    }
    if (wiring_.inverted.any()) {
        step.notes.insert(step.notes.begin(),
                          "stored inverted: " + grid().names_of(wiring_.inverted));
    }
    return {step};
}

std::vector<SyndromeCode::Pattern> single_flips(unsigned cell_count) {
    std::vector<SyndromeCode::Pattern> patterns;
    for (unsigned cell = 0; cell < cell_count; ++cell) patterns.push_back({cell});
    return patterns;
}

std::vector<Bits> rows_of_columns(const std::vector<std::uint64_t>& columns, unsigned row_count) {
    std::vector<Bits> rows(row_count);
    for (unsigned cell = 0; cell < columns.size(); ++cell) {
        for (const unsigned row : Bits(columns[cell]).positions()) rows.at(row).set(cell);
    }
    return rows;
}

}  // namespace mbusim
