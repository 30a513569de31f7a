#include <mbusim/codes/self_check.hpp>

#include <algorithm>
#include <memory>
#include <tuple>

#include <mbusim/base/input_error.hpp>
#include <mbusim/codes/decode_batch.hpp>
#include <mbusim/codes/syndrome_code.hpp>

namespace mbusim {
namespace {

constexpr unsigned words_checked = 16;
constexpr unsigned patterns_checked = 128;
constexpr unsigned most_flips_checked = 8;

/// Even trials scatter their flips over the codeword; odd ones keep them close together.
Bits trial_flips(const Code& code, unsigned trial, unsigned most_flips, Random& random) {
    const unsigned count = 1 + trial / 2 % std::min(most_flips, code.n());
    const unsigned span = trial % 2 == 0 ? code.n() : std::min(code.n(), 2 * count);
    const auto first = static_cast<unsigned>(random.below(code.n() - span + 1));
    Bits flips;
    for (unsigned left = count; left != 0;) {
        const unsigned cell = first + static_cast<unsigned>(random.below(span));
        if (!flips.test(cell)) --left;
        flips.set(cell);
    }
    return flips;
}

/// What an observer who knows the data counts.
auto observed(const Code& code, const Bits& data, const Bits& flips) {
    const Decoded decoded = code.decode(code.encode(data) ^ flips);
    return std::tuple(decoded.data == data, decoded.status, decoded.passes > 1);
}

void check_independence_of_data(const Code& code, Random& random) {
    const char* cure = "set depends_on_data in the code's Description";
    // Flips that cancel in a sum are too rare to meet by chance, but the sum itself shows at once.
    for (unsigned trial = 0; trial < words_checked; ++trial) {
        const Bits one = Bits::random(code.k(), random);
        const Bits other = Bits::random(code.k(), random);
        if ((code.encode(one) ^ code.encode(other)) !=
            (code.encode(one ^ other) ^ code.encode({}))) {
            throw InputError(
                code.name(),
                "its encoder is not linear, so the zero word cannot stand for all data", cure);
        }
    }
    for (unsigned trial = 0; trial < patterns_checked; ++trial) {
        const Bits flips = trial_flips(code, trial, most_flips_checked, random);
        if (observed(code, {}, flips) != observed(code, Bits::random(code.k(), random), flips)) {
            throw InputError(code.name(), "the same flips end differently for different data",
                             cure);
        }
    }
}

void check_promised_corrections(const Code& code, Random& random) {
    const unsigned promised = code.description().corrects_any;
    const auto check = [&](const Bits& flips) {
        const Bits data = Bits::random(code.k(), random);
        const Decoded decoded = code.decode(code.encode(data) ^ flips);
        if (decoded.data == data && decoded.status != Status::uncorrectable) return;
        throw InputError(code.name(),
                         concat("its corrects_any is ", promised, ", but it does not correct ",
                                code.grid().names_of(flips)),
                         "lower corrects_any in the code's Description, or mend the decoder");
    };
    for (unsigned cell = 0; cell < code.n(); ++cell) check(Bits::at({cell}));
    for (unsigned trial = 0; promised > 1 && trial < 4 * patterns_checked; ++trial) {
        check(trial_flips(code, trial, promised, random));
    }
}

void check_promised_flags(const Code& code, Random& random) {
    const unsigned promised = code.description().flags_any;
    for (unsigned trial = 0; trial < 4 * patterns_checked; ++trial) {
        const Bits flips = trial_flips(code, trial, promised, random);
        const auto [intact, status, two_passes] =
            observed(code, Bits::random(code.k(), random), flips);
        if (intact || status == Status::uncorrectable) continue;
        throw InputError(code.name(),
                         concat("its flags_any is ", promised, ", but it lets ",
                                code.grid().names_of(flips), " pass"),
                         "lower flags_any in the code's Description, or mend the decoder");
    }
}

void check_batch(const Code& code, Random& random) {
    const auto batch = std::make_unique<DecodeBatch>();
    std::vector<Decoded> expected;
    for (; batch->size < DecodeBatch::capacity; ++batch->size) {
        const Bits flips = trial_flips(code, batch->size, most_flips_checked, random);
        const Bits cells = code.encode(Bits::random(code.k(), random)) ^ flips;
        for (unsigned limb = 0; limb < Bits::limb_count; ++limb) {
            batch->cells[limb][batch->size] = cells.limb(limb);
        }
        expected.push_back(code.decode(cells));
    }
    code.decode_batch(*batch);
    for (unsigned word = 0; word < DecodeBatch::capacity; ++word) {
        Bits data;
        for (unsigned limb = 0; limb < Bits::limb_count; ++limb) {
            data.limb(limb) = batch->data[limb][word];
        }
        if (data != expected[word].data || batch->status[word] != expected[word].status ||
            batch->two_passes[word] != (expected[word].passes > 1 ? 1 : 0)) {
            throw InputError(code.name(), "decode_batch() and decode() disagree",
                             "remove the override of decode_batch(), or mend it");
        }
    }
}

}  // namespace

void check_round_trip(const Code& code) {
    const auto* matrix = dynamic_cast<const SyndromeCode*>(&code);
    const Bits inverted = matrix != nullptr ? matrix->wiring().inverted : Bits{};
    Random random(0, Stream::test_vectors);
    for (unsigned trial = 0; trial < words_checked; ++trial) {
        const Bits data = trial == 0 ? Bits{} : Bits::random(code.k(), random);
        const Bits cells = code.encode(data);
        if (cells.truncated(code.n()) != cells) {
            throw InputError(
                code.name(),
                "encode() sets cells beyond its grid, where no strike could reach them",
                "name every cell in the Grid");
        }
        if (code.grid().data_of(cells ^ inverted) != data) {
            throw InputError(code.name(), "encode() does not keep the data in the cells D0, D1...",
                             "give those names to the cells that hold it unchanged");
        }
        if (const Decoded decoded = code.decode(cells);
            decoded.data != data || decoded.status != Status::clean) {
            throw InputError(code.name(), "a codeword with no flip does not read back clean",
                             "make decode(encode(data)) give the data and Status::clean");
        }
    }
}

void check_description(const Code& code) {
    check_round_trip(code);
    Random random(1, Stream::test_vectors);
    if (!code.description().depends_on_data) check_independence_of_data(code, random);
    if (code.description().corrects_any > 0) check_promised_corrections(code, random);
    if (code.description().flags_any > 0) check_promised_flags(code, random);
    check_batch(code, random);
}

}  // namespace mbusim
