#include "engine.hpp"

#include <unicorn/unicorn.h>

#include <cstring>
#include <stdexcept>
#include <string>
#include <utility>

#include "image/memory_map.hpp"

namespace mbusim::riscv {
namespace {

void check_unicorn(uc_err error) {
    if (error != UC_ERR_OK) throw std::runtime_error(std::string("Unicorn: ") + uc_strerror(error));
}

uc_engine* open_unicorn() {
    uc_engine* unicorn = nullptr;
    check_unicorn(uc_open(UC_ARCH_RISCV, UC_MODE_RISCV32, &unicorn));
    return unicorn;
}

}  // namespace

/// What Unicorn calls.
struct Engine::Hooks {
    /// An exception cannot pass through translated code, so it waits until run() is back. Unicorn
    /// may also call on for a moment after it was told to stop.
    template <class Action>
    static void guarded(void* self, Action action) {
        Engine& engine = *static_cast<Engine*>(self);
        if (engine.stopping_) return;
        try {
            action(engine);
        } catch (const std::exception&) {
            engine.thrown_ = std::current_exception();
            engine.stop();
        }
    }

    static void instruction(uc_engine*, std::uint64_t pc, std::uint32_t /*bytes*/, void* self) {
        guarded(self,
                [&](Engine& engine) { engine.before_instruction(static_cast<std::uint32_t>(pc)); });
    }

    static void memory(uc_engine*, uc_mem_type type, std::uint64_t address, int bytes,
                       std::int64_t /*value*/, void* self) {
        guarded(self, [&](Engine& engine) {
            engine.before_access(type == UC_MEM_WRITE, static_cast<std::uint32_t>(address), bytes);
        });
    }

    static std::uint64_t read(uc_engine*, std::uint64_t /*offset*/, unsigned /*bytes*/,
                              void* self) {
        std::uint32_t value = 0;
        guarded(self, [&](Engine& engine) { value = engine.access(false, 0); });
        return value;
    }

    static void write(uc_engine*, std::uint64_t /*offset*/, unsigned /*bytes*/, std::uint64_t value,
                      void* self) {
        guarded(self,
                [&](Engine& engine) { engine.access(true, static_cast<std::uint32_t>(value)); });
    }

    /// Every other exception is caught before Unicorn could raise it.
    static void exception(uc_engine*, std::uint32_t /*number*/, void* self) {
        guarded(self, [](Engine& engine) {
            engine.raise(Cause::illegal_instruction, engine.current_.instruction.bits);
        });
    }
};

Engine::Engine(const std::vector<std::uint8_t>& rom, Client& client)
    : rom_(rom),
      client_(client),
      unicorn_(open_unicorn(), [](uc_engine* open) { uc_close(open); }) {
    uc_engine* const unicorn = unicorn_.get();
    check_unicorn(uc_ctl_set_cpu_model(unicorn, UC_CPU_RISCV32_SIFIVE_E31));  // RV32IMAC
    check_unicorn(
        uc_mem_map(unicorn, rom_region.base, rom_region.bytes, UC_PROT_READ | UC_PROT_EXEC));
    check_unicorn(uc_mem_write(unicorn, rom_region.base, rom.data(), rom.size()));
    rom_.resize(rom.size() + sizeof(std::uint32_t));  // so that any instruction is one copy

    const Region below{0, rom_region.base};
    const Region above{rom_region.end(), (std::uint64_t{1} << 32) - rom_region.end()};
    for (const Region& bus : {below, above}) {
        check_unicorn(
            uc_mmio_map(unicorn, bus.base, bus.bytes, Hooks::read, this, Hooks::write, this));
    }
    const auto hook = [&](int type, auto* callback) {
        uc_hook handle = 0;
        // A range that ends before it starts stands for every address.
        check_unicorn(
            uc_hook_add(unicorn, &handle, type, reinterpret_cast<void*>(callback), this, 1, 0));
    };
    hook(UC_HOOK_CODE, Hooks::instruction);
    hook(UC_HOOK_MEM_READ | UC_HOOK_MEM_WRITE, Hooks::memory);
    hook(UC_HOOK_INTR, Hooks::exception);
}

Engine::Stop Engine::run(std::uint32_t pc) {
    stopping_ = false;
    current_ = {};
    if (rom_region.holds(pc)) {
        constexpr std::uint64_t never_reached = rom_region.base + 1;
        const uc_err error = uc_emu_start(unicorn_.get(), pc, never_reached, 0, 0);
        if (thrown_) std::rethrow_exception(std::exchange(thrown_, nullptr));
        if (stopping_) return current_;
        if (error != UC_ERR_FETCH_PROT) check_unicorn(error);
        check_unicorn(uc_reg_read(unicorn_.get(), UC_RISCV_REG_PC, &pc));
    }
    return {pc, {}, Trap{Cause::instruction_access_fault, pc, pc}};
}

void Engine::before_instruction(std::uint32_t pc) {
    std::uint32_t word = 0;
    const std::uint64_t offset = pc - rom_region.base;
    if (offset <= rom_.size() - sizeof word) std::memcpy(&word, &rom_[offset], sizeof word);
    current_.pc = pc;
    current_.instruction = Instruction::at_start_of(word);
    if (!client_.may_execute(current_.instruction)) return stop();
    // Unicorn 2.1 calls a misaligned atomic an exception of its own, before any memory hook, and
    // an sc.w that fails never reaches one.
    if (current_.instruction.is_atomic()) {
        const std::uint32_t address = read_register(current_.instruction.rs1());
        if (address % 4 != 0) before_access(/*write=*/false, address, 4);
    }
}

/// Only here is an access seen whole: Unicorn would split a misaligned one for the bus.
void Engine::before_access(bool write, std::uint32_t address, unsigned bytes) {
    access_address_ = address;
    access_bytes_ = bytes;
    const bool stores = write || current_.instruction.is_atomic_store();
    if ((address & (bytes - 1)) != 0) {
        raise(stores ? Cause::misaligned_store : Cause::misaligned_load, address);
    } else if (stores && rom_region.holds(address)) {
        raise(Cause::store_access_fault, address);
    }
}

std::uint32_t Engine::access(bool write, std::uint32_t value) {
    if (!client_.access(write, access_address_, access_bytes_, value)) {
        const bool stores = write || current_.instruction.is_atomic_store();
        raise(stores ? Cause::store_access_fault : Cause::load_access_fault, access_address_);
    }
    return value;
}

void Engine::raise(Cause cause, std::uint32_t value) {
    current_.fault = Trap{cause, current_.pc, value};
    stop();
}

void Engine::stop() {
    stopping_ = true;
    uc_emu_stop(unicorn_.get());
}

std::uint32_t Engine::read_register(unsigned number) const {
    std::uint32_t value = 0;
    check_unicorn(uc_reg_read(unicorn_.get(), UC_RISCV_REG_X0 + static_cast<int>(number), &value));
    return value;
}

void Engine::write_register(unsigned number, std::uint32_t value) {
    if (number == 0) return;
    check_unicorn(uc_reg_write(unicorn_.get(), UC_RISCV_REG_X0 + static_cast<int>(number), &value));
}

}  // namespace mbusim::riscv
