// The integral over frequency: it feeds a rule with the integrand until the rule is content.
#pragma once

#include "methods/gem/real/integrand.hpp"
#include "methods/gem/real/sharp_poles.hpp"

namespace gemsem {

struct FrequencySweep {
    std::shared_ptr<const FrequencyRule> rule;
    std::string type;             ///< of the rule's plugin
    std::vector<Sample> samples;  ///< at the rule's nodes
    std::vector<Wave> modes;      ///< of the poles that were taken out
    std::vector<PoleTerm> poles;
    bool poles_complete = true;
    Index evaluations = 0;

    bool is_sampled() const { return std::isfinite(rule->alias_time()); }
};

/// `data` is null for the signals' part.
FrequencySweep sweep_frequencies(Run& run, const Cluster& cluster, const Integrand& integrand,
                                 const DataIntegrals* data, FrequencyProblem problem, PoleSearch search);

}  // namespace gemsem
