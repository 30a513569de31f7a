#pragma once

#include <array>
#include <cstdint>
#include <string>

namespace mbusim {

/// Offsets of the control registers. Those below 0x400 are as in AMD's BRAM controller.
enum class Register : std::uint32_t {
    status = 0x000,
    interrupt_enable = 0x004,
    checking = 0x008,
    corrected_count = 0x00c,
    corrected_data = 0x100,
    corrected_check = 0x180,
    corrected_address = 0x1c0,
    uncorrectable_data = 0x200,
    uncorrectable_check = 0x280,
    uncorrectable_address = 0x2c0,
    inject_data = 0x300,
    inject_check = 0x380,
    uncorrectable_count = 0x400,
    scrub_enable = 0x404,
    scrub_period = 0x408,
    scrub_position = 0x410,
    scrub_passes = 0x414,
    scrub_corrected = 0x418,
    scrub_uncorrectable = 0x41c,
    inject_hold = 0x420,
    word_bytes = 0x424,
};

/// How much address space to give the registers.
constexpr std::uint32_t register_space_bytes = 0x800;

/// The bits of `status` and `interrupt_enable`.
constexpr std::uint32_t status_uncorrectable = 1;
constexpr std::uint32_t status_corrected = 2;

struct RegisterInfo {
    Register offset;
    const char* name;
    unsigned words;  ///< of 32 bits; a wide value starts with its lowest
    bool writable;
    const char* meaning;
};

/// The one table behind the model's decoding, the manual and the firmware's header.
inline constexpr std::array<RegisterInfo, 21> register_table{{
    {Register::status, "STATUS", 1, true,
     "bit 0: uncorrectable error; bit 1: corrected error; write 1 to clear"},
    {Register::interrupt_enable, "INTERRUPT_ENABLE", 1, true,
     "the same bits; irq is the level of STATUS AND this"},
    {Register::checking, "CHECKING", 1, true, "bit 0: the decoder is on; set at reset"},
    {Register::corrected_count, "CORRECTED_COUNT", 1, true, "words corrected; saturates"},
    {Register::corrected_data, "CORRECTED_DATA", 32, false,
     "data cells of the first corrected word, as stored"},
    {Register::corrected_check, "CORRECTED_CHECK", 16, false, "its check cells"},
    {Register::corrected_address, "CORRECTED_ADDRESS", 2, false,
     "its address, with memory.base_address added"},
    {Register::uncorrectable_data, "UNCORRECTABLE_DATA", 32, false,
     "data cells of the first uncorrectable word, as stored"},
    {Register::uncorrectable_check, "UNCORRECTABLE_CHECK", 16, false, "its check cells"},
    {Register::uncorrectable_address, "UNCORRECTABLE_ADDRESS", 2, false,
     "its address, with memory.base_address added"},
    {Register::inject_data, "INJECT_DATA", 32, true,
     "data cells to flip in the next write; then cleared"},
    {Register::inject_check, "INJECT_CHECK", 32, true,
     "check cells to flip in the next write; then cleared"},
    {Register::uncorrectable_count, "UNCORRECTABLE_COUNT", 1, true,
     "uncorrectable words met; saturates"},
    {Register::scrub_enable, "SCRUB_ENABLE", 1, true,
     "bit 0: the scrubber runs; set at reset if scrub.period is"},
    {Register::scrub_period, "SCRUB_PERIOD", 2, true,
     "clock cycles for one pass; scrub.period at reset"},
    {Register::scrub_position, "SCRUB_POSITION", 1, false,
     "byte offset of the word that the scrubber visits next"},
    {Register::scrub_passes, "SCRUB_PASSES", 1, false, "passes completed; saturates"},
    {Register::scrub_corrected, "SCRUB_CORRECTED", 1, true,
     "words that the scrubber corrected; saturates"},
    {Register::scrub_uncorrectable, "SCRUB_UNCORRECTABLE", 1, true,
     "uncorrectable words that it met, again on every pass; saturates"},
    {Register::inject_hold, "INJECT_HOLD", 1, true,
     "bit 0: INJECT_DATA and INJECT_CHECK are not cleared, and act on every write"},
    {Register::word_bytes, "WORD_BYTES", 1, false, "data bytes in a word"},
}};

/// The register that has a word at this byte offset, or null.
const RegisterInfo* find_register(std::uint64_t offset);

/// The table as a C header for firmware.
std::string register_c_header();

}  // namespace mbusim
