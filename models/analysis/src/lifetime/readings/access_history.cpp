#include <mbusim/analysis/access_history.hpp>

#include <algorithm>
#include <boost/sort/spreadsort/integer_sort.hpp>
#include <cmath>
#include <limits>
#include <queue>

#include "../draws.hpp"

namespace mbusim {
namespace {

constexpr unsigned endless_octave = 64;
constexpr std::size_t no_band = std::numeric_limits<std::size_t>::max();

unsigned octave_of(float window) {
    return window >= 0x1p64F ? endless_octave : highest_bit(static_cast<std::uint64_t>(window));
}

}  // namespace

/// A stable merge sort by key, in runs that fit the processor's cache.
class AccessHistory::Sorter {
public:
    /// An Event before its place in the history is known.
    struct Entry {
        std::uint64_t key : 38;
        std::uint64_t first_bit : 11;
        std::uint64_t end_bit : 11;
        std::uint64_t use_number : 2;
        std::uint64_t cycle;
    };

    void add(const Entry& entry) {
        order_.push_back(std::uint64_t{entry.key} << run_bits | run_.size());
        run_.push_back(entry);
        if (run_.size() == run_entries) end_run();
    }

    std::uint64_t size() const { return runs_.size() + run_.size(); }

    template <class Visit>
    void for_each(Visit visit) {
        end_run();
        std::vector<Spool<Entry>::Reader> readers;
        using Head = std::pair<std::uint64_t, std::uint64_t>;  // a key, and its place in `runs_`
        std::priority_queue<Head, std::vector<Head>, std::greater<>> heads;
        for (std::uint64_t first = 0; first < runs_.size(); first += run_entries) {
            heads.emplace(std::uint64_t{readers.emplace_back(runs_)[first].key}, first);
        }
        while (!heads.empty()) {
            auto [key, place] = heads.top();
            heads.pop();
            Spool<Entry>::Reader& run = readers[place >> run_bits];
            const std::uint64_t end = std::min(runs_.size(), (place | (run_entries - 1)) + 1);
            for (; place < end && run[place].key == key; ++place) visit(run[place]);
            if (place < end) heads.emplace(std::uint64_t{run[place].key}, place);
        }
    }

private:
    static constexpr unsigned run_bits = 17;
    static constexpr std::uint64_t run_entries = std::uint64_t{1} << run_bits;

    void end_run() {
        boost::sort::spreadsort::integer_sort(order_.begin(), order_.end());
        for (const std::uint64_t place : order_) runs_.push_back(run_[place % run_entries]);
        order_.clear();
        run_.clear();
    }

