// What the manual of release 0.1.0 shows, as its readers will have written it.

#include <gmock/gmock.h>
#include <tlm_utils/simple_initiator_socket.h>

#include <sstream>

#include <mbusim/base/input_error.hpp>
#include <mbusim/base/random.hpp>
#include <mbusim/codes/decode_batch.hpp>
#include <mbusim/codes/families/common/line_parity_code.hpp>
#include <mbusim/codes/families/common/product_code.hpp>
#include <mbusim/codes/xor_map.hpp>
#include <mbusim/command_line/invocation.hpp>
#include <mbusim/config/code_file.hpp>
#include <mbusim/config/settings.hpp>
#include <mbusim/json/json.hpp>
#include <mbusim/memory/protected_memory.hpp>
#include <mbusim/memory/register_map.hpp>
#include <mbusim/text/csv_writer.hpp>
#include <mbusim/text/table_reader.hpp>
#include <mbusim/traffic/bus.hpp>
#include <mbusim/traffic/bus_master.hpp>

#include "harness/files.hpp"
#include "kept.hpp"

namespace {

using mbusim::test::source_path;
using sc_core::SC_NS;
using sc_core::sc_time;
using testing::ElementsAre;

METHOD(number, CsvWriter&(CsvWriter&, double));
METHOD(parse, std::size_t(const TableReader&, std::size_t, std::size_t (*)(std::string_view)));
METHOD(parsed,
       std::optional<int>(const commands::Invocation&, const std::string&, int (*)(std::string)));
METHOD(template choice<Layout>,
       std::optional<Layout>(const commands::Invocation&, const std::string&,
                             const std::vector<std::string>&));
METHOD(template of_bytes<2>, std::uint64_t(const XorMap&, std::uint64_t));
FUNCTION(or_null, Json(const std::optional<int>&));
FUNCTION(to_json, void(Json&, const ConfigValue&));
FUNCTION(concat, std::string(const char*, int));
TYPE(DecodeBatch::ForEachWord<bool>);

TEST(ReleasedHeaders, KeepTheOrderOfAggregateMembers) {
    EXPECT_THAT(reordered_aggregates, testing::IsEmpty());
}

template <unsigned Width>
struct Initiator : sc_core::sc_module {
    tlm_utils::simple_initiator_socket<Initiator, Width> socket{"socket"};
    tlm::tlm_generic_payload payload;
    EccStatus* ecc = new EccStatus;  // the payload owns it
    std::uint32_t data = 0;

    explicit Initiator(const sc_core::sc_module_name& name) : sc_module(name) {
        payload.set_extension(ecc);
        payload.set_data_ptr(reinterpret_cast<unsigned char*>(&data));
        payload.set_data_length(sizeof data);
        payload.set_streaming_width(sizeof data);
    }

