#include <benchmark/benchmark.h>

#include <complex>
// After <complex>, whose type it then takes for its own.
#include <liquid/liquid.h>

extern "C" {
#include <fec.h>
}

#include <memory>
#include <stdexcept>

#include <mbusim/analysis/coverage/grid_coverage.hpp>
#include <mbusim/codes/catalogue.hpp>

#include "harness/ratio.hpp"

namespace mbusim::bench {
namespace {

/// Too many for a branch predictor to learn, and few enough for the cache.
constexpr unsigned words = 4096;
constexpr unsigned repeats = 50;
constexpr int rounds = 25;

void require_corrected(bool all_corrected) {
    if (!all_corrected) throw std::logic_error("a decoder missed a single error");
}

/// liquid-dsp's (72,64) decoder through its public call, on a block with one error in each word.
double liquid_seconds_a_word() {
    const std::unique_ptr<fec_s, decltype(&fec_destroy)> codec(
        fec_create(LIQUID_FEC_SECDED7264, nullptr), fec_destroy);
    constexpr unsigned bytes = 8 * words;
    Random random(1, Stream::test_vectors);
    std::vector<std::uint8_t> data(bytes);
    random.fill(data.data(), bytes);
    std::vector<std::uint8_t> stored(fec_get_enc_msg_length(LIQUID_FEC_SECDED7264, bytes));
    fec_encode(codec.get(), bytes, data.data(), stored.data());
    for (std::uint64_t word = 0; word < words; ++word) {
        const std::uint64_t cell = 72 * word + random.below(72);
        stored[cell / 8] ^= static_cast<std::uint8_t>(1 << cell % 8);
    }
    std::vector<std::uint8_t> decoded(bytes);
    constexpr unsigned fewer_repeats = repeats / 10;
    const double seconds = seconds_of([&] {
        for (unsigned i = 0; i < fewer_repeats; ++i)
            fec_decode(codec.get(), bytes, stored.data(), decoded.data());
    });
    require_corrected(decoded == data);
    return seconds / (words * fewer_repeats);
}

/// libfec's decoder for a Reed-Solomon code of the same size, with one bad symbol in each word.
Measure libfec_decoding(const CodePtr& code, unsigned symbol_bits) {
    return [=] {
        const auto length = static_cast<int>(code->n() / symbol_bits);
        const auto data = static_cast<int>(code->k() / symbol_bits);
        const std::unique_ptr<void, decltype(&free_rs_char)> codec(
            init_rs_char(static_cast<int>(symbol_bits), symbol_bits == 4 ? 0x13 : 0x11d, 0, 1,
                         length - data, static_cast<int>(low_mask(symbol_bits)) - length),
            free_rs_char);
        Random random(1, Stream::test_vectors);
        std::vector<std::uint8_t> written(std::size_t{words} * length);
        for (std::uint8_t& symbol : written)
            symbol = static_cast<std::uint8_t>(random.below(1U << symbol_bits));
        for (std::size_t at = 0; at < written.size(); at += length)
            encode_rs_char(codec.get(), &written[at], &written[at + data]);
        std::vector<std::uint8_t> stored = written;
        for (std::size_t at = 0; at < stored.size(); at += length)
            stored[at + random.below(length)] ^=
                static_cast<std::uint8_t>(1 + random.below(low_mask(symbol_bits)));
        constexpr unsigned fewer_repeats = repeats / 5;
        std::vector<std::uint8_t> decoded;
        const double seconds = seconds_of([&] {
            for (unsigned i = 0; i < fewer_repeats; ++i) {
                decoded = stored;
                for (std::size_t at = 0; at < decoded.size(); at += length)
                    decode_rs_char(codec.get(), &decoded[at], nullptr, 0);
            }
        });
        require_corrected(decoded == written);
        return seconds / (words * fewer_repeats);
    };
}

/// The same work through Code::decode(), a call for each word, as the memory makes it.
Measure decoding(const CodePtr& code, unsigned symbol_bits = 1) {
    return [=] {
        Random random(1, Stream::test_vectors);
        std::vector<std::uint64_t> data;
        std::vector<Bits> stored;
        for (unsigned word = 0; word < words; ++word) {
            const Bits written = Bits::random(code->k(), random);
            data.push_back(written.limb(0));
            stored.push_back(code->encode(written));
            const auto first =
                static_cast<unsigned>(random.below(code->n() / symbol_bits)) * symbol_bits;
            stored.back().set_field(first, symbol_bits,
                                    stored.back().field(first, symbol_bits) ^
                                        (1 + random.below(low_mask(symbol_bits))));
        }
        std::vector<std::uint64_t> decoded(words);
        const double seconds = seconds_of([&] {
            for (unsigned i = 0; i < repeats; ++i) {
                for (unsigned word = 0; word < words; ++word)
                    decoded[word] = code->decode(stored[word]).data.limb(0);
            }
        });
        require_corrected(decoded == data);
        return seconds / (words * repeats);
    };
}

Measure counting(const CodePtr& code, unsigned flips, unsigned jobs) {
    return [=] {
        CoverageOptions options;
        options.jobs = jobs;
        Coverage coverage;
        const double seconds =
            seconds_of([&] { coverage = grid_coverage(*code, PatternModel::any, flips, options); });
        return seconds / static_cast<double>(coverage.counts.patterns);
    };
}

/// What a corrected read asks of a code: one encoding, and one decoding with a flipped cell.
void round_trip(benchmark::State& state, const std::string& name) {
    const CodePtr code = Catalogue::standard().find(name);
    Random random(1, Stream::test_vectors);
    Bits data = Bits::random(code->k(), random);
    const std::uint64_t lowest_limb = low_mask(code->k());
    while (state.KeepRunning()) {
        data.limb(0) = random() & lowest_limb;
        Bits cells = code->encode(data);
        cells.flip(static_cast<unsigned>(random.below(code->n())));
        benchmark::DoNotOptimize(code->decode(cells).status);
    }
}

}  // namespace

void register_ratios() {
    const Catalogue catalogue = Catalogue::standard();
    constexpr auto speed = Ratio::Kind::speed_at_least;
    compare({"decode/secded-72-64 beside liquid-dsp", decoding(catalogue.find("secded-72-64")),
             liquid_seconds_a_word, speed, 5, rounds});
    for (const auto& [name, symbol_bits] :
         {std::pair("rs4-40-32", 4U), {"rs4-48-32", 4U}, {"rs8-80-64", 8U}, {"rs8-88-64", 8U}}) {
        const CodePtr code = catalogue.find(name);
        compare({std::string("decode/") + name + " beside libfec", decoding(code, symbol_bits),
                 libfec_decoding(code, symbol_bits), speed, 2, rounds});
    }
    for (const auto& [name, target] :
         {std::pair("secded-72-64", 15.0), {"clc-a-65-32", 3.0}, {"pcosa-64-16", 2.0}}) {
        compare({std::string("coverage/") + name + " beside liquid-dsp",
                 counting(catalogue.find(name), 5, 1), liquid_seconds_a_word, speed, target});
    }
    const CodePtr pcosa = catalogue.find("pcosa-64-16");
    compare({"coverage/two threads beside one", counting(pcosa, 5, 2), counting(pcosa, 5, 1), speed,
             1.7});

    for (const std::string& name : catalogue.names()) {
        benchmark::RegisterBenchmark(("round_trip/" + name).c_str(), round_trip, name)
            ->MinTime(0.02);
    }
}

}  // namespace mbusim::bench
