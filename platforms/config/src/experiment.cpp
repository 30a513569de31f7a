#include <mbusim/config/experiment.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include <mbusim/config/keys.hpp>
#include <mbusim/text/words.hpp>

namespace mbusim {

InputError of_master(const InputError& error, unsigned master) {
    constexpr std::string_view table = "workload.";
    if (!starts_with(error.place(), table)) return error;
    return {concat(table, master, '.', error.place().substr(table.size())), error.cause(),
            error.cure()};
}

void check_masters(const Experiment& experiment) {
    const MemoryConfig& memory = experiment.memory;
    const WordFormat format(memory.code.resolve(), memory.word_bits);
    for (unsigned number = 0; number < experiment.masters.size(); ++number) {
        try {
            validate(experiment.masters[number].workload,
                     {memory.size_bytes, format.word_bytes(), memory.seed, number});
        } catch (const InputError& error) {
            throw of_master(error, number);
        }
    }
}

std::vector<std::string> input_files(const Experiment& experiment) {
    const Experiment::Sources& sources = experiment.sources;
    std::vector<std::string> paths{sources.code_file, sources.image, sources.script,
                                   sources.beam_log, sources.matrix_file};
    paths.insert(paths.end(), sources.radiation_files.begin(), sources.radiation_files.end());
    for (const Experiment::Master& master : experiment.masters)
        paths.push_back(master.workload.file);
    paths.erase(std::remove(paths.begin(), paths.end(), ""), paths.end());
    return paths;
}

std::optional<std::string> estimated_cycles_warning(const MemoryConfig& memory) {
    const CodePtr code = memory.code.resolve();
    const CodecCost cost = code->cost(memory.costs);
    std::vector<std::string> delays;
    for (const auto& [name, circuit, cycles] :
         {std::tuple{"encoder", &cost.encoder, memory.encode_cycles},
          {"decoder", &cost.decoder, memory.decode_cycles}}) {
        if (!cycles && circuit->delay_is_estimated && circuit->delay_ns > 0)
            delays.push_back(fmt::format("{:.2f} ns for the {}", circuit->delay_ns, name));
    }
    if (delays.empty()) return std::nullopt;
    return fmt::format(
        "the cycles of {} rest on an estimate of {}; {}set ecc.encode_cycles and ecc.decode_cycles",
        code->name(), fmt::join(delays, " and "),
        code->description().model_only ? "" : "measure with \"mbusim cost\", or ");
}

std::optional<std::string> spare_bits_warning(const WordFormat& format) {
    const Code& code = format.code();
    const unsigned held = format.codewords_per_word() * code.k();
    if (held == format.word_bits()) return std::nullopt;
    const auto overhead = [&](unsigned word_bits) {
        const WordFormat other(format.shared_code(), word_bits);
        return 100.0 * other.codewords_per_word() * code.n() / word_bits - 100;
    };
    const double own = 100.0 * code.n() / code.k() - 100;
    const double real = overhead(format.word_bits());

    // A write narrower than a word reads first, so widen only until most of the waste is gone.
    unsigned best = format.word_bits();
    for (unsigned bits = 8; bits <= WordFormat::most_bits; bits *= 2) {
        if (overhead(best) - own > (real - own) / 3 && overhead(bits) < overhead(best)) best = bits;
    }
    std::string cure = "use a code whose data bits are a power of two";
    if (best != format.word_bits()) {
        cure += fmt::format(", or set memory.word_bits = {} for {:.0f}%", best, overhead(best));
    }
    return fmt::format(
        "a word is a power of two wide, so {}-bit words leave {} of {} data bits of {} unused, "
        "and the overhead is {:.0f}%, not {:.0f}%; {}",
        format.word_bits(), held - format.word_bits(), held, code.name(), real, own, cure);
}

}  // namespace mbusim
