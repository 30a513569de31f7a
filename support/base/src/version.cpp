#include <mbusim/base/version.hpp>

namespace mbusim {

const char* version() {
    return MBUSIM_VERSION;
}

}  // namespace mbusim
