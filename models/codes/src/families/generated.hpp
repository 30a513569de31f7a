// The families that have a code for any width: secded, bch<t>, rs<m> and ols<t>.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string_view>

#include <mbusim/codes/code.hpp>

namespace mbusim {

/// A name of one of those families, whether or not its size exists.
class GeneratedName {
public:
    static std::optional<GeneratedName> of(std::string_view name);

    bool exists() const;
    /// Throws InputError, with the nearest sizes, unless it exists.
    std::shared_ptr<Code> make() const;

private:
    struct Size {
        unsigned cells = 0;
        std::function<std::shared_ptr<Code>()> make;
    };

    std::vector<Size> sizes_for(unsigned data_bits) const;
    const char* rule() const;

    std::string family_;
    unsigned parameter_ = 0;
    unsigned cells_ = 0;
    unsigned data_bits_ = 0;
};

}  // namespace mbusim
