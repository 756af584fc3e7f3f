#pragma once

#include "gemsem/results.hpp"
#include "methods/data/signal.hpp"
#include "methods/data/survey.hpp"

namespace gemsem {

/// What drives the field in time. It refers to the case, which must outlive it.
struct Excitation {
    std::optional<Survey> survey;
    std::vector<Signal> signals;         ///< those that reach a result
    std::vector<Signal> silent_signals;  ///< those that do not, in the times asked for

    std::vector<Warning> warnings(const Case& problem) const;
};

Excitation survey_excitation(const Case& problem);

}  // namespace gemsem
