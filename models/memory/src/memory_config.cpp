#include <mbusim/memory/memory_config.hpp>

#include <mbusim/base/input_error.hpp>
#include <mbusim/codes/catalogue.hpp>
#include <mbusim/codes/self_check.hpp>

namespace mbusim {

CodePtr CodeChoice::resolve() const {
    try {
        if (!code_ && name_.find(".toml") != std::string::npos) {
            throw InputError("", quote(name_) + " is a code file, which the memory does not read",
                             "pass it through load_code(), of mbusim::config");
        }
        if (!code_) return Catalogue::standard().find(name_);
        check_round_trip(*code_);
        return code_;
    } catch (const InputError& error) {
        throw error.within("ecc.code");
    }
}

}  // namespace mbusim
