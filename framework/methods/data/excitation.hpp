#pragma once

#include "gemsem/results.hpp"
#include "methods/data/signal.hpp"
#include "methods/data/survey.hpp"

namespace gemsem {

/// What drives the field: either or both.
struct Excitation {
    std::optional<Survey> survey;
    std::optional<Signal> signal;

    /// The scale of the tolerance.
    double peak(const Case& problem) const;
    /// The frequency above which they hold less than the tolerance.
    double omega_max() const;
    /// The longest time that a wave needs to get from the excitation, by way of the bodies, to a result.
    double delay(const Case& problem) const;
    std::vector<Warning> warnings(const Case& problem) const;
};

Excitation survey_excitation(const Case& problem);

}  // namespace gemsem
