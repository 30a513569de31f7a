#include <mbusim/codes/families/hvd.hpp>

namespace mbusim {

struct Hvd::Verdict {
    Status status = Status::clean;
    std::uint64_t flips = 0;  ///< data bits, the guess among them
    std::uint64_t guess = 0;
};

Hvd::Hvd() : LineParityCode("hvd", "corrects any 2 flips, and any 3 data cells", 2, 8, 4) {
    for (const Direction& lines : directions()) {
        std::vector<std::uint64_t> columns;
        for (const Line& line : lines) columns.push_back(line.data);
        bits_on_lines_.emplace_back(columns);
    }
}

/// The data bits with at least three of their four lines failing.
std::uint64_t Hvd::outvoted(const Syndromes& syndromes) const {
    const std::uint64_t h = bits_on_lines_[0](syndromes[0]);
    const std::uint64_t v = bits_on_lines_[1](syndromes[1]);
    const std::uint64_t dg = bits_on_lines_[2](syndromes[2]);
    const std::uint64_t ad = bits_on_lines_[3](syndromes[3]);
    return (h & v & (dg | ad)) | (dg & ad & (h | v));
}

Hvd::Syndromes Hvd::after_flipping(std::uint64_t data_bits, Syndromes syndromes) const {
    const Syndromes change = parities_of(data_bits);
    for (unsigned direction = 0; direction < syndromes.size(); ++direction)
        syndromes[direction] ^= change[direction];
    return syndromes;
}

/// Three cells make three pairs, so in one of the four directions each has a line to itself.
const Hvd::Line* Hvd::line_to_guess_on(const Syndromes& syndromes) const {
    for (unsigned direction = 0; direction < syndromes.size(); ++direction) {
        if (weight(syndromes[direction]) == 3)
            return &directions()[direction][lowest_bit(syndromes[direction])];
    }
    return nullptr;
}

Hvd::Verdict Hvd::verdict_on(const Syndromes& syndromes) const {
    if (failing_lines(syndromes) == 0) return {};

    // A line that still fails after the vote counts as a flip in its parity cell.
    const std::uint64_t voted = outvoted(syndromes);
    if (weight(voted) + failing_lines(after_flipping(voted, syndromes)) <= 2)
        return {Status::corrected, voted};

    // No fewer than eight data cells leave every line even, so only one set of three can fit.
    const Line* line = line_to_guess_on(syndromes);
    for (std::uint64_t rest = line != nullptr ? line->data : 0; rest != 0; rest &= rest - 1) {
        const std::uint64_t guess = std::uint64_t{1} << lowest_bit(rest);
        const std::uint64_t flips = guess ^ outvoted(after_flipping(guess, syndromes));
        if (weight(flips) == 3 && failing_lines(after_flipping(flips, syndromes)) == 0) {
            return {Status::corrected, flips, guess};
        }
    }
    return {Status::uncorrectable};
}

Decoded Hvd::decode(const Bits& cells) const {
    const std::uint64_t data = grid().data_of(cells).limb(0);
    const Verdict verdict = verdict_on(syndromes_of(cells, data));
    return {Bits(data ^ verdict.flips), verdict.status};
}

std::vector<DecodeStep> Hvd::explain(const Bits& cells) const {
    const Syndromes syndromes = syndromes_of(cells, grid().data_of(cells).limb(0));
    const Verdict verdict = verdict_on(syndromes);
    if (verdict.status == Status::clean) return {describe(syndromes)};

    const auto names = [&](std::uint64_t bits) {
        return grid().names_of(grid().place(Bits(bits)));
    };
    DecodeStep step{"correction",
                    {"data cells with 3 or 4 failing lines: " + names(outvoted(syndromes))},
                    grid().place(Bits(verdict.flips))};
    if (verdict.status == Status::uncorrectable) {
        step.notes.emplace_back("no 2 cells and no 3 data cells account for the failing lines");
    } else if (verdict.guess != 0) {
        step.notes.push_back("with " + names(verdict.guess) +
                             " as a guess, the vote leaves no line failing");
    }
    return {describe(syndromes), step};
}

}  // namespace mbusim
