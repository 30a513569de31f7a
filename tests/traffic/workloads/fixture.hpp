#pragma once

#include <mbusim/workloads/workload.hpp>

#include "harness/files.hpp"
#include "harness/refusal.hpp"

namespace mbusim::test {

class WorkloadTest : public testing::Test {
protected:
    std::vector<Request> requests() {
        const auto workload = make_workload(config, context);
        std::vector<Request> all;
        for (Request request; workload->next(request);) all.push_back(request);
        warnings = workload->warnings();
        return all;
    }

    /// As "r10:4 w20:4": operation, hexadecimal address and size, with + if the access continues.
    std::string accesses() {
        std::string text;
        for (const Request& request : requests()) {
            text += concat(
                text.empty() ? "" : " ", request.operation == Operation::read ? 'r' : 'w', std::hex,
                request.address, ':', std::dec, request.size, request.continues ? "+" : "");
        }
        return text;
    }

    /// One member of each request.
    template <class Value>
    std::vector<Value> each(Value Request::*member) {
        std::vector<Value> values;
        for (const Request& request : requests()) values.push_back(request.*member);
        return values;
    }

    std::string refusal() {
        return refusal_of([&] { requests(); });
    }

    WorkloadConfig config;
    WorkloadContext context{0x10000, 4};
    std::vector<std::string> warnings;
};

class TraceTest : public WorkloadTest {
protected:
    TraceTest() {
        config.kind = "trace";
        config.map = AddressMap::exact;
        config.access_bytes = 4;
    }

    void save(const std::string& bytes, const std::string& name = "trace") {
        config.file = folder.write(name, bytes);
    }
    std::string accesses_of(const std::string& bytes) {
        save(bytes);
        return accesses();
    }
    std::string refusal_for(const std::string& bytes) {
        save(bytes);
        return refusal();
    }

    ScratchFolder folder;
};

}  // namespace mbusim::test
