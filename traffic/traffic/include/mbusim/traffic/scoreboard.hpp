#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include <mbusim/codes/status.hpp>
#include <mbusim/traffic/tally.hpp>
#include <mbusim/workloads/workload.hpp>

namespace mbusim {

/// Judges each read against its own copy of what was written. It knows nothing of codes or cells,
/// so a decoder cannot hide a miscorrection from it. All masters of one memory share one.
class Scoreboard {
public:
    /// Gives what the memory held at an address before any write. It is asked for no other bytes.
    /// An empty one stands for an uninitialised memory: a byte never written has no right value.
    using InitialData =
        std::function<void(std::uint64_t address, std::uint8_t* bytes, std::size_t count)>;
    /// A request's place in the order of acceptance.
    using Ticket = std::uint64_t;

    struct Response {
        Status status = Status::clean;  ///< `uncorrectable` if it was flagged in any way
        std::uint64_t issue_cycle = 0;
        std::uint64_t cycle = 0;
    };

    Scoreboard(std::uint64_t memory_bytes, InitialData initial_data);

    /// Notes bytes that reach the memory by another way than a master, as an image does.
    void load(std::uint64_t address, const std::uint8_t* bytes, std::size_t length);

    /// Returns the new master's number.
    unsigned add_master();

    /// Call it when the memory accepts a request.
    Ticket accept() { return accepted_++; }

    /// Counts the request, at once or when all earlier ones have been answered: only
    /// their responses tell which of their writes took effect. A read's bytes are `request.data`.
    void answer(unsigned master, Ticket ticket, const Request& request, const Response& response);

    /// Hears of each request as it is counted, and so in the order of acceptance.
    using Listener = std::function<void(unsigned master, const Request&, const Response&)>;
    void on_request(Listener listener) { listener_ = std::move(listener); }

    const Tally& tally(unsigned master) const { return accounts_.at(master).tally; }

private:
    static constexpr std::size_t page_bytes = 4096;
    struct Page {
        std::array<std::uint8_t, page_bytes> bytes{};
        std::vector<bool> unwritten;  ///< empty unless the memory is uninitialised
    };

    /// What has become of an access so far; it may take several requests.
    struct Access {
        std::uint64_t issue_cycle = 0;
        std::uint64_t cycle = 0;
        Status status = Status::clean;
        bool wrong = false;
    };
    struct Account {
        Tally tally;
        std::optional<Access> open;
    };
    struct Waiting {
        unsigned master;
        Request request;
        Response response;
    };

    void classify(unsigned master, const Request& request, const Response& response);
    static void count(const Access& access, Operation operation, Tally& tally);
    bool holds(std::uint64_t address, const std::uint8_t* bytes, std::size_t length);
    /// Calls `visit(page, offset, given, count)` for each run of the bytes that lies in one page.
    template <class Visit>
    void for_each_page(std::uint64_t address, const std::uint8_t* bytes, std::size_t length,
                       Visit visit);

    std::vector<Account> accounts_;
    std::uint64_t memory_bytes_;
    InitialData initial_data_;
    std::vector<std::unique_ptr<Page>> pages_;  ///< made on first use
    Ticket accepted_ = 0;
    Ticket classified_ = 0;
    std::map<Ticket, Waiting> waiting_;
    Listener listener_;
};

}  // namespace mbusim
