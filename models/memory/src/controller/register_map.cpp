#include <mbusim/memory/register_map.hpp>

#include <sstream>

namespace mbusim {

const RegisterInfo* find_register(std::uint64_t offset) {
    for (const RegisterInfo& info : register_table) {
        const auto first = static_cast<std::uint64_t>(info.offset);
        if (offset % 4 == 0 && offset >= first && (offset - first) / 4 < info.words) return &info;
    }
    return nullptr;
}

std::string register_c_header() {
    std::ostringstream header;
    header
        << "/* Byte offsets of the control registers. Made by \"mbusim registers --header\". */\n"
           "#ifndef MBUSIM_REGISTERS_H\n#define MBUSIM_REGISTERS_H\n\n"
        << "#define MBUSIM_STATUS_UNCORRECTABLE " << status_uncorrectable << "u\n"
        << "#define MBUSIM_STATUS_CORRECTED " << status_corrected << "u\n";
    for (const RegisterInfo& info : register_table) {
        header << "\n/* " << info.meaning << (info.writable ? "" : " (read only)") << " */\n"
               << "#define MBUSIM_REG_" << info.name << " 0x" << std::hex
               << static_cast<std::uint32_t>(info.offset) << std::dec << "u\n";
        if (info.words > 1) {
            header << "#define MBUSIM_REG_" << info.name << "_WORDS " << info.words << "u\n";
        }
    }
    header << "\n#endif\n";
    return header.str();
}

}  // namespace mbusim
