#include <mbusim/memory/memory_plan.hpp>

#include <algorithm>
#include <cmath>

#include <mbusim/base/input_error.hpp>
#include <mbusim/base/integers.hpp>
#include <mbusim/codes/catalogue.hpp>
#include <mbusim/codes/self_check.hpp>

namespace mbusim {
namespace {

constexpr unsigned longest_stage_cycles = 1'000'000;
constexpr unsigned most_banks = 1024;
constexpr unsigned most_buffer_entries = 1024;

std::uint64_t word_count(std::uint64_t size_bytes, const WordFormat& format) {
    if (size_bytes == 0 || size_bytes > largest_memory_bytes) {
        throw InputError("memory.size", concat("a memory cannot have ", size_bytes, " bytes"),
                         "use from one word to 4 GiB");
    }
    if (size_bytes % format.word_bytes() != 0) {
        throw InputError("memory.size", concat(size_bytes, " bytes are no whole number of words"),
                         concat("use a multiple of ", format.word_bytes(), " bytes"));
    }
    return size_bytes / format.word_bytes();
}

/// One word if not given.
std::uint64_t whole_words(std::optional<std::uint64_t> given, const WordFormat& format,
                          const char* key) {
    const std::uint64_t bytes = given.value_or(format.word_bytes());
    if (bytes == 0 || bytes % format.word_bytes() != 0) {
        throw InputError(key, concat(bytes, " bytes are no whole number of words"),
                         concat("use a positive multiple of ", format.word_bytes(), " bytes"));
    }
    return bytes / format.word_bytes();
}

Banks banks_of(const MemoryConfig& config, const WordFormat& format) {
    if (config.banks == 0 || config.banks > most_banks) {
        throw InputError("memory.banks", concat("a memory cannot have ", config.banks, " banks"),
                         concat("use 1 to ", most_banks));
    }
    const std::uint64_t stride_words =
        whole_words(config.bank_stride_bytes, format, "memory.bank_stride");
    const std::uint64_t stride = stride_words * format.word_bytes();
    const std::uint64_t words = config.size_bytes / format.word_bytes();
    if (words % config.banks != 0) {
        throw InputError(
            "memory.banks",
            concat(config.banks, " banks do not divide the memory's ", words, " words"),
            "use a number that does, or change memory.size");
    }
    const std::uint64_t bank_bytes = config.size_bytes / config.banks;
    if (config.banks > 1 && bank_bytes % stride != 0) {
        throw InputError("memory.bank_stride",
                         concat(stride, " bytes do not divide a bank's ", bank_bytes),
                         "use a stride that does, up to the size of a bank");
    }
    return {config.banks, stride_words};
}

WordRange words_in_region(const MemoryConfig& config, const WordFormat& format) {
    const auto [start, end] = config.faults.region.value_or(AddressRange{0, config.size_bytes});
    if (end <= start) {
        throw InputError(
            "faults.region",
            concat("its end, 0x", std::hex, end, ", is not after its start, 0x", start),
            "give the first address and the one after the last, not a size");
    }
    if (end > config.size_bytes) {
        throw InputError(
            "faults.region",
            concat("it ends at 0x", std::hex, end, ", and the memory at 0x", config.size_bytes),
            "count from 0, without memory.base_address");
    }
    return {start / format.word_bytes(), divide_rounding_up(end, format.word_bytes())};
}

double highest_acceleration(const FaultConfig& faults) {
    double highest = faults.acceleration;
    for (const AccelerationChange& change : faults.schedule)
        highest = std::max(highest, change.acceleration);
    return highest;
}

std::uint64_t period_in_picoseconds(double clock_hz) {
    if (!(clock_hz >= 1 && clock_hz <= 1e12)) {
        throw InputError("memory.clock", concat("a clock cannot run at ", clock_hz, " Hz"),
                         "use 1 Hz to 1 THz");
    }
    const double exact = 1e12 / clock_hz;
    if (std::abs(std::round(exact) - exact) > 0.005 * exact) {
        throw InputError("memory.clock",
                         concat("whole picoseconds miss its period of ", exact, " ps by over 0.5%"),
                         "use a slower clock, or one with a whole period");
    }
    return std::llround(exact);
}

unsigned checked_cycles(double cycles, unsigned least, const char* key) {
    if (!(cycles >= least && cycles <= longest_stage_cycles)) {
        throw InputError(key, concat("a stage cannot take ", cycles, " cycles"),
                         concat("it must take ", least, " to ", longest_stage_cycles));
    }
    return static_cast<unsigned>(cycles);
}

StageCycles stage_cycles(const MemoryConfig& config, const CodecCost& cost,
                         std::uint64_t period_ps) {
    const auto cycles_of = [&](double picoseconds) {
        return std::ceil(picoseconds / static_cast<double>(period_ps));
    };
    const double encoder_ps = std::round(cost.encoder.delay_ns * 1e3);
    const double decoder_ps = std::round(cost.decoder.delay_ns * 1e3);

    StageCycles cycles;
    cycles.pipelined = config.pipelined;
    cycles.read = checked_cycles(config.read_cycles, 1, "memory.read_cycles");
    cycles.write = checked_cycles(config.write_cycles, 1, "memory.write_cycles");
    cycles.encode =
        checked_cycles(config.encode_cycles ? *config.encode_cycles : cycles_of(encoder_ps), 0,
                       "ecc.encode_cycles");
    cycles.decode =
        checked_cycles(config.decode_cycles ? *config.decode_cycles : cycles_of(decoder_ps), 0,
                       "ecc.decode_cycles");
    cycles.second_pass =
        checked_cycles(config.second_pass_cycles.value_or(std::max(1U, cycles.decode)), 1,
                       "ecc.second_pass_cycles");

    cycles.merge = checked_cycles(config.merge_cycles, 0, "controller.merge_cycles");
    if (config.correction == Correction::on_error) {
        cycles.check = checked_cycles(config.check_cycles, 0, "controller.check_cycles");
        cycles.retry = checked_cycles(config.retry_cycles, 0, "controller.retry_cycles");
    }

    // Sets the array's cycles from its time. Returns those of a circuit that shares its last one.
    const auto share = [&](double seconds, const char* key, unsigned& array, const char* array_key,
                           double circuit_ps) {
        if (array != 1) throw InputError(key, concat(array_key, " is set too"), "keep one of them");
        const double array_ps = std::round(seconds * 1e12);
        array = checked_cycles(cycles_of(array_ps), 1, key);
        return cycles_of(array_ps + circuit_ps) - array;
    };
    if (const auto seconds = config.access_time_seconds) {
        const double rest =
            share(*seconds, "memory.access_time", cycles.read, "memory.read_cycles", decoder_ps);
        if (!config.decode_cycles) cycles.decode = static_cast<unsigned>(rest);
    }
    if (const auto seconds = config.write_time_seconds) {
        const double rest =
            share(*seconds, "memory.write_time", cycles.write, "memory.write_cycles", encoder_ps);
        if (!config.encode_cycles) cycles.encode = static_cast<unsigned>(rest);
    }
    return cycles;
}

std::uint64_t checked_scrub_period(double seconds, const MemoryPlan& plan) {
    const double cycles = std::round(seconds / plan.clock_period_seconds());
    const auto shortest = static_cast<double>(plan.shortest_scrub_period_cycles());
    if (!(cycles >= shortest)) {
        throw InputError(
            "scrub.period",
            concat(seconds, " s is shorter than the ", shortest * plan.clock_period_seconds(),
                   " s that one pass over ", plan.words_per_bank(), " words takes"),
            "lengthen scrub.period, or make memory.size smaller");
    }
    if (cycles >= 0x1p64) {
        throw InputError("scrub.period", concat(seconds, " s is more than 2^64 cycles"),
                         "shorten it, or use \"off\"");
    }
    return static_cast<std::uint64_t>(cycles);
}

void check_fit(std::uint64_t address, std::uint64_t length, std::uint64_t size_bytes) {
    if (address <= size_bytes && length <= size_bytes - address) return;
    throw InputError("memory.image",
                     concat("its ", length, " bytes", address == 0 ? "" : concat(" at ", address),
                            " do not fit the memory's ", size_bytes),
                     "make memory.size larger");
}

}  // namespace

CodePtr CodeChoice::resolve() const {
    return at_place("ecc.code", [&]() -> CodePtr {
        if (!code_ && name_.find(".toml") != std::string::npos) {
            throw InputError("", quote(name_) + " is a code file, which the memory does not read",
                             "pass it through load_code(), of mbusim::config");
        }
        if (!code_) return Catalogue::standard().find(name_);
        if (!*checked_) check_round_trip(*code_);
        *checked_ = true;
        return code_;
    });
}

MemoryPlan::MemoryPlan(const MemoryConfig& config)
    : format(config.code.resolve(), config.word_bits),
      words(word_count(config.size_bytes, format)),
      banks(banks_of(config, format)),
      geometry(code().grid().row_lengths(), words_per_bank() * format.codewords_per_word(),
               config.layout, config.interleave, config.codewords_per_row),
      strikes(config.faults),
      struck_words(words_in_region(config, format)),
      simulated_strikes_per_second(strikes_per_second_at(highest_acceleration(config.faults))),
      cost(code().cost(config.costs)),
      clock_period_ps(period_in_picoseconds(config.clock_hz)),
      cycles(stage_cycles(config, cost, clock_period_ps)),
      dmi_block_words(whole_words(config.dmi_block_bytes, format, "memory.dmi_block")) {
    if (config.scrub_period_seconds) {
        scrub_period_cycles = checked_scrub_period(*config.scrub_period_seconds, *this);
    }
    if (!std::isfinite(simulated_strikes_per_second)) {
        throw InputError("faults.acceleration", "the accelerated rate is infinite", "lower it");
    }
    check_fit(0, config.image.size(), config.size_bytes);
    for (const auto& [address, bytes] : config.image_segments) {
        check_fit(address, bytes.size(), config.size_bytes);
    }
    if (config.queue_depth == 0) {
        throw InputError("memory.queue_depth", "no request could be accepted", "use 1 or more");
    }
    if (config.write_buffer > most_buffer_entries) {
        throw InputError("controller.write_buffer",
                         concat(config.write_buffer, " entries are too many"),
                         concat("use 0 to ", most_buffer_entries));
    }
    if (config.counter_bits == 0 || config.counter_bits > 32) {
        throw InputError("controller.counter_bits",
                         concat("a counter cannot have ", config.counter_bits, " bits"),
                         "use 1 to 32");
    }
    for (const ChosenUpset& upset : config.upsets) cells_of(upset);
}

double MemoryPlan::strikes_per_second_at(double acceleration) const {
    const std::uint64_t cells = struck_words.size() * format.codewords_per_word() * code().n();
    return strikes.strikes_per_cell_second() * acceleration * static_cast<double>(cells);
}

std::uint64_t MemoryPlan::shortest_scrub_period_cycles() const {
    return words_per_bank() *
           std::max(cycles.read, cycles.pipelined ? 1 : cycles.check.value_or(cycles.decode));
}

std::vector<CellAddress> MemoryPlan::cells_of(const ChosenUpset& upset) const {
    if (upset.address >= size_bytes()) {
        throw InputError(
            "chosen upset", concat("the memory has no address 0x", std::hex, upset.address),
            concat("count from 0, without memory.base_address, and stay below ", size_bytes()));
    }
    if (upset.bit >= 8) {
        throw InputError("chosen upset", concat("a byte has no bit ", upset.bit), "use 0 to 7");
    }
    const auto bit = static_cast<unsigned>(upset.address % format.word_bytes() * 8 + upset.bit);
    const std::uint64_t codeword =
        upset.address / format.word_bytes() * format.codewords_per_word() + format.slot_of_bit(bit);
    std::vector<CellAddress> cells;
    for (const unsigned cell : upset.cells) {
        if (cell >= code().n()) {
            throw InputError("chosen upset", concat(code().name(), " has no cell ", cell),
                             concat("use 0 to ", code().n() - 1));
        }
        cells.push_back({codeword, cell});
    }
    return cells;
}

}  // namespace mbusim
