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
    if (ticket != judged_) {
        waiting_.emplace(ticket, Waiting{master, request, response});
        return;
    }
    judge(accounts_[master], request, response);
    while (!waiting_.empty() && waiting_.begin()->first == judged_) {
        const Waiting& next = waiting_.begin()->second;
        judge(accounts_[next.master], next.request, next.response);
        waiting_.erase(waiting_.begin());
    }
}

template <class Visit>
void Scoreboard::for_each_page(const Request& request, Visit visit) {
    for (std::size_t done = 0; done < request.size;) {
        const std::uint64_t address = request.address + done;
        const std::size_t offset = address % page_bytes;
        std::unique_ptr<Page>& page = pages_.at(address / page_bytes);
        if (!page) {
            page = std::make_unique<Page>();
            const std::uint64_t start = address - offset;
            initial_data_(start, page->data(),
                          std::min<std::uint64_t>(page_bytes, memory_bytes_ - start));
        }
        const std::size_t bytes = std::min(request.size - done, page_bytes - offset);
        visit(page->data() + offset, request.data.data() + done, bytes);
        done += bytes;
    }
}

void Scoreboard::judge(Account& account, const Request& request, const Response& response) {
    ++judged_;
    Access access = account.open.value_or(Access{response.issue_cycle});
    access.cycle = std::max(access.cycle, response.cycle);
    access.status = std::max(access.status, response.status);
    if (request.operation == Operation::read) {
        for_each_page(request, [&](const auto* kept, const auto* read, std::size_t bytes) {
            access.wrong = access.wrong || std::memcmp(kept, read, bytes) != 0;
        });
    } else if (response.status != Status::uncorrectable) {
        for_each_page(request, [](auto* kept, const auto* written, std::size_t bytes) {
            std::memcpy(kept, written, bytes);
        });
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
    if (flagged) {
        ++tally.outcomes.uncorrectable;
    } else if (access.wrong) {
        ++tally.outcomes.silent;
    } else {
        ++(access.status == Status::corrected ? tally.outcomes.corrected : tally.outcomes.clean);
    }
}

}  // namespace mbusim
