#pragma once

#include <cstdint>
#include <exception>
#include <memory>
#include <optional>
#include <vector>

#include "isa.hpp"

struct uc_struct;

namespace mbusim::riscv {

/// Unicorn as a machine that runs unprivileged RV32IMAC code from the ROM. It knows nothing of
/// time, and takes no trap itself: it stops, with the faulting instruction undone.
class Engine {
public:
    class Client {
    public:
        virtual ~Client() = default;
        /// Comes before each instruction; false stops the engine there.
        virtual bool may_execute(Instruction instruction) = 0;
        /// An aligned access outside the ROM; false is a bus error.
        virtual bool access(bool write, std::uint32_t address, unsigned bytes,
                            std::uint32_t& value) = 0;
    };

    struct Stop {
        std::uint32_t pc = 0;  ///< of the first instruction that did not complete
        Instruction instruction;
        std::optional<Trap> fault;  ///< nothing if the client asked to stop
    };

    Engine(const std::vector<std::uint8_t>& rom, Client& client);
    Engine(const Engine&) = delete;
    Engine& operator=(const Engine&) = delete;

    /// Throws what the client threw.
    Stop run(std::uint32_t pc);

    std::uint32_t read_register(unsigned number) const;
    void write_register(unsigned number, std::uint32_t value);

private:
    struct Hooks;

    void before_instruction(std::uint32_t pc);
    void before_access(bool write, std::uint32_t address, unsigned bytes);
    std::uint32_t access(bool write, std::uint32_t value);
    void raise(Cause cause, std::uint32_t value);
    void stop();

    std::vector<std::uint8_t> rom_;
    Client& client_;
    std::unique_ptr<uc_struct, void (*)(uc_struct*)> unicorn_;

    Stop current_;
    bool stopping_ = false;
    std::uint32_t access_address_ = 0;
    unsigned access_bytes_ = 0;
    std::exception_ptr thrown_;
};

}  // namespace mbusim::riscv
