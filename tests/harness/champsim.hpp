#pragma once

#include <array>
#include <cstdint>
#include <string>

namespace mbusim::test {

/// One instruction of a ChampSim trace: a taken branch that names two registers.
inline std::string champsim_record(std::array<std::uint64_t, 4> loads,
                                   std::array<std::uint64_t, 2> stores = {}) {
    const std::array<std::uint64_t, 8> fields{0x401a2c, 0x0600001a0101, stores[0], stores[1],
                                              loads[0], loads[1],       loads[2],  loads[3]};
    return {reinterpret_cast<const char*>(fields.data()), sizeof fields};
}

}  // namespace mbusim::test
