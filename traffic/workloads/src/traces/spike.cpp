#include <mbusim/base/parsing.hpp>

#include "trace.hpp"

namespace mbusim {
namespace {

/// What a load reads, since the log does not say; 0 for one that is not known here, as a vector's.
std::uint32_t load_bytes(std::uint64_t instruction, bool is_rv64) {
    const auto bits = [&](unsigned first, unsigned count) {
        return static_cast<unsigned>(instruction >> first) & ((1U << count) - 1);
    };
    if (bits(0, 2) == 3) {
        const unsigned width = bits(12, 3);
        switch (bits(0, 7)) {
            case 0x03: return 1U << (width & 3);  // integers, signed or not
            case 0x2f: return 1U << width;        // atomics
            case 0x07: return width >= 1 && width <= 4 ? 1U << width : 0;  // floating point
            default: return 0;
        }
    }
    switch (bits(13, 3)) {
        case 1: return 8;  // c.fld
        case 2: return 4;  // c.lw
        case 3:            // c.ld or c.flw, and cm.pop
        case 5: return is_rv64 ? 8 : 4;
        case 4: return bits(0, 2) == 0 ? 1U << bits(10, 1) : 0;  // c.lbu, c.lh and c.lhu
        default: return 0;
    }
}

/// Calls `add(action, address)`, which gives a record, for a commit's fetch and then for each of
/// its accesses. Spike's other lines add nothing.
template <class Add>
void parse_commit(std::string_view line, Add&& add) {
    std::string_view privilege = take_word(line);
    if (same_word(privilege, "warning:")) return;
    // Older versions do not name the core. From core 1000 on, the number touches the word.
    if (same_word(privilege.substr(0, 4), "core")) {
        if (privilege.back() != ':') decimal_field(take_until(line, ':'), "core");
        privilege = take_word(line);
        // Disassembly, a symbol, an exception or a count of repeats.
        if (!privilege.empty() && (has_hex_prefix(privilege) || !is_digit(privilege[0]))) return;
    }
    if (privilege.size() != 1 || privilege[0] < '0' || privilege[0] > '3')
        throw InputError(
            "", quote(privilege) + " is no privilege level",
            "if this is the program's output, keep the two apart with spike's --log=FILE");

    const std::string_view pc = take_word(line);
    const std::uint64_t address = hex_field(pc, "pc");
    const std::string_view bracketed = take_word(line);
    if (bracketed.size() < 2 || bracketed.front() != '(' || bracketed.back() != ')')
        throw InputError("", "the instruction in brackets is missing", "");
    const std::uint64_t instruction =
        hex_field(bracketed.substr(1, bracketed.size() - 2), "instruction");
    add(TraceAction::fetch, address).size = instruction % 4 == 3 ? 4 : 2;

    // The registers that it wrote come first.
    std::string_view word = take_word(line);
    while (!word.empty() && !same_word(word, "mem")) word = take_word(line);
    while (!word.empty()) {
        if (!same_word(word, "mem")) throw InputError("", quote(word) + " is left over", "");
        TraceRecord& access = add(TraceAction::read, hex_field(take_word(line), "address"));
        word = take_word(line);
        if (has_hex_prefix(word)) {
            access.action = TraceAction::write;
            // Many versions print a byte below 0x10 with one digit.
            sized_data_field(word.size() == 3 ? concat('0', word.back()) : word, access);
            word = take_word(line);
        } else {
            constexpr std::size_t rv32_pc_letters = 10;
            access.size = load_bytes(instruction, pc.size() > rv32_pc_letters);
        }
    }
}

class SpikeReader final : public InstructionReader {
public:
    SpikeReader(const TraceFormat& format, LineReader& lines) : format_(format), lines_(lines) {}

private:
    bool read_instruction() override {
        std::string_view line;
        if (!next_line(lines_, line)) return false;
        format_.with_cure([&] {
            parse_commit(line, [this](TraceAction action, std::uint64_t address) -> TraceRecord& {
                return add(action, address);
            });
        });
        return true;
    }

    const TraceFormat& format_;
    LineReader& lines_;
};

/// Keeps only the last access, which is enough to recognise the format.
void parse_spike(std::string_view line, TraceRecord& record) {
    parse_commit(line, [&](TraceAction action, std::uint64_t address) -> TraceRecord& {
        record.action = action;
        record.address = address;
        return record;
    });
}

}  // namespace

TraceFormat spike_format() {
    TraceFormat format{"spike", "core 0: 3 0x10034 (0x00f72023) mem 0x20000 0xcafebabe",
                       parse_spike};
    format.open = [](const TraceFormat& spike, TraceFile& file) -> std::unique_ptr<TraceReader> {
        return std::make_unique<SpikeReader>(spike, file.lines());
    };
    format.empty_cure = "run spike with --log-commits, and with --log=FILE to save it";
    return format;
}

}  // namespace mbusim
