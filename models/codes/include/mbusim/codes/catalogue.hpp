#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include <mbusim/codes/code.hpp>

namespace mbusim {

/// Codes by name. A code is built when it is asked for, so keep the pointer that find() gives.
class Catalogue {
public:
    /// Every code that mbusim ships. It also finds the generated families at sizes that it does
    /// not list.
    static Catalogue standard();

    /// Throws InputError if the code's name is taken, but a generated code gives way.
    void add(CodePtr code);

    bool contains(std::string_view name) const;
    /// Throws InputError, with the nearest name, if there is no such code.
    CodePtr find(std::string_view name) const;
    /// In the order of adding.
    std::vector<std::string> names() const;

private:
    struct Entry {
        std::string name;
        std::function<CodePtr()> build;
        bool generated = false;
    };
    std::vector<Entry> entries_;
    bool generates_ = false;
};

}  // namespace mbusim
