#include "reference_memory.hpp"

#include <algorithm>

namespace mbusim::test {

ReferenceMemory::ReferenceMemory(const MemoryConfig& config, std::uint64_t ps_per_tick)
    : config_(config),
      plan_(config),
      word_bytes_(plan_.format.word_bytes()),
      slots_(plan_.format.codewords_per_word()),
      cycle_(plan_.clock_period_ps / ps_per_tick),
      timing_(config, plan_.cycles, cycle_),
      words_of_bank_(config.banks),
      cells_(plan_.words, std::vector<Bits>(slots_)),
      written_(plan_.words, std::vector<std::uint8_t>(word_bytes_)),
      policy_(config.policy ? config.policy : std::make_shared<ControllerPolicy>()),
      random_(config.seed, Stream::strikes),
      arrivals_(plan_.simulated_strikes_per_second * (static_cast<double>(ps_per_tick) * 1e-12)),
      next_strike_(arrivals_.next(random_)),
      scrubbers_(config.banks) {
    for (std::uint64_t word = 0; word < plan_.words; ++word) {
        const std::uint64_t stride = config.bank_stride_bytes.value_or(word_bytes_);
        bank_of_word_.push_back(static_cast<unsigned>(word * word_bytes_ / stride % config.banks));
        words_of_bank_[bank_of_word_.back()].push_back(word);
        if (config.initial != InitialContents::zero) {
            fill_initial_data(config.seed, word * word_bytes_, written_[word].data(), word_bytes_);
        }
        for (unsigned slot = 0; slot < slots_; ++slot) {
            store(word, slot, written_[word]);
            if (config.initial != InitialContents::uninitialised) continue;
            // The data cells are random already.
            Random power_up(config.seed, Stream::uninitialised_cells, word * slots_ + slot);
            const Bits noise = Bits::random(plan_.code().n(), power_up);
            const Grid& grid = plan_.code().grid();
            cells_[word][slot] ^=
                noise ^ grid.place(grid.data_of(noise).truncated(plan_.format.live_bits(slot)));
        }
    }
    for (std::uint64_t address = 0; address < config.size_bytes; ++address) {
        if (config.initial == InitialContents::uninitialised) unwritten_.insert(address);
    }
    for (const ChosenUpset& upset : config.upsets) chosen_.emplace(upset.cycle * cycle_, upset);
    registers_[Register::checking] = 1;
    registers_[Register::word_bytes] = plan_.format.word_bytes();
    registers_[Register::scrub_enable] = plan_.scrub_period_cycles ? 1 : 0;
    registers_[Register::scrub_period] =
        static_cast<std::uint32_t>(plan_.scrub_period_cycles.value_or(0));
}

// The timeline

void ReferenceMemory::advance(Tick time) {
    for (;;) {
        const Tick chosen = chosen_.empty() ? never : chosen_.begin()->first;
        unsigned bank = 0;
        for (unsigned other = 1; other < config_.banks; ++other) {
            if (next_scrub_step(other) < next_scrub_step(bank)) bank = other;
        }
        const Tick next = std::min({next_strike_, chosen, next_scrub_step(bank)});
        if (next > time) break;
        now_ = next;
        if (next == chosen) {
            strike(plan_.cells_of(chosen_.begin()->second));
            chosen_.erase(chosen_.begin());
        } else if (next == next_strike_) {
            std::vector<CellAddress> cells = plan_.strikes.draw_strike(plan_.geometry, random_);
            const auto& words =
                words_of_bank_[config_.banks == 1 ? 0 : random_.below(config_.banks)];
            for (CellAddress& cell : cells) {
                cell.codeword = words[cell.codeword / slots_] * slots_ + cell.codeword % slots_;
            }
            strike(cells);
            next_strike_ = arrivals_.next(random_);
        } else {
            scrub_step(bank);
        }
    }
    now_ = std::max(now_, time);
}

void ReferenceMemory::strike(const std::vector<CellAddress>& cells) {
    const auto damaged = [&](const CellAddress& cell) {
        const std::uint64_t word = cell.codeword / slots_;
        const auto slot = static_cast<unsigned>(cell.codeword % slots_);
        return cells_[word][slot] !=
               plan_.code().encode(plan_.format.data_of(written_[word].data(), slot));
    };
    counters_.piled_up_strikes += std::any_of(cells.begin(), cells.end(), damaged) ? 1 : 0;
    for (const CellAddress& cell : cells) {
        cells_[cell.codeword / slots_][cell.codeword % slots_].flip(cell.cell);
    }
    ++counters_.strikes;
    counters_.flipped_cells += cells.size();
}

Tick ReferenceMemory::next_scrub_step(unsigned bank) const {
    if (get(Register::scrub_enable) == 0 || get(Register::checking) == 0) return never;
    const Scrubber& scrubber = scrubbers_[bank];
    const std::vector<std::uint64_t>& words = words_of_bank_[bank];
    const Tick due = scrub_start_ + (scrubber.steps_since_start + 1) * get(Register::scrub_period) /
                                        words.size() * cycle_;
    if (config_.scrub_policy == ScrubPolicy::fixed) return due;
    const std::uint64_t word = words[scrubber.steps % words.size()];
    const Reading reading = decode(word);
    ReferenceTiming::Word work = work_of(word, reading);
    work.writes =
        std::count(reading.codewords.begin(), reading.codewords.end(), Status::corrected) != 0;
    return std::max({due, now_, timing_.idle_step_end(work, scrubber.last_step)});
}

void ReferenceMemory::scrub_step(unsigned bank) {
    Scrubber& scrubber = scrubbers_[bank];
    const std::size_t words = words_of_bank_[bank].size();
    const std::uint64_t word = words_of_bank_[bank][scrubber.steps % words];
    const Reading reading = sense(word, AccessKind::scrub);
    ReferenceTiming::Word work = work_of(word, reading);
    work.writes = mend(word, reading);
    if (config_.scrub_policy == ScrubPolicy::fixed) timing_.scrub(work, now_);

    scrubber = {scrubber.steps + 1, scrubber.steps_since_start + 1, now_};
    ++counters_.scrub.words;
    if (reading.status == Status::corrected) {
        ++counters_.scrub.corrected;
        ++registers_[Register::scrub_corrected];
    } else if (reading.status == Status::uncorrectable) {
        ++counters_.scrub.uncorrectable;
        ++registers_[Register::scrub_uncorrectable];
    }
    unsigned slowest = 0;
    for (unsigned other = 1; other < config_.banks; ++other) {
        if (scrubbers_[other].steps < scrubbers_[slowest].steps) slowest = other;
    }
    registers_[Register::scrub_passes] =
        static_cast<std::uint32_t>(scrubbers_[slowest].steps / words);
    registers_[Register::scrub_position] = static_cast<std::uint32_t>(
        words_of_bank_[slowest][scrubbers_[slowest].steps % words] * word_bytes_);
}

ReferenceTiming::Word ReferenceMemory::work_of(std::uint64_t word, const Reading& reading) const {
    return {bank_of_word_[word], true, reading.status == Status::clean, reading.extended,
            reading.stall};
}

// Cells

ReferenceMemory::Reading ReferenceMemory::decode(std::uint64_t word) const {
    Reading reading{std::vector<std::uint8_t>(word_bytes_)};
    for (unsigned slot = 0; slot < slots_; ++slot) {
        const Bits& cells = cells_[word][slot];
        const Decoded decoded = get(Register::checking) != 0
                                    ? plan_.code().decode(cells)
                                    : Decoded{plan_.code().grid().data_of(cells)};
        plan_.format.set_data(reading.bytes.data(), slot, decoded.data);
        reading.codewords.push_back(decoded.status);
        reading.status = std::max(reading.status, decoded.status);
        reading.extended |= decoded.extended;
    }
    return reading;
}

std::vector<std::uint8_t> ReferenceMemory::peek(std::uint64_t word) const {
    return decode(word).bytes;
}

void ReferenceMemory::for_each_error(std::uint64_t word, AccessKind kind,
                                     const std::function<void(const EccError&)>& ask) const {
    for (unsigned slot = 0; slot < slots_ && get(Register::checking) != 0; ++slot) {
        const Decoded decoded = plan_.code().decode(cells_[word][slot]);
        if (decoded.status == Status::clean) continue;
        ask({now_, kind, word * word_bytes_, slot, plan_.code(), cells_[word][slot], decoded});
    }
}

bool ReferenceMemory::is_wrong(std::uint64_t word, unsigned byte, const Reading& reading) const {
    return reading.bytes[byte] != written_[word][byte] ||
           unwritten_.count(word * word_bytes_ + byte) != 0;
}

/// Decodes a word, counts and reports what it finds, and asks the policy about it.
ReferenceMemory::Reading ReferenceMemory::sense(std::uint64_t word, AccessKind kind) {
    Reading reading = decode(word);
    ++counters_.words_read;
    counters_.second_passes += reading.extended ? 1 : 0;
    bool wrong = false;
    for (unsigned byte = 0; byte < word_bytes_; ++byte) wrong |= is_wrong(word, byte, reading);
    const bool silent = wrong && reading.status != Status::uncorrectable;
    if (reading.status != Status::clean) report(word, reading.status);
    if (reading.status != Status::clean || (silent && kind != AccessKind::scrub)) {
        events_.push_back(
            {now_, kind, word * word_bytes_, reading.status, silent, reading.extended});
    }
    for_each_error(word, kind, [&](const EccError& error) {
        Handling standard;
        standard.flag = error.decoded.status == Status::uncorrectable;
        standard.write_back = !standard.flag && (config_.write_back || kind == AccessKind::scrub);
        const Handling handling = policy_->handle(error, standard);
        if (handling.write_back) reading.to_write_back.insert(error.codeword);
        reading.flagged |= handling.flag;
        reading.stall = std::max(reading.stall, handling.stall_cycles * cycle_);
    });
    return reading;
}

void ReferenceMemory::store(std::uint64_t word, unsigned slot,
                            const std::vector<std::uint8_t>& bytes) {
    cells_[word][slot] = plan_.code().encode(plan_.format.data_of(bytes.data(), slot));
}

/// Rewrites the codewords that the policy chose, if there are any.
bool ReferenceMemory::mend(std::uint64_t word, const Reading& reading) {
    for (const unsigned slot : reading.to_write_back) store(word, slot, reading.bytes);
    const bool mended = !reading.to_write_back.empty();
    counters_.words_written += mended ? 1 : 0;
    return mended;
}

// Requests

void ReferenceMemory::fail(std::uint64_t word) {
    failed_.insert(word);
    counters_.failed_words = failed_.size();
}

std::vector<ReferenceMemory::Visit> ReferenceMemory::visits_of(const Request& request) const {
    std::vector<Visit> visits;
    for (std::size_t index = 0; index < request.data.size(); ++index) {
        const std::uint64_t address = request.address + index % request.beat;
        if (index % request.beat == 0 || address % word_bytes_ == 0) {
            visits.push_back({address / word_bytes_});
        }
        if (request.enables.empty() || request.enables[index % request.enables.size()] != 0) {
            visits.back().bytes[static_cast<unsigned>(address % word_bytes_)] = index;
        }
    }
    const auto skipped = [](const Visit& visit) { return visit.bytes.empty(); };
    visits.erase(std::remove_if(visits.begin(), visits.end(), skipped), visits.end());
    return visits;
}

ReferenceMemory::Cover ReferenceMemory::cover(const Visit& visit, unsigned slot) const {
    const unsigned live = plan_.format.live_bits(slot);
    std::size_t covered = 0;
    for (unsigned bit = 0; bit < live; ++bit) {
        covered += visit.bytes.count((plan_.format.first_bit(slot) + bit) / 8);
    }
    if (covered == 0) return Cover::none;
    return covered == live ? Cover::whole : Cover::part;
}

bool ReferenceMemory::covers_in_part(const Visit& visit) const {
    for (unsigned slot = 0; slot < slots_; ++slot) {
        if (cover(visit, slot) == Cover::part) return true;
    }
    return false;
}

ReferenceMemory::Response ReferenceMemory::access(const Request& request, Tick arrival) {
    const bool late = arrival < now_;
    counters_.late_accesses += late ? 1 : 0;
    advance(arrival);
    Response response;
    response.data = request.data;
    const auto words = request.write ? write(request, response) : read(request, response);
    const auto [time, conflict] = timing_.request(request.write, words, arrival, late);
    response.latency = time - arrival;
    counters_.bank_conflicts += conflict ? 1 : 0;
    return response;
}

std::vector<ReferenceTiming::Word> ReferenceMemory::read(const Request& request,
                                                         Response& response) {
    std::vector<ReferenceTiming::Word> words;
    bool wrong = false;
    for (const Visit& visit : visits_of(request)) {
        const Reading reading = sense(visit.word, AccessKind::read);
        for (const auto& [byte, index] : visit.bytes) {
            response.data[index] = reading.bytes[byte];
            const bool differs = is_wrong(visit.word, byte, reading);
            if (differs || reading.flagged) fail(visit.word);
            wrong |= differs;
        }
        if (reading.status != Status::clean)
            response.status = std::max(response.status, Status::corrected);
        if (reading.flagged) response.status = Status::uncorrectable;
        response.second_passes += reading.extended ? 1 : 0;
        words.push_back(work_of(visit.word, reading));
        words.back().writes = mend(visit.word, reading);
        counters_.write_backs += words.back().writes ? 1 : 0;
    }

    ++counters_.reads;
    MemoryCounters::Outcomes& outcomes = counters_.outcomes;
    if (response.status == Status::uncorrectable) {
        ++outcomes.uncorrectable;
    } else if (wrong) {
        ++outcomes.silent;
    } else {
        ++(response.status == Status::corrected ? outcomes.corrected : outcomes.clean);
    }
    return words;
}

std::vector<ReferenceTiming::Word> ReferenceMemory::write(const Request& request,
                                                          Response& response) {
    const std::vector<Visit> visits = visits_of(request);
    bool refused = false;
    for (const Visit& visit : visits) {
        for_each_error(visit.word, AccessKind::partial_write, [&](const EccError& error) {
            if (config_.on_partial_write == OnPartialWrite::refuse &&
                cover(visit, error.codeword) == Cover::part && policy_->refuses_write(error)) {
                refused = true;
                fail(visit.word);
            }
        });
    }

    std::vector<ReferenceTiming::Word> words;
    const bool buffered = config_.write_buffer != 0;
    bool merged_error = false;
    for (const Visit& visit : visits) {
        words.push_back({bank_of_word_[visit.word]});
        Reading reading{written_[visit.word], std::vector<Status>(slots_)};
        if (covers_in_part(visit)) {
            reading = sense(visit.word, AccessKind::partial_write);
            ++counters_.read_modify_writes;
            response.second_passes += reading.extended ? 1 : 0;
            words.back() = work_of(visit.word, reading);
        }
        words.back().writes = !refused || config_.charge_refused_writes;
        if (refused && !buffered) continue;

        for (const auto& [byte, index] : visit.bytes) {
            reading.bytes[byte] = written_[visit.word][byte] = request.data[index];
            unwritten_.erase(visit.word * word_bytes_ + byte);
        }
        if (refused) continue;
        for (unsigned slot = 0; slot < slots_; ++slot) {
            if (reading.codewords[slot] == Status::corrected) response.status = Status::corrected;
            merged_error |= reading.codewords[slot] == Status::uncorrectable &&
                            cover(visit, slot) == Cover::part;
            if (cover(visit, slot) != Cover::none || reading.to_write_back.count(slot) != 0) {
                store(visit.word, slot, reading.bytes);
            }
        }
        ++counters_.words_written;
    }
    if (!refused && !visits.empty()) inject(visits.front().word);
    ++counters_.writes;
    if (refused) {
        ++counters_.failed_writes;
        response.status = Status::uncorrectable;
    }
    counters_.merged_errors += merged_error ? 1 : 0;
    if (buffered) response = {Status::clean, 0, 0, response.data};
    return words;
}

}  // namespace mbusim::test
