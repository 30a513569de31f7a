#pragma once

#include <unordered_map>
#include <vector>

#include <mbusim/codes/code.hpp>
#include <mbusim/codes/xor_map.hpp>

namespace mbusim {

class BinaryMatrix;
class ShortCodec;

/// Any binary linear code, decoded by a table from syndrome to error pattern. A syndrome that is
/// not in the table is uncorrectable, unless its Wiring says otherwise.
class SyndromeCode final : public Code {
public:
    /// The cells that an error flips.
    using Pattern = std::vector<unsigned>;

    /// Where real codecs of one matrix differ.
    struct Wiring {
        bool is_plain() const { return !inverted.any() && !flags_only_even_syndromes; }

        Bits inverted;  ///< cells that are stored inverted
        /// A syndrome of odd weight that is not in the table counts as corrected too.
        bool flags_only_even_syndromes = false;
    };

    /// `parity_checks` is the matrix H, with a row for each check cell of the grid.
    /// The description's `corrects_any` is worked out from `correctable`.
    /// Throws InputError, with "h" as its place, if the check cells cannot satisfy every row, and
    /// with "correct" if H cannot tell the `correctable` patterns apart.
    SyndromeCode(Description description, const Grid& grid, std::vector<Bits> parity_checks,
                 std::vector<Pattern> correctable);
    SyndromeCode(Description description, const Grid& grid, std::vector<Bits> parity_checks,
                 std::vector<Pattern> correctable, const Wiring& wiring);

    Bits encode(const Bits& data) const override;
    Decoded decode(const Bits& cells) const override;
    void decode_batch(DecodeBatch& batch) const override;
    std::vector<DecodeStep> explain(const Bits& cells) const override;
    std::optional<Circuit> circuit() const override;

    const std::vector<Bits>& parity_checks() const { return parity_checks_; }
    const std::vector<Pattern>& correctable() const { return correctable_; }
    const Wiring& wiring() const { return wiring_; }

    /// What the decoder calls a syndrome that is not in its table.
    Status status_of_unmatched(const Bits& syndrome) const;
    /// Bit j is set if row j of H fails. Inverted cells must have been turned back.
    Bits syndrome(const Bits& cells) const;

private:
    static constexpr int no_pattern = -1;
    /// Up to this many checks, an array with a slot for every syndrome replaces the hash table.
    static constexpr unsigned most_checks_for_array = 16;

    void index_patterns();
    int pattern_of(const Bits& syndrome) const;
    Decoded decode_long(const Bits& cells) const;

    std::vector<Bits> parity_checks_;
    std::vector<Pattern> correctable_;
    Wiring wiring_;
    std::shared_ptr<const BinaryMatrix> syndrome_of_;
    std::shared_ptr<const BinaryMatrix> checks_of_;
    std::vector<Pattern> data_flips_;  ///< for each pattern, the data bits among its cells
    std::unordered_map<Bits, int, Bits::Hash> pattern_by_syndrome_;
    std::vector<int> pattern_by_short_syndrome_;
    std::shared_ptr<const ShortCodec> short_codec_;  ///< the same code, faster, if it is small
};

/// Each cell on its own.
std::vector<SyndromeCode::Pattern> single_flips(unsigned cell_count);

/// The rows of the matrix that has these columns; bit j of a column is its entry in row j.
std::vector<Bits> rows_of_columns(const std::vector<std::uint64_t>& columns, unsigned row_count);

}  // namespace mbusim
