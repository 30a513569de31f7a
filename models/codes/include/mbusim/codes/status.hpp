#pragma once

#include <cstdint>

namespace mbusim {

/// What a decoder says of a codeword, from best to worst. It can be wrong.
enum class Status : std::uint8_t {
    clean,          ///< every syndrome is zero
    corrected,      ///< it saw an error and believes its data
    uncorrectable,  ///< it saw an error and does not
};

constexpr const char* to_string(Status status) {
    switch (status) {
        case Status::clean: return "clean";
        case Status::corrected: return "corrected";
        case Status::uncorrectable: break;
    }
    return "uncorrectable";
}

}  // namespace mbusim
