#include "engine.hpp"

#include <unicorn/unicorn.h>

#include <algorithm>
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
                       std::int64_t value, void* self) {
        guarded(self, [&](Engine& engine) {
            engine.before_access(type == UC_MEM_WRITE, static_cast<std::uint32_t>(address), bytes,
                                 static_cast<std::uint32_t>(value));
        });
    }

    // memory() has made the access by the time that Unicorn comes to the bus.
    static std::uint64_t read(uc_engine*, std::uint64_t /*offset*/, unsigned /*bytes*/,
                              void* self) {
        return static_cast<Engine*>(self)->loaded_;
    }
    static void write(uc_engine*, std::uint64_t /*offset*/, unsigned /*bytes*/,
                      std::uint64_t /*value*/, void* /*self*/) {}

    /// Every other exception is caught before Unicorn could raise it.
    static void exception(uc_engine*, std::uint32_t /*number*/, void* self) {
        guarded(self, [](Engine& engine) {
            engine.raise(Cause::illegal_instruction, engine.current_.instruction.bits);
        });
    }
};

Engine::Engine(const Firmware& firmware, Client& client)
    : map_(firmware.map),
      rom_(firmware.rom),
      client_(client),
      unicorn_(open_unicorn(), [](uc_engine* open) { uc_close(open); }) {
    uc_engine* const unicorn = unicorn_.get();
    check_unicorn(uc_ctl_set_cpu_model(unicorn, UC_CPU_RISCV32_SIFIVE_E31));  // RV32IMAC
    check_unicorn(uc_mem_map(unicorn, map_.rom.base, map_.rom.bytes, UC_PROT_READ | UC_PROT_EXEC));
    check_unicorn(uc_mem_write(unicorn, map_.rom.base, rom_.data(), rom_.size()));
    rom_.resize(rom_.size() + sizeof(std::uint32_t));  // so that any word is one copy

    const Region sram = CodeShadow::pages_of(map_.sram);
    const auto& [low, high] =
        sram.base < map_.rom.base ? std::pair{sram, map_.rom} : std::pair{map_.rom, sram};
    map_bus({0, low.base});
    map_bus({low.end(), high.base - low.end()});
    map_bus({high.end(), address_space.end() - high.end()});
    map_bus(sram);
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

void Engine::map_bus(const Region& region) {
    if (region.bytes == 0) return;
    check_unicorn(uc_mmio_map(unicorn_.get(), region.base, region.bytes, Hooks::read, this,
                              Hooks::write, this));
}

void Engine::shadow_sram() {
    const Region& pages = shadow_.emplace(map_.sram).pages();
    check_unicorn(uc_mem_unmap(unicorn_.get(), pages.base, pages.bytes));
    check_unicorn(
        uc_mem_map_ptr(unicorn_.get(), pages.base, pages.bytes, UC_PROT_ALL, shadow_->bytes()));
}

Engine::Stop Engine::run(std::uint32_t pc) {
    const auto no_code_at = [](std::uint32_t address) {
        return Stop{address, {}, Trap{Cause::instruction_access_fault, address, address}};
    };
    fetch_unit_.flush();
    for (;; pc = current_.pc) {
        if (!map_.holds_code_at(pc)) return no_code_at(pc);
        if (map_.sram.holds(pc) && !shadow_) shadow_sram();
        const bool could_run_sram = shadow_.has_value();
        emulate(pc);
        if (retranslating_) {
            forget_translations();
        } else if (stopping_) {
            return current_;
        } else if (could_run_sram || !map_.sram.holds(current_.pc)) {
            return no_code_at(current_.pc);
        }
    }
}

/// Those of the current instruction. Unicorn takes a block that ends in an illegal instruction to
/// end up to four bytes before that, so the range starts earlier.
void Engine::forget_translations() {
    const std::uint64_t pc = current_.pc;
    const std::uint64_t first = pc - std::min<std::uint64_t>(8, pc - map_.sram.base);
    check_unicorn(uc_ctl_remove_cache(unicorn_.get(), first, pc + current_.instruction.bytes()));
}

/// Runs until a hook stops it, or until it comes to an address where Unicorn has no code.
void Engine::emulate(std::uint32_t pc) {
    constexpr std::uint64_t never_reached = 1;
    stopping_ = false;
    current_.fault.reset();
    const uc_err error = uc_emu_start(unicorn_.get(), pc, never_reached, 0, 0);
    if (thrown_) std::rethrow_exception(std::exchange(thrown_, nullptr));
    if (stopping_) return;
    if (error != UC_ERR_FETCH_PROT) check_unicorn(error);
    check_unicorn(uc_reg_read(unicorn_.get(), UC_RISCV_REG_PC, &current_.pc));
}

void Engine::before_instruction(std::uint32_t pc) {
    if (!std::exchange(retranslating_, false)) {
        current_.pc = pc;
        current_.instruction = {};
        if (!client_.may_fetch(pc) || !fetch(pc) || !client_.may_execute(current_.instruction))
            return stop();
        retranslating_ = shadow_ && shadow_->put_instruction(pc, current_.instruction);
        if (retranslating_) return stop();
    }
    // Unicorn 2.1 calls a misaligned atomic an exception of its own, before any memory hook, and
    // an sc.w that fails never reaches one.
    if (current_.instruction.is_atomic()) {
        const std::uint32_t address = read_register(current_.instruction.rs1());
        if (address % 4 != 0) before_access(/*write=*/false, address, 4, 0);
    }
}

/// False if it faults.
inline bool Engine::fetch(std::uint32_t pc) {
    if (!map_.rom.holds(pc)) return fetch_from_sram(pc);
    fetch_unit_.flush();
    current_.instruction = Instruction::at_start_of(read_rom(pc));
    return true;
}

/// Kept apart, so that code in the ROM does not pay for it.
[[gnu::noinline]] bool Engine::fetch_from_sram(std::uint32_t pc) {
    const auto [instruction, faulting_address] =
        fetch_unit_.fetch(pc, [this](std::uint32_t address, std::uint32_t& word) {
            return map_.sram.holds(address) && client_.fetch(address, word);
        });
    current_.instruction = instruction;
    if (faulting_address) current_.fault = {Cause::instruction_access_fault, pc, *faulting_address};
    return !faulting_address;
}

/// Only here is an access seen whole: Unicorn would split a misaligned one for the bus.
void Engine::before_access(bool write, std::uint32_t address, unsigned bytes, std::uint32_t value) {
    const bool stores = write || current_.instruction.is_atomic_store();
    if ((address & (bytes - 1)) != 0)
        return raise(stores ? Cause::misaligned_store : Cause::misaligned_load, address);
    if ((stores && map_.rom.holds(address)) || !access(write, address, bytes, value))
        return raise(stores ? Cause::store_access_fault : Cause::load_access_fault, address);
    loaded_ = value;
    if (shadow_) shadow_->put_data(address, bytes, value);
}

bool Engine::access(bool write, std::uint32_t address, unsigned bytes, std::uint32_t& value) {
    if (!write) value = 0;
    if (!map_.rom.holds(address)) return client_.access(write, address, bytes, value);
    if (!write) value = read_rom(address) & static_cast<std::uint32_t>(low_mask(8 * bytes));
    return !write;
}

std::uint32_t Engine::read_rom(std::uint32_t address) const {
    std::uint32_t word = 0;
    const std::uint64_t offset = address - map_.rom.base;
    if (offset <= rom_.size() - sizeof word) std::memcpy(&word, &rom_[offset], sizeof word);
    return word;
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
