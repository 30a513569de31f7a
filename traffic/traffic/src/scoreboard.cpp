#include <mbusim/traffic/scoreboard.hpp>

#include <algorithm>
#include <cstring>

#include <mbusim/base/integers.hpp>

namespace mbusim {

Scoreboard::Scoreboard(std::uint64_t memory_bytes, InitialData initial_data)
    : memory_bytes_(memory_bytes),
      initial_data_(std::move(initial_data)),
      pages_(divide_rounding_up(memory_bytes, page_bytes)) {}

unsigned Scoreboard::add_master() {
    accounts_.emplace_back();
    return static_cast<unsigned>(accounts_.size() - 1);
}

void Scoreboard::answer(unsigned master, Ticket ticket, const Request& request,
                        const Response& response) {
    if (ticket != classified_) {
        waiting_.emplace(ticket, Waiting{master, request, response});
        return;
    }
    classify(master, request, response);
    while (!waiting_.empty() && waiting_.begin()->first == classified_) {
        const Waiting& next = waiting_.begin()->second;
        classify(next.master, next.request, next.response);
        waiting_.erase(waiting_.begin());
    }
}

template <class Visit>
void Scoreboard::for_each_page(std::uint64_t address, const std::uint8_t* bytes, std::size_t length,
                               Visit visit) {
    for (std::size_t done = 0; done < length;) {
        const std::size_t offset = (address + done) % page_bytes;
        const std::uint64_t start = address + done - offset;
        std::unique_ptr<Page>& page = pages_.at(start / page_bytes);
        if (!page) {
            page = std::make_unique<Page>();
            if (initial_data_) {
                initial_data_(start, page->bytes.data(),
                              std::min<std::uint64_t>(page_bytes, memory_bytes_ - start));
            } else {
                page->unwritten.assign(page_bytes, true);
            }
        }
        const std::size_t count = std::min(length - done, page_bytes - offset);
        visit(*page, static_cast<std::ptrdiff_t>(offset), &bytes[done], count);
        done += count;
    }
}

void Scoreboard::load(std::uint64_t address, const std::uint8_t* bytes, std::size_t length) {
    const auto copy = [](Page& page, auto offset, auto* given, std::size_t count) {
        std::memcpy(page.bytes.data() + offset, given, count);
        if (!page.unwritten.empty()) std::fill_n(page.unwritten.begin() + offset, count, false);
    };
    for_each_page(address, bytes, length, copy);
}

bool Scoreboard::holds(std::uint64_t address, const std::uint8_t* bytes, std::size_t length) {
    bool same = true;
    for_each_page(address, bytes, length,
                  [&](Page& page, auto offset, auto* given, std::size_t count) {
                      same = same && std::memcmp(page.bytes.data() + offset, given, count) == 0;
                      for (std::size_t byte = 0; !page.unwritten.empty() && byte < count; ++byte) {
                          same = same && !page.unwritten[offset + byte];
                      }
                  });
    return same;
}

void Scoreboard::classify(unsigned master, const Request& request, const Response& response) {
    if (listener_) listener_(master, request, response);
    Account& account = accounts_[master];
    ++classified_;
    Access access = account.open.value_or(Access{response.issue_cycle});
    access.cycle = std::max(access.cycle, response.cycle);
    access.status = std::max(access.status, response.status);
    if (request.operation == Operation::read) {
        access.wrong = access.wrong || !holds(request.address, request.data.data(), request.size);
    } else if (response.status != Status::uncorrectable) {
        load(request.address, request.data.data(), request.size);
    }
    account.tally.bytes += request.size;
    if (request.continues) {
        account.open = access;
    } else {
        account.open.reset();
        count(access, request.operation, account.tally);
    }
}

void Scoreboard::count(const Access& access, Operation operation, Tally& tally) {
    const bool flagged = access.status == Status::uncorrectable;
    tally.cycles = std::max(tally.cycles, access.cycle);
    if (flagged || access.wrong) tally.note_failure(access.cycle);
    if (operation == Operation::write) {
        ++tally.writes;
        tally.write_latencies.add(access.cycle - access.issue_cycle);
        tally.failed_writes += flagged ? 1 : 0;
        return;
    }
    ++tally.reads;
    tally.read_latencies.add(access.cycle - access.issue_cycle);
    ++tally.outcomes[outcome_of_read(access.status, access.wrong)];
}

}  // namespace mbusim
