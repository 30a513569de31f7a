#include "memory_core.hpp"

namespace mbusim {

MemoryCore::MemoryCore(const MemoryConfig& config, MemoryPlan plan, Tick clock)
    : plan_(std::move(plan)),
      timeline_(Stages(plan_.cycles, clock)),
      clean_accesses_(plan_, timeline_.stages()),
      cells_(plan_, config.initial, config.seed),
      write_back_(config.write_back),
      upsets_(config, plan_, clock),
      scrubber_(plan_.words, cells_.touched(), timeline_, clock),
      registers_(plan_, config.base_address),
      decoded_(plan_.format) {
    load(0, config.image, 0);
    for (const auto& [address, bytes] : config.image_segments) load(address, bytes, 0);
    reset();
}

void MemoryCore::advance(Tick time) {
    time = std::clamp(time, present_, never - 1);
    while (upsets_.next_time() <= time) {
        if (upsets_.next_time() != 0) scrub_until(upsets_.next_time() - 1);
        apply(upsets_.pop());
    }
    scrub_until(time);
    present_ = time;
    update_horizon();
}

/// When serve_idle() must give way to more than the scrubber.
Tick MemoryCore::end_of_calm() const {
    return registers_.injection_armed() ? 0 : std::min(upsets_.next_time(), guarded_time);
}

void MemoryCore::update_horizon() {
    timeline_.close_before(present_);
    horizon_ = std::min(end_of_calm(), scrubber_.next_time());
}

void MemoryCore::add_upset(Tick time, std::vector<CellAddress> cells) {
    upsets_.add(std::max(time, present_), std::move(cells));
    update_horizon();
}

void MemoryCore::apply(const StrikeEvent& strike) {
    present_ = strike.time;
    const unsigned slots = plan_.format.codewords_per_word();
    const auto holds_flips = [&](const CellAddress& hit) {
        const std::uint64_t word = hit.codeword / slots;
        return cells_.touched().contains(word) &&
               cells_.flips(word, static_cast<unsigned>(hit.codeword % slots)).any();
    };
    if (std::any_of(strike.cells.begin(), strike.cells.end(), holds_flips)) {
        ++counters_.piled_up_strikes;
    }
    for (const auto& [codeword, cell] : strike.cells) {
        const std::uint64_t word = codeword / slots;
        if (observers_.before_flip) observers_.before_flip(word);
        cells_.flip(word, static_cast<unsigned>(codeword % slots), cell);
        scrubber_.note_change(word);
    }
    ++counters_.strikes;
    counters_.flipped_cells += strike.cells.size();
    for (const StrikeCallback& callback : observers_.strike) callback(strike);
}

/// Whether meeting a known uncorrectable word again does more than add to the counts.
bool MemoryCore::repeats_matter() const {
    return !registers_.is_set(status_uncorrectable) || !observers_.access.empty();
}

void MemoryCore::scrub_until(Tick limit) {
    if (scrubber_.next_time() > limit) return;
    const std::uint64_t end = scrubber_.first_step_after(limit);
    while (scrubber_.skip_to_visit(end, repeats_matter())) scrub_next_word();
}

/// Skipped steps are counted only when someone may look at the counts.
void MemoryCore::count_skipped_steps() {
    const LazyScrubber::Skipped skipped = scrubber_.take_skipped();
    counters_.scrub.words += skipped.words;
    counters_.words_read += skipped.words;
    counters_.scrub.uncorrectable += skipped.uncorrectable;
    counters_.second_passes += skipped.extended;
    registers_.count(Register::uncorrectable_count, skipped.uncorrectable);
    registers_.count(Register::scrub_uncorrectable, skipped.uncorrectable);
}

const MemoryCounters& MemoryCore::counters() {
    count_skipped_steps();
    clean_accesses_.count_uses(counters_);
    return counters_;
}

/// Between two accesses of a busy platform lie a few steps that find nothing, and those are quicker
/// taken than skipped. False if more than that is due.
bool MemoryCore::scrub_untouched_words_until(Tick limit) {
    constexpr unsigned few_steps = 6;
    if (limit >= end_of_calm()) return false;
    for (unsigned step = 0; step < few_steps && scrubber_.next_time() <= limit; ++step) {
        if (!scrubber_.skip_untouched_word()) break;
    }
    update_horizon();
    return limit < horizon_;
}

void MemoryCore::scrub_next_word() {
    present_ = scrubber_.next_time();
    const std::uint64_t word = scrubber_.position();
    fetch(word, AccessKind::scrub);
    const Tick decoded_at = timeline_.read(present_, decoded_.extended());
    if (rewrite_corrected(word)) {
        timeline_.write(decoded_at);
        ++counters_.words_written;
    }
    ++counters_.scrub.words;
    const bool stuck = decoded_.status() == Status::uncorrectable;
    if (decoded_.status() != Status::clean) {
        ++(stuck ? counters_.scrub.uncorrectable : counters_.scrub.corrected);
        registers_.count(stuck ? Register::scrub_uncorrectable : Register::scrub_corrected, 1);
    }
    // Only the uncorrectable codewords are left to set EXTEND on later passes.
    const auto& slots = decoded_.slots();
    scrubber_.note_visit(stuck, std::any_of(slots.begin(), slots.end(), [](const auto& slot) {
                             return slot.decoded.extended &&
                                    slot.decoded.status == Status::uncorrectable;
                         }));
}

Tick MemoryCore::next_chance_of_interrupt() const {
    // With no request, only the scrubber finds errors; a strike may give it one to find.
    if (interrupt_level_ || !registers_.interrupt_enabled() || !scrubber_.running()) return never;
    return std::min(upsets_.next_time(),
                    scrubber_.next_visit_time(!registers_.is_set(status_uncorrectable)));
}

void MemoryCore::update_interrupt() {
    if (registers_.interrupt() == interrupt_level_) return;
    interrupt_level_ = !interrupt_level_;
    if (observers_.interrupt) observers_.interrupt(present_, interrupt_level_);
}

std::uint32_t MemoryCore::read_register(std::uint32_t offset) {
    count_skipped_steps();
    registers_.set_scrub_progress(scrubber_.passes(), scrubber_.position());
    return registers_.read(offset);
}

bool MemoryCore::write_registers(std::uint32_t offset, const std::uint32_t* values,
                                 unsigned count) {
    count_skipped_steps();
    const auto period = registers_.scrub_period_cycles();
    if (!registers_.write(offset, values, count)) return false;
    if (registers_.scrub_period_cycles() != period) {
        scrubber_.set_period(registers_.scrub_period_cycles(), present_);
    }
    update_interrupt();
    update_horizon();
    return true;
}

void MemoryCore::reset() {
    count_skipped_steps();
    registers_.reset();
    scrubber_.rewind();
    scrubber_.set_period(registers_.scrub_period_cycles(), present_);
    update_interrupt();
    update_horizon();
}

}  // namespace mbusim
