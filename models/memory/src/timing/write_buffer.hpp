#pragma once

#include <algorithm>
#include <boost/circular_buffer.hpp>
#include <utility>

#include <mbusim/faults/arrivals.hpp>

namespace mbusim {

/// When the entries of one bank's write buffer come free. A write takes one entry for all its words
/// in the bank, and passes them in at one a cycle.
class WriteBuffer {
public:
    WriteBuffer(unsigned entries, Tick clock) : held_until_(entries), clock_(clock) {}

    bool exists() const { return held_until_.capacity() != 0; }

    /// For each word of a write. Returns when the write got its entry.
    Tick admit(Tick arrival) {
        if (answer_ == 0) {
            answer_ = start_ = std::max(arrival, held_until_.full() ? held_until_.front() : 0);
            held_until_.push_back(start_);
        }
        answer_ += clock_;
        return start_;
    }
    /// The write needs its entry until then.
    void hold(Tick until) { held_until_.back() = std::max(held_until_.back(), until); }
    /// Ends the write. Returns when it is answered, or 0 if it had no word in this bank.
    Tick answer() { return std::exchange(answer_, 0); }

    /// When the newest entry comes free, or 0.
    Tick last_held() const { return held_until_.empty() ? 0 : held_until_.back(); }
    /// Frees every entry but one, which is held until then.
    void reset(Tick last_held) {
        held_until_.clear();
        held_until_.push_back(last_held);
        answer_ = 0;
    }

private:
    boost::circular_buffer<Tick> held_until_;  ///< of the last writes, oldest first
    Tick clock_;
    Tick start_ = 0;
    Tick answer_ = 0;
};

}  // namespace mbusim
