#pragma once

#include <cstdint>
#include <exception>
#include <memory>
#include <optional>
#include <vector>

#include "code_shadow.hpp"
#include "fetch_unit.hpp"
#include "image/firmware.hpp"
#include "isa.hpp"

struct uc_struct;

namespace mbusim::riscv {

/// Unicorn as a machine that runs unprivileged RV32IMAC code from the ROM and the SRAM. It knows
/// nothing of time, and takes no trap itself: it stops, with the faulting instruction undone.
class Engine {
public:
    class Client {
    public:
        virtual ~Client() = default;
        /// These come before and after the fetch of each instruction; false stops the engine there.
        virtual bool may_fetch(std::uint32_t pc) = 0;
        virtual bool may_execute(Instruction instruction) = 0;
        /// An aligned access outside the ROM; false is a bus error.
        virtual bool access(bool write, std::uint32_t address, unsigned bytes,
                            std::uint32_t& value) = 0;
        /// The same for a word of code.
        virtual bool fetch(std::uint32_t address, std::uint32_t& word) = 0;
    };

    struct Stop {
        std::uint32_t pc = 0;  ///< of the first instruction that did not complete
        Instruction instruction;
        std::optional<Trap> fault;  ///< nothing if the client asked to stop
    };

    Engine(const Firmware& firmware, Client& client);
    Engine(const Engine&) = delete;
    Engine& operator=(const Engine&) = delete;

    /// Throws what the client threw.
    Stop run(std::uint32_t pc);

    /// An aligned access as an instruction would make it, to the ROM too; false is a bus error.
    bool access(bool write, std::uint32_t address, unsigned bytes, std::uint32_t& value);

    std::uint32_t read_register(unsigned number) const;
    void write_register(unsigned number, std::uint32_t value);

private:
    struct Hooks;

    void map_bus(const Region& region);
    void shadow_sram();
    void forget_translations();
    void emulate(std::uint32_t pc);
    void before_instruction(std::uint32_t pc);
    bool fetch(std::uint32_t pc);
    bool fetch_from_sram(std::uint32_t pc);
    void before_access(bool write, std::uint32_t address, unsigned bytes, std::uint32_t value);
    std::uint32_t read_rom(std::uint32_t address) const;
    void raise(Cause cause, std::uint32_t value);
    void stop();

    MemoryMap map_;
    std::vector<std::uint8_t> rom_;
    Client& client_;
    std::optional<CodeShadow> shadow_;  ///< it slows every store, so only once it is needed
    std::unique_ptr<uc_struct, void (*)(uc_struct*)> unicorn_;
    FetchUnit fetch_unit_;

    Stop current_;
    bool stopping_ = false;
    bool retranslating_ = false;  ///< the current instruction is fetched, and Unicorn had another
    std::uint32_t loaded_ = 0;    ///< for the load that Unicorn is about to make
    std::exception_ptr thrown_;
};

}  // namespace mbusim::riscv
