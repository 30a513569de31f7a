#pragma once

#include <mbusim/config/settings.hpp>
#include <mbusim/sweep/space.hpp>

namespace mbusim::sweep {

/// The experiments of a sweep. Unless they are swept, all have one word width and one access
/// size, so that like is compared with like.
class Points {
public:
    /// `space` must outlive it. Throws InputError.
    Points(const Settings& settings, const Space& space);

    /// What `use` makes of a point's experiment. Throws InputError, with the file and line at
    /// fault.
    template <class Use>
    auto with_experiment(std::size_t point, Use use) const {
        const Settings settings = settings_of(point);
        Experiment experiment = settings.experiment();
        try {
            share_access_size(experiment);
            return use(experiment);
        } catch (const InputError& error) {
            throw settings.locate(error);
        }
    }

private:
    Settings settings_of(std::size_t point) const;
    void share_access_size(Experiment& experiment) const;

    const Space& space_;
    unsigned widest_word_bits_;
    Settings settings_;
};

/// The error, saying which point met it.
InputError at_point(const InputError& error, const Space& space, std::size_t point);

}  // namespace mbusim::sweep
