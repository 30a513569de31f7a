#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <mbusim/codes/bits.hpp>
#include <mbusim/codes/cost.hpp>
#include <mbusim/codes/grid.hpp>
#include <mbusim/codes/status.hpp>

namespace mbusim {

struct Decoded {
    Bits data;
    Status status = Status::clean;
    unsigned passes = 1;
    bool extended = false;  ///< the second pass took a clock of its own: CLC-A's EXTEND
};

/// One step of a decoder's work, for a person to read.
struct DecodeStep {
    std::string title;               ///< "pass 1"
    std::vector<std::string> notes;  ///< the syndromes, and what the decoder made of them
    Bits flipped;                    ///< the cells that the step changed
};

struct DecodeBatch;

/// An error-correcting code with one particular decoder. Simulation, coverage counts and lifetime
/// estimates all go through encode() and decode(), from several threads at once.
class Code {
public:
    struct Description {
        std::string name;       ///< family-n-k
        std::string guarantee;  ///< what it promises, in a line
        /// Whether the same flips can end differently for different data. If so, rates are taken
        /// over random data; if not, the all-zero word stands for every word.
        bool depends_on_data = false;
        /// Whether the decoder is a bound on what the cells allow, with no circuit behind it.
        bool model_only = false;
        /// Every pattern of up to this many flips is corrected, whatever the data. Lifetime
        /// estimates rely on it where the patterns are too many to try. Zero promises nothing.
        unsigned corrects_any = 0;
        /// Likewise, every pattern of up to this many is corrected or flagged.
        unsigned flags_any = 0;
    };

    /// The Verilog that does what encode() and decode() do: the bodies of two modules, between
    /// their ports and `endmodule`. docs/rtl.md gives the ports.
    struct Circuit {
        /// Drives `data`, `corrected` and `uncorrectable` from `codeword`.
        std::string decoder;
        /// Drives `codeword` from `data`. A linear code may leave it empty, and gets XOR trees.
        std::string encoder = {};
        /// Whether the decoder takes a clock for each pass, with `clk`, `rst`, `start` and `ready`.
        bool clocked = false;
    };

    Code(Description description, Grid grid);
    virtual ~Code() = default;

    /// The n cells that store k bits of data.
    virtual Bits encode(const Bits& data) const = 0;

    /// What the decoder makes of n stored cells. It must call every codeword clean.
    virtual Decoded decode(const Bits& cells) const = 0;

    /// decode() for each word of a batch, which is what the default does. Exhaustive counts call
    /// this, so override it only to run that same decoder with less overhead.
    virtual void decode_batch(DecodeBatch& batch) const;

    /// How decode() comes to its result. The default shows what can be seen from outside.
    virtual std::vector<DecodeStep> explain(const Bits& cells) const;

    /// What `mbusim rtl` writes and `mbusim cost` synthesises. By default there is none.
    virtual std::optional<Circuit> circuit() const { return std::nullopt; }

    const std::string& name() const { return description_.name; }
    const Description& description() const { return description_; }
    const Grid& grid() const { return grid_; }
    unsigned n() const { return grid_.cell_count(); }
    unsigned k() const { return static_cast<unsigned>(grid_.data_cells().size()); }

    /// The preferred figures, or else the other kind, or else an estimate.
    CodecCost cost(CostPreference preference = CostPreference::published) const;
    const KnownCosts& known_costs() const { return known_costs_; }
    void set_known_costs(KnownCosts costs) { known_costs_ = std::move(costs); }

    /// Warnings that must go with any result for this code. Each starts with its name.
    const std::vector<std::string>& caveats() const { return caveats_; }
    void add_caveat(const std::string& caveat) { caveats_.push_back(name() + ": " + caveat); }

private:
    Description description_;
    Grid grid_;
    KnownCosts known_costs_;
    std::vector<std::string> caveats_;
};

using CodePtr = std::shared_ptr<const Code>;

/// "family-n-k".
std::string code_name(const std::string& family, const Grid& grid);

}  // namespace mbusim