    std::uint32_t access(tlm::tlm_command command, std::uint64_t address, std::uint32_t value = 0) {
        data = value;
        payload.set_command(command);
        payload.set_address(address);
        sc_time delay;
        socket->b_transport(payload, delay);
        sc_core::sc_start(delay + sc_time(10, SC_NS));
        return data;
    }
    std::uint32_t read(std::uint64_t address) { return access(tlm::TLM_READ_COMMAND, address); }
    std::uint32_t read(Register offset) { return read(static_cast<std::uint64_t>(offset)); }
};

TEST(ReleasedManual, PortsInjectionAndObservation) {
    MemoryConfig config;
    config.code = "clc-a-65-32";
    config.initial = InitialContents::zero;
    config.base_address = 0x20000000;
    ProtectedMemory<64, 32> sram{"sram", config};
    Initiator<64> cpu{"cpu"};
    Initiator<32> peripheral_bus{"peripheral_bus"};
    sc_core::sc_signal<bool> ecc_irq;
    sc_core::sc_signal<bool> rst;
    cpu.socket.bind(sram.socket);
    peripheral_bus.socket.bind(sram.registers);
    sram.irq.bind(ecc_irq);
    sram.rst.bind(rst);
    std::vector<std::size_t> strike_sizes;
    std::vector<std::uint64_t> addresses;
    sram.on_strike([&](const StrikeEvent& event) { strike_sizes.push_back(event.cells.size()); });
    sram.on_access([&](const AccessEvent& event) { addresses.push_back(event.address); });
    sram.load(0x40, {0x42, 0xee, 0xff, 0xc0});
    sram.flip_at(sc_time(5, SC_NS), 0x40, {"D3", "D4", "D11"});
    sc_core::sc_start(1, SC_NS);

    peripheral_bus.access(tlm::TLM_WRITE_COMMAND, 0x004, status_corrected);
    EXPECT_EQ(cpu.read(0x40), 0xc0ffee42);
    EXPECT_EQ(cpu.ecc->status, Status::corrected);
    EXPECT_EQ(cpu.ecc->second_passes, 1U);
    EXPECT_TRUE(ecc_irq.read());
    EXPECT_EQ(peripheral_bus.read(Register::corrected_address), 0x20000040U);

    sram.flip(0x80, {"D3", 0});
    tlm::tlm_dmi grant;
    ASSERT_TRUE(cpu.socket->get_direct_mem_ptr(cpu.payload, grant));
    EXPECT_EQ(grant.get_end_address(), 0x7fU);
    EXPECT_EQ(cpu.socket->transport_dbg(cpu.payload), 4U);
    EXPECT_EQ(cpu.read(0x80), 0U);
    EXPECT_THAT(strike_sizes, ElementsAre(3, 2));
    EXPECT_THAT(addresses, ElementsAre(0x40, 0x80));
    EXPECT_EQ(sram.counters().outcomes.corrected, 2U);

    sram.reset();
    EXPECT_EQ(peripheral_bus.read(Register::status), 0U);
    EXPECT_EQ(sram.plan().code().name(), "clc-a-65-32");
}

TEST(ReleasedManual, BackgroundTraffic) {
    const MemoryConfig config =
        load_memory_config(source_path("tests/release/files/leo.toml"), {"seed=7"});
    ProtectedMemory<32> sram{"sram", config};
    Scoreboard scoreboard(config.size_bytes, [&](auto address, auto* bytes, auto count) {
        fill_initial_data(config.seed, address, bytes, count);
    });
    auto workload = make_workload(WorkloadConfig{}, {config.size_bytes, /*word_bytes=*/4});
    BusMaster<32> master{"master", MasterConfig{}, sram.clock_period(), *workload, scoreboard};
    Bus<32> bus{"bus"};
    master.socket.bind(bus.input);
    bus.output.bind(sram.socket);
    sc_core::sc_start(1, sc_core::SC_MS);

    EXPECT_EQ(master.tally().cycles, 200000U);
    EXPECT_EQ(master.tally().outcomes.clean, 69954U);
    EXPECT_EQ(sram.counters().reads, 69954U);
}

/// Overrides every virtual function of Code, and stores each bit twice.
struct Mirror final : Code {
    Mirror()
        : Code({"mirror-16-8", "flags one flip"},
               Grid({numbered("D", 0, 8), numbered("C", 0, 8)})) {}
    Bits encode(const Bits& data) const override { return Bits(data.limb(0) * 0x101); }
    Decoded decode(const Bits& cells) const override {
        const bool agree = cells.field(0, 8) == cells.field(8, 8);
        return {grid().data_of(cells), agree ? Status::clean : Status::uncorrectable};
    }
    void decode_batch(DecodeBatch& batch) const override { Code::decode_batch(batch); }
    std::vector<DecodeStep> explain(const Bits& cells) const override {
        return Code::explain(cells);
    }
};

struct OneRead final : Workload {
    bool next(Request& request) override {
        request = {Operation::read, 3, 1};
        return !std::exchange(done, true);
    }
    std::vector<std::string> warnings() const override { return {}; }
    std::optional<double> progress() const override { return done ? 1 : 0; }
    bool done = false;
};

TEST(ReleasedManual, OwnCodeAndOwnWorkload) {
    MemoryConfig config;
    config.code = std::make_shared<Mirror>();
    config.upsets = {{/*cycle=*/0, /*address=*/3, /*cells=*/{1}}};
    ProtectedMemory<> sram{"sram", config};
    Scoreboard scoreboard(config.size_bytes,
                          [](auto, auto* bytes, auto count) { std::fill_n(bytes, count, 0); });
    OneRead workload;
    BusMaster<> master{"master", {Protocol::at}, sram.clock_period(), workload, scoreboard};
    master.socket.bind(sram.socket);
    sc_core::sc_start();
    EXPECT_EQ(master.tally().outcomes.uncorrectable, 1U);
}

/// A decoder of one's own over the cells of a shipped family.
template <class Family>
struct Unchecked final : Family {
    template <class... Arguments>
    explicit Unchecked(Arguments... arguments) : Family("own", "nothing", 0, arguments...) {}
    Decoded decode(const Bits& cells) const override { return {this->grid().data_of(cells)}; }
};

TEST(ReleasedHeaders, FamiliesCanBeDerivedFrom) {
    EXPECT_EQ(Unchecked<ProductCode>(11U).name(), "own-256-121");
    EXPECT_EQ(Unchecked<SmallProductCode>(false).name(), "own-64-16");
    EXPECT_EQ(Unchecked<LineParityCode>(8U, 3U).name(), "own-95-64");
}

TEST(ReleasedManual, CodeFilesAndErrors) {
    const mbusim::test::ScratchFolder folder;
    const CodeFile file = read_code_file(source_path("tests/release/files/codes/searched.toml"));
    const std::string copy =
        folder.write("copy.toml", code_file_text(*file.code, {"copy", file.bursts}));
    write_code_file_costs(copy, file.code->cost());
    const CodePtr code = load_code(copy, Catalogue::standard());
    EXPECT_EQ(code->encode(Bits(0xa5)), file.code->encode(Bits(0xa5)));
    EXPECT_EQ(code->cost().decoder.delay_ns, file.code->cost().decoder.delay_ns);

    try {
        Settings(folder.write("bad.toml", "[memory]\ninterleave = 0\n")).experiment();
        FAIL() << "no InputError";
    } catch (const InputError& error) {
        EXPECT_THAT(error.place(), testing::HasSubstr("bad.toml:2"));
    }
}

}  // namespace
