#pragma once

#include <algorithm>
#include <optional>
#include <tuple>
#include <vector>

#include "readings.hpp"

namespace mbusim::lifetime {

/// Which of the codewords that fail gives a failure its outcome.
enum class Verdict {
    first_reading,  ///< a flag warns of all that is read with it
    any_silent,     ///< for a strike on an idle memory, whose words may be read in any order
};

/// The strikes of one trial, each of which may be present or not.
class Scene {
public:
    explicit Scene(Readings& readings) : readings_(readings) {}

    void clear() {
        strikes_.clear();
        codewords_.clear();
        hits_.clear();
        sorted_ = 0;
    }

    /// Returns its number. It is not yet present.
    std::size_t add(const std::vector<CellAddress>& cells, Moment time) {
        const std::size_t first = codewords_.size();
        for (const auto& [codeword, cell] : cells) {
            hits_.push_back({codeword, {time, cell}, strikes_.size()});
            codewords_.push_back(codeword);
        }
        const auto own = codewords_.begin() + static_cast<std::ptrdiff_t>(first);
        std::sort(own, codewords_.end());
        codewords_.erase(std::unique(own, codewords_.end()), codewords_.end());
        strikes_.push_back({time, first, codewords_.size()});
        return strikes_.size() - 1;
    }

    std::size_t size() const { return strikes_.size(); }
    Moment time_of(std::size_t strike) const { return strikes_[strike].time; }
    void set_present(std::size_t strike, bool present) { strikes_[strike].present = present; }
    bool is_present(std::size_t strike) const { return strikes_[strike].present; }

    /// `visit` may add strikes.
    template <class Visit>
    void for_each_codeword(std::size_t strike, Visit visit) const {
        for (std::size_t index = strikes_[strike].first; index < strikes_[strike].end; ++index) {
            visit(std::uint64_t{codewords_[index]});
        }
    }

    /// Of the codewords that a strike hits, with all the strikes that are present.
    std::optional<Failure> failure_at(std::size_t strike, Verdict verdict) {
        return failure_with(strike, verdict, [&](std::size_t any) { return is_present(any); });
    }
    std::optional<Failure> failure_alone(std::size_t strike, Verdict verdict) {
        return failure_with(strike, verdict, [&](std::size_t any) { return any == strike; });
    }

    /// Of the last such call: how many codewords failed in the way that it gave, if this is one of
    /// them, and else 0.
    std::size_t failed_alike(const Failure& given, std::uint64_t codeword) const {
        std::size_t count = 0;
        bool is_one = false;
        for (const Failure& failure : failures_) {
            if (failure.outcome != given.outcome) continue;
            ++count;
            is_one |= failure.codeword == codeword;
        }
        return is_one ? count : 0;
    }

private:
    struct Strike {
        Moment time = 0;
        std::size_t first = 0;  ///< in `codewords_`
        std::size_t end = 0;
        bool present = false;
    };
    struct Hit {
        std::uint64_t codeword = 0;
        Flip flip;
        std::size_t strike = 0;
    };

    template <class Counts>
    std::optional<Failure> failure_with(std::size_t strike, Verdict verdict, Counts counts) {
        if (std::exchange(sorted_, hits_.size()) != hits_.size()) {
            // They come in sorted runs, on which a merge sort is far quicker.
            std::stable_sort(hits_.begin(), hits_.end(), [](const Hit& one, const Hit& other) {
                return std::tie(one.codeword, one.flip.time) <
                       std::tie(other.codeword, other.flip.time);
            });
        }
        const auto rank = [&](const Failure& failure) {
            const bool silent = failure.outcome == Outcome::silent;
            if (verdict == Verdict::any_silent) return std::pair(Moment{0}, !silent);
            return std::pair(failure.time, silent && readings_.reads_words_together());
        };
        failures_.clear();
        auto hit = hits_.begin();
        for_each_codeword(strike, [&](std::uint64_t codeword) {
            hit = std::partition_point(hit, hits_.end(),
                                       [&](const Hit& any) { return any.codeword < codeword; });
            flips_.clear();
            for (; hit != hits_.end() && hit->codeword == codeword; ++hit) {
                if (counts(hit->strike)) flips_.push_back(hit->flip);
            }
            if (const auto failure = readings_.follow(codeword, flips_))
                failures_.push_back(*failure);
        });
        if (failures_.empty()) return std::nullopt;
        return *std::min_element(
            failures_.begin(), failures_.end(),
            [&](const Failure& one, const Failure& other) { return rank(one) < rank(other); });
    }

    Readings& readings_;
    std::vector<Strike> strikes_;
    std::vector<std::uint64_t> codewords_;
    std::vector<Hit> hits_;
    std::size_t sorted_ = 0;
    std::vector<Flip> flips_;
    std::vector<Failure> failures_;
};

}  // namespace mbusim::lifetime
