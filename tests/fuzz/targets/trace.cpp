// Every trace format, from a file and from a pipe, and their recognition.

#include <unistd.h>

#include <array>
#include <climits>

#include <mbusim/workloads/workload.hpp>

#include "harness/champsim.hpp"
#include "target.hpp"

namespace mbusim::fuzz {
namespace {

bool runs(const WorkloadConfig& config) {
    // One line may stand for a megabyte in hundreds of pieces.
    constexpr int most_requests = 2000;
    const WorkloadContext context{std::uint64_t{3} * 4096, 4};
    return accepts([&] {
        const auto workload = make_workload(config, context);
        Request request;
        for (int i = 0; i < most_requests && workload->next(request); ++i) {
            require(request.size != 0 && request.address < context.memory_bytes &&
                        request.size <= context.memory_bytes - request.address,
                    "a request lies inside the memory");
            require(request.operation == Operation::read || request.data.size() == request.size,
                    "a write has its data");
        }
        workload->warnings();
    });
}

void run_from_pipe(WorkloadConfig config, std::string_view input) {
    std::array<int, 2> ends{};
    require(::pipe(ends.data()) == 0, "there is a pipe");
    // No more than any pipe holds, since nothing reads it yet.
    require(::write(ends[1], input.data(), std::min<std::size_t>(input.size(), PIPE_BUF)) >= 0,
            "the pipe takes the input");
    ::close(ends[1]);
    config.file = concat("/dev/fd/", ends[0]);
    runs(config);
    ::close(ends[0]);
}

bool read_trace(std::string_view input) {
    // The input's length chooses the settings, so that a saved input is a plain trace.
    const std::size_t choice = input.size();
    const std::vector<std::string> formats = trace_formats();
    WorkloadConfig config;
    config.kind = "trace";
    config.fetches = choice % 2 == 0;
    if (choice % 5 == 0) config.map = AddressMap::wrap;
    config.file = saved(choice % 7 == 0 ? "trace.stl" : "trace.rstl", input);
    const bool is_recognised = runs(config);
    if (input.substr(0, 2) == "==") run_from_pipe(config, input);

    config.format = formats[choice % formats.size()];
    config.map = choice % 4 == 0 ? AddressMap::exact : config.map;
    config.cycles_per_instruction = 1.5;
    config.repeat = 2;
    runs(config);
    return is_recognised;
}

std::vector<std::string> trace_seeds() {
    auto seeds = examples("configs/inputs/traces", {""});
    seeds.emplace_back("==1== Lackey\nI  0401ab70,3\n M 1fff000ffc,8\nSB 0401ab73\n");
    seeds.push_back(test::champsim_record({8, 0, 24}, {16}) + test::champsim_record({}));
    seeds.emplace_back("7,r,64,8,1000,4100\n8,u,0,0,2000,4096\n9,w,64,8,3000,4104\n");
    seeds.emplace_back("NVMV1\n1 W 0x40 00ff ff00 0\n");
    seeds.emplace_back("0x401a2c: W 0x40 2 0xff\n");
    return seeds;
}

const Target trace_target("trace", read_trace, trace_seeds);

}  // namespace
}  // namespace mbusim::fuzz
