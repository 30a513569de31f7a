#pragma once

// Statements that compile and link only while a released name can be used as it was. A function
// may gain a default argument, a method may move to a base class, and a type may become an alias.

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <initializer_list>
#include <type_traits>
#include <utility>
#include <vector>

namespace mbusim::release {

inline void (*volatile linked)() = nullptr;

/// Compiles `use` with these arguments and hands it to the linker. Nothing runs it.
template <class Use, class Result, class... Arguments>
bool usable(Use /*use*/, Result (* /*signature*/)(Arguments...)) {
    Result (*call)(Use&, Arguments...) = [](Use& use, Arguments... arguments) -> Result {
        return static_cast<Result>(use(static_cast<Arguments&&>(arguments)...));
    };
    linked = reinterpret_cast<void (*)()>(call);
    return true;
}

template <class Signature>
constexpr Signature* signature = nullptr;

template <class Enum>
constexpr bool count_up(std::initializer_list<Enum> values) {
    int expected = 0;
    for (const Enum value : values) {
        if (static_cast<int>(value) != expected++) return false;
    }
    return true;
}

/// The aggregates whose released members no longer come first and in their order, so that braces
/// would give a value to another member.
inline std::vector<const char*> reordered_aggregates;

template <class... Members>
bool check_order(const char* aggregate, const void* start, const Members&... members) {
    auto end = reinterpret_cast<std::uintptr_t>(start);
    const auto comes_next = [&](const void* member, std::size_t size, std::size_t alignment) {
        const auto address = reinterpret_cast<std::uintptr_t>(member);
        return address - std::exchange(end, address + size) < alignment;
    };
    // NOLINTNEXTLINE(bugprone-sizeof-expression): a member may be a pointer
    const bool in_order = (comes_next(&members, sizeof(Members), alignof(Members)) && ...);
    if (!in_order) reordered_aggregates.push_back(aggregate);
    return in_order;
}

/// Room for a T that is never constructed, since not every one has a default.
template <class T>
union Unbuilt {
    Unbuilt() {}
    ~Unbuilt() {}
    T value;
};

}  // namespace mbusim::release

using namespace mbusim;
using namespace mbusim::release;
namespace fs = std::filesystem;

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names and types
#define JOINED(left, right) left##right
#define NAMED_BY(line) JOINED(kept_at_line_, line)
#define KEPT [[maybe_unused]] static const bool NAMED_BY(__LINE__)
#define PASSED static_cast<decltype(given)&&>(given)...

#define TYPE(name) KEPT = std::is_pointer_v<name*>
#define CONSTANT(name) KEPT = std::is_const_v<std::remove_reference_t<decltype(name)>>
#define FUNCTION(name, ...)                                                       \
    KEPT = usable([](auto&&... given) -> decltype(auto) { return name(PASSED); }, \
                  signature<__VA_ARGS__>)
#define METHOD(name, ...)                                                                      \
    KEPT = usable([](auto& it, auto&&... given) -> decltype(auto) { return it.name(PASSED); }, \
                  signature<__VA_ARGS__>)
#define CONSTRUCTOR(name, arguments) \
    KEPT = usable([](auto&&... given) { return name(PASSED); }, signature<void arguments>)
#define MEMBERS(name, ...) \
    KEPT = usable([](name& it) { [](auto&...) {}(__VA_ARGS__); }, signature<void(name&)>)
#define AGGREGATE(name, ...)                                         \
    static_assert(std::is_aggregate_v<name>);                        \
    KEPT = [] {                                                      \
        const Unbuilt<name> room;                                    \
        const name& it = room.value;                                 \
        static_assert(std::is_class_v<decltype(name{__VA_ARGS__})>); \
        return check_order(#name, &it, __VA_ARGS__);                 \
    }()
// NOLINTEND(bugprone-macro-parentheses)
