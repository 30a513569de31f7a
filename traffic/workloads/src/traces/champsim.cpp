#include <array>
#include <cstddef>
#include <cstring>

#include "trace.hpp"

namespace mbusim {
namespace {

/// ChampSim's input_instr, as a little-endian machine lays it out. An address of 0 is no access.
struct ChampSimRecord {
    bool has_valid_flags() const { return is_branch <= 1 && branch_taken <= 1; }

    std::uint64_t ip;
    std::uint8_t is_branch;
    std::uint8_t branch_taken;
    std::array<std::uint8_t, 6> registers;
    std::array<std::uint64_t, 2> stores;
    std::array<std::uint64_t, 4> loads;
};
static_assert(sizeof(ChampSimRecord) == 64 && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);

/// The format has no header. No text has two bytes below 2 side by side, and few other files have
/// them every 64 bytes, after an address that a program could have.
bool starts_as_champsim(std::string_view bytes) {
    constexpr std::size_t telling_bytes = offsetof(ChampSimRecord, registers);
    // A fault further in is better reported with its record's number.
    bytes = bytes.substr(0, 4 * sizeof(ChampSimRecord));
    for (std::size_t at = 0; at + telling_bytes <= bytes.size(); at += sizeof(ChampSimRecord)) {
        ChampSimRecord record{};
        std::memcpy(&record, &bytes[at], telling_bytes);
        const std::uint64_t top = record.ip >> 48;
        if (!record.has_valid_flags() || record.ip == 0 || (top != 0 && top != 0xffff))
            return false;
    }
    return bytes.size() >= telling_bytes;
}

class ChampSimReader final : public InstructionReader {
public:
    explicit ChampSimReader(TraceFile& file) : file_(file) {}

private:
    bool read_instruction() override {
        ChampSimRecord record{};
        if (!file_.next_record(&record, sizeof record)) return false;
        if (!record.has_valid_flags()) {
            throw InputError("", "its branch flags are neither 0 nor 1",
                             "give a trace of ChampSim's usual 64-byte records, not CloudSuite's");
        }
        add(TraceAction::fetch, record.ip);
        for (const std::uint64_t address : record.loads) {
            if (address != 0) add(TraceAction::read, address);
        }
        for (const std::uint64_t address : record.stores) {
            if (address != 0) add(TraceAction::write, address);
        }
        return true;
    }

    TraceFile& file_;
};

}  // namespace

TraceFormat champsim_format() {
    TraceFormat format{"champsim"};
    format.starts_so = starts_as_champsim;
    format.fit = [](const TraceFormat&, std::string_view) { return FormatFit{0, 1}; };
    format.open = [](const TraceFormat&, TraceFile& file) -> std::unique_ptr<TraceReader> {
        return std::make_unique<ChampSimReader>(file);
    };
    return format;
}

}  // namespace mbusim
