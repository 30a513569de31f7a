#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "engine.hpp"

namespace mbusim::riscv {

/// Gets what the firmware prints, byte by byte.
struct Console {
    std::function<void(char)> output;
    std::function<void(char)> log;
};

/// The console, the clock and the exit of Arm's "Semihosting for AArch32 and AArch64", which RISC-V
/// has adopted. Firmware reaches no file or command of the host: those calls fail.
///
/// It reads the firmware's buffers as the core would, so that an uncorrectable word there is a
/// trap, and not wrong output.
class Semihosting {
public:
    struct Result {
        std::optional<Trap> trap;
        std::optional<std::int32_t> exit_status;
    };

    Semihosting(Engine& engine, const Region& sram, Console console)
        : engine_(engine), sram_(sram), console_(std::move(console)) {}

    /// Executes the ebreak at `pc`. A call takes its operation from a0 and its argument from a1,
    /// and answers in a0.
    Result call(std::uint32_t pc, std::uint64_t picoseconds) {
        constexpr unsigned a0 = 10;
        constexpr unsigned a1 = 11;
        fault_.reset();
        if (read(pc - 4) != Instruction::before_semihosting ||
            read(pc + 4) != Instruction::after_semihosting) {
            if (!fault_ || !sram_.holds(fault_->value))
                return {Trap{Cause::breakpoint, pc, pc}, std::nullopt};
            return {Trap{Cause::instruction_access_fault, pc, fault_->value}, std::nullopt};
        }
        const std::uint32_t answer =
            serve(engine_.read_register(a0), engine_.read_register(a1), picoseconds);
        if (fault_) return {Trap{fault_->cause, pc, fault_->value}, std::nullopt};
        engine_.write_register(a0, answer);
        return {std::nullopt, exit_status_};
    }

private:
    enum Operation : std::uint32_t {
        sys_open = 0x01,
        sys_close = 0x02,
        sys_writec = 0x03,
        sys_write0 = 0x04,
        sys_write = 0x05,
        sys_read = 0x06,
        sys_iserror = 0x08,
        sys_istty = 0x09,
        sys_seek = 0x0a,
        sys_flen = 0x0c,
        sys_clock = 0x10,
        sys_time = 0x11,
        sys_errno = 0x13,
        sys_get_cmdline = 0x15,
        sys_exit = 0x18,
        sys_exit_extended = 0x20,
        sys_elapsed = 0x30,
        sys_tickfreq = 0x31,
    };
    enum Handle : std::uint32_t { input = 1, output, log, features_file };

    static constexpr std::uint32_t failure = UINT32_MAX;
    /// The extended exit, and a standard error of its own.
    static constexpr std::string_view features = "SHFB\x03";

    std::uint32_t serve(std::uint32_t operation, std::uint32_t argument,
                        std::uint64_t picoseconds) {
        constexpr std::uint32_t no_such_file = 2;
        // C libraries return the ticks from clock() as they are, and there count microseconds.
        constexpr std::uint32_t ticks_per_second = 1'000'000;
        const std::uint64_t ticks = picoseconds / 1'000'000;
        const auto field = [&](unsigned number) { return read(argument + 4 * number); };
        const auto fields = [&] { return Fields{field(0), field(1), field(2)}; };
        switch (operation) {
            case sys_open: return open(fields());
            case sys_close: return 0;
            case sys_writec: return print({output, argument, 1});
            case sys_write0: return print({output, argument, failure}, /*up_to_zero=*/true);
            case sys_write: return print(fields());
            case sys_read: return read_file(fields());
            case sys_iserror: return field(0) >> 31;
            case sys_istty: return field(0) != features_file ? 1 : 0;
            case sys_seek:
                if (field(0) != features_file) return failure;
                features_read_ = field(1);
                return 0;
            case sys_flen: return field(0) == features_file ? features.size() : 0;
            case sys_clock: return static_cast<std::uint32_t>(100 * ticks / ticks_per_second);
            case sys_time: return static_cast<std::uint32_t>(ticks / ticks_per_second);
            case sys_errno: return no_such_file;
            case sys_get_cmdline:  // which is empty
                write(field(0), 1, 0);
                return write(argument + 4, 4, 0);
            case sys_exit: return exit(argument, 0);
            case sys_exit_extended: {
                const std::uint32_t reason = field(0);
                return exit(reason, field(1));
            }
            case sys_elapsed:
                write(argument, 4, static_cast<std::uint32_t>(ticks));
                return write(argument + 4, 4, static_cast<std::uint32_t>(ticks >> 32));
            case sys_tickfreq: return ticks_per_second;
            default: return failure;
        }
    }

    using Fields = std::array<std::uint32_t, 3>;

    std::uint32_t open(const Fields& fields) {
        constexpr std::uint32_t longest_name = 32;
        constexpr std::uint32_t modes_a_stream = 4;  // "r", "w" and "a", each in four spellings
        const auto [address, mode, length] = fields;
        std::string name;
        for (std::uint32_t at = 0; at < std::min(length, longest_name); ++at)
            name += static_cast<char>(read(address + at, 1));
        if (name == ":tt" && mode / modes_a_stream <= log - input)
            return input + mode / modes_a_stream;
        if (name != ":semihosting-features") return failure;
        features_read_ = 0;
        return features_file;
    }

    // Each of these two gives the bytes that it did not move.

    std::uint32_t print(const Fields& fields, bool up_to_zero = false) {
        auto [handle, address, length] = fields;
        if (handle != output && handle != log) return length;
        for (; length != 0; --length) {
            const auto byte = static_cast<char>(read(address++, 1));
            if (fault_ || (up_to_zero && byte == 0)) break;
            (handle == output ? console_.output : console_.log)(byte);
        }
        return 0;
    }

    std::uint32_t read_file(const Fields& fields) {
        auto [handle, address, length] = fields;
        for (; handle == features_file && length != 0 && features_read_ < features.size(); --length)
            write(address++, 1, features[features_read_++]);
        return length;
    }

    std::uint32_t exit(std::uint32_t reason, std::uint32_t status) {
        constexpr std::uint32_t application_exit = 0x20026;
        const bool is_orderly = reason == application_exit || status != 0;
        if (!fault_) exit_status_ = is_orderly ? static_cast<std::int32_t>(status) : 1;
        return 0;
    }

    // After a fault, these two do nothing.

    std::uint32_t read(std::uint32_t address, unsigned bytes = 4) {
        if (address % bytes != 0) {  // compressed code need not align the call
            const std::uint32_t low = read(address, bytes / 2);
            return low | read(address + bytes / 2, bytes / 2) << 4 * bytes;
        }
        std::uint32_t value = 0;
        if (!fault_ && !engine_.access(/*write=*/false, address, bytes, value))
            fault_ = {Cause::load_access_fault, 0, address};
        return fault_ ? 0 : value;
    }

    std::uint32_t write(std::uint32_t address, unsigned bytes, std::uint32_t value) {
        if (!fault_ && !engine_.access(/*write=*/true, address, bytes, value))
            fault_ = {Cause::store_access_fault, 0, address};
        return 0;
    }

    Engine& engine_;
    Region sram_;
    Console console_;
    std::uint32_t features_read_ = 0;
    std::optional<Trap> fault_;
    std::optional<std::int32_t> exit_status_;
};

}  // namespace mbusim::riscv
