#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include <mbusim/analysis/spool.hpp>
#include <mbusim/base/random.hpp>
#include <mbusim/codes/word_format.hpp>

namespace mbusim {

/// What an access or the scrubber does with one codeword.
enum class Use : std::uint8_t {
    overwrite,
    read,
    merge,   ///< a write of a part of it
    glance,  ///< it is read because another codeword of its word is merged
    scrub,
};

/// What the controller does about a codeword that the decoder did not find clean.
struct Reaction {
    bool fails = false;  ///< the read is flagged, or the write refused
    bool writes_back = false;
};

/// One pass of a workload that repeats for ever, by codeword and then by time. A long one is kept
/// on disk, so that it takes no more memory than a short one.
class AccessHistory {
public:
    struct Access {
        std::uint64_t cycle = 0;  ///< from 0 to the length of the pass
        std::uint64_t address = 0;
        std::uint32_t size = 0;
        bool write = false;
    };

    /// Slots side by side that random accesses reach alike. A pass visits each too seldom to show
    /// its life, so the passes of all are laid end to end, as the history of the first.
    struct Zone {
        std::uint64_t first_word = 0;
        std::uint64_t slot_words = 0;
        std::uint64_t slots = 1;
    };

    struct Setup {
        WordFormat format;
        double cycle_seconds = 0;
        std::uint64_t pass_cycles = 0;
        /// Any thread may ask. The answer must follow from the arguments alone.
        std::function<Reaction(Use, std::uint64_t codeword, const Bits& cells, const Decoded&)>
            react;
        bool reads_clean = false;  ///< they write back what is corrected
        bool glances_clean = false;
        bool refuses_writes = false;
        bool keeps_flags = false;  ///< what the decoder flags can never become silent
        std::vector<Zone> zones;   ///< in order, from word 0; none unless all addresses are random
        /// If the pass is a random sample of the workload: how many reads, or cleanings if they are
        /// rarer, that rests on.
        std::optional<double> sample_size;
    };

    /// One use of a codeword, and the wait that it ends.
    struct Event {
        std::uint64_t codeword : 38;
        std::uint64_t first_bit : 11;  ///< with `end_bit`, the data bits that are read or written
        std::uint64_t end_bit : 11;
        std::uint64_t use_number : 2;
        std::uint64_t live : 1;  ///< a strike during the wait can matter
        std::uint64_t cycle;
        float wait;    ///< cycles since the codeword's previous event
        float window;  ///< cycles since it was last made whole, or infinity

        Use use() const { return static_cast<Use>(use_number); }
    };
    using Reader = Spool<Event>::Reader;

    /// The live waits whose windows are about as long.
    struct Band {
        float longest_window = 0;
        float longest_wait = 0;
        std::vector<double> running_cycles;  ///< of those waits, up to each block of events
    };

    /// `next` gives the accesses in order of time, and false at their end.
    AccessHistory(Setup setup, const std::function<bool(Access&)>& next);

    const Setup& setup() const { return setup_; }
    Reader reader() const { return Reader(events_, /*page_items=*/128); }
    std::uint64_t size() const { return events_.size(); }
    const std::vector<Band>& bands() const { return bands_; }

    /// Where a codeword's history is kept.
    struct Track {
        std::uint64_t codeword = 0;  ///< in the zone's first slot
        std::uint64_t slot = 0;
        const Zone* zone = nullptr;  ///< none if it lies beyond the last, and is never used
    };
    Track track_of(std::uint64_t codeword) const;

    /// The first event of a track's codeword from a cycle on, if its pass has one.
    std::optional<std::uint64_t> find(std::uint64_t codeword, std::uint64_t cycle,
                                      Reader& events) const;
    /// An event of a band, in proportion to its wait.
    Event draw(std::size_t band, Reader& events, Random& random) const;

private:
    class Sorter;

    void add_uses(const Access& access, Sorter& sorter) const;
    void add_codeword(const Spool<Event>& uses);
    void add(const Event& event);

    Setup setup_;
    std::vector<Zone> zones_;
    Spool<Event> events_{1 << 19};
    std::vector<Band> bands_;
    std::vector<std::size_t> band_by_octave_;
    std::uint64_t block_events_ = 0;
    std::vector<Event> block_starts_;
};

}  // namespace mbusim