    std::vector<Entry> run_;
    std::vector<std::uint64_t> order_;
    Spool<Entry> runs_{2 * run_entries};
};

AccessHistory::AccessHistory(Setup setup, const std::function<bool(Access&)>& next)
    : setup_(std::move(setup)), zones_(setup_.zones), band_by_octave_(endless_octave + 1, no_band) {
    if (zones_.empty()) zones_.push_back({0, std::uint64_t{1} << 32, 1});
    for (const Zone& zone : zones_) {
        if (Uint128{zone.slots} * setup_.pass_cycles >> 62 == 0) continue;
        throw InputError("mission.load", "the workload's gaps are too long to follow every word",
                         "shorten them, or use a smaller memory.size");
    }
    Sorter sorter;
    for (Access access; next(access);) add_uses(access, sorter);

    constexpr std::uint64_t most_blocks = 16384;
    block_events_ = std::max<std::uint64_t>(16, divide_rounding_up(sorter.size(), most_blocks));
    Spool<Event> uses;
    std::uint64_t codeword = 0;
    sorter.for_each([&](const Sorter::Entry& entry) {
        // A key lies in its own zone, and counts the slots of one codeword after another.
        const Zone& zone = *track_of(entry.key).zone;
        const std::uint64_t first = zone.first_word * setup_.format.codewords_per_word();
        const std::uint64_t slot = zone.slots == 1 ? 0 : (entry.key - first) % zone.slots;
        const std::uint64_t kept_at =
            zone.slots == 1 ? entry.key : first + (entry.key - first) / zone.slots;
        if (std::exchange(codeword, kept_at) != kept_at) {
            add_codeword(uses);
            uses.clear();
        }
        uses.push_back({kept_at & low_mask(38), entry.first_bit, entry.end_bit, entry.use_number, 0,
                        slot * setup_.pass_cycles + entry.cycle});
    });
    add_codeword(uses);
}

void AccessHistory::add_uses(const Access& access, Sorter& sorter) const {
    const WordFormat& format = setup_.format;
    const std::uint64_t end_bit = 8 * (access.address + access.size);
    for (std::uint64_t word = access.address >> lowest_bit(format.word_bytes());
         word * format.word_bits() < end_bit; ++word) {
        const auto bits_of = [&](unsigned slot) {
            const std::uint64_t own = word * format.word_bits() + format.first_bit(slot);
            const std::uint64_t own_end = own + format.live_bits(slot);
            return std::pair(std::clamp(8 * access.address, own, own_end) - own,
                             std::clamp(end_bit, own, own_end) - own);
        };
        const auto use_of = [&](unsigned slot) {
            if (!access.write) return Use::read;
            const auto [first, end] = bits_of(slot);
            if (first == end) return Use::glance;
            return end - first == format.live_bits(slot) ? Use::overwrite : Use::merge;
        };
        bool merges = false;
        for (unsigned slot = 0; slot < format.codewords_per_word(); ++slot) {
            merges |= use_of(slot) == Use::merge;
        }
        for (unsigned slot = 0; slot < format.codewords_per_word(); ++slot) {
            const Use use = use_of(slot);
            if (use == Use::glance && !(merges && setup_.glances_clean)) continue;
            const Track track = track_of(word * format.codewords_per_word() + slot);
            if (track.zone == nullptr) continue;
            const std::uint64_t zone_start = track.zone->first_word * format.codewords_per_word();
            const std::uint64_t key =
                zone_start + (track.codeword - zone_start) * track.zone->slots + track.slot;
            const auto [first, end] = bits_of(slot);
            sorter.add({key & low_mask(38), first & low_mask(11), end & low_mask(11),
                        static_cast<unsigned>(use) & low_mask(2), access.cycle});
        }
    }
}

void AccessHistory::add_codeword(const Spool<Event>& uses) {
    if (uses.size() == 0) return;
    const auto cleans = [this](Use use) { return use != Use::read || setup_.reads_clean; };
    Reader reader(uses);
    const std::uint64_t period = track_of(reader[0].codeword).zone->slots * setup_.pass_cycles;

    // The pass repeats, so its last events come before its first, at cycles that wrap round 2^64.
    std::optional<std::uint64_t> cleaned;
    bool can_fail = false;
    for (std::uint64_t index = 0; index < uses.size(); ++index) {
        const Event& event = reader[index];
        if (cleans(event.use())) cleaned = event.cycle - period;
        can_fail |=
            event.use() == Use::read || (event.use() == Use::merge && setup_.refuses_writes);
    }
    if (!can_fail) return;
    std::uint64_t previous = reader[uses.size() - 1].cycle - period;

    for (std::uint64_t index = 0; index < uses.size(); ++index) {
        Event event = reader[index];
        event.wait = static_cast<float>(event.cycle - std::exchange(previous, event.cycle));
        event.window = cleaned ? static_cast<float>(event.cycle - *cleaned)
                               : std::numeric_limits<float>::infinity();
        event.live = event.use() != Use::overwrite && event.wait > 0;
        if (cleans(event.use())) cleaned = event.cycle;
        add(event);
    }
}

void AccessHistory::add(const Event& event) {
    if (events_.size() == block_starts_.size() * block_events_) block_starts_.push_back(event);
    events_.push_back(event);
    if (!event.live) return;
    std::size_t& number = band_by_octave_[octave_of(event.window)];
    if (number == no_band) {
        number = bands_.size();
        bands_.emplace_back();
    }
    Band& band = bands_[number];
    band.longest_window = std::max(band.longest_window, event.window);
    band.longest_wait = std::max(band.longest_wait, event.wait);
    std::vector<double>& running = band.running_cycles;
    running.resize(block_starts_.size(), running.empty() ? 0 : running.back());
    running.back() += event.wait;
}

AccessHistory::Track AccessHistory::track_of(std::uint64_t codeword) const {
    const unsigned per_word = setup_.format.codewords_per_word();
    for (const Zone& zone : zones_) {
        const std::uint64_t first = zone.first_word * per_word;
        const std::uint64_t stride = zone.slot_words * per_word;
        if (codeword - first >= stride * zone.slots) continue;
        if (zone.slots == 1) return {codeword, 0, &zone};
        return {first + (codeword - first) % stride, (codeword - first) / stride, &zone};
    }
    return {};
}

std::optional<std::uint64_t> AccessHistory::find(std::uint64_t codeword, std::uint64_t cycle,
                                                 Reader& events) const {
    const auto comes_before = [&](const Event& event) {
        return event.codeword != codeword ? event.codeword < codeword : event.cycle < cycle;
    };
    const auto block = static_cast<std::uint64_t>(
        std::partition_point(block_starts_.begin(), block_starts_.end(), comes_before) -
        block_starts_.begin());
    std::uint64_t low = block == 0 ? 0 : (block - 1) * block_events_;
    for (std::uint64_t high = std::min(block * block_events_, size()); low < high;) {
        const std::uint64_t middle = (low + high) / 2;
        if (comes_before(events[middle])) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    if (low == size() || events[low].codeword != codeword) return std::nullopt;
    return low;
}

AccessHistory::Event AccessHistory::draw(std::size_t band, Reader& events, Random& random) const {
    const std::vector<double>& running = bands_[band].running_cycles;
    const std::size_t block = lifetime::draw_index(running, random);
    double rest = (running[block] - (block == 0 ? 0 : running[block - 1])) * random.fraction();
    const std::uint64_t end = std::min(size(), (block + 1) * block_events_);
    Event drawn{};
    for (std::uint64_t index = block * block_events_; index < end && rest >= 0; ++index) {
        const Event& event = events[index];
        if (!event.live || band_by_octave_[octave_of(event.window)] != band) continue;
        drawn = event;
        rest -= event.wait;
    }
    return drawn;
}

}  // namespace mbusim
