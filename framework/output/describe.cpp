#include "output/describe.hpp"

#include <fmt/format.h>

#include <functional>

#include "output/tables.hpp"

namespace gemsem {
namespace {

/// Of the values that are numbers; NaN if none is.
double largest(std::span<const double> values) {
    double most = NAN;
    for (const double value : values) most = std::fmax(most, std::abs(value));
    return most;
}

template <class Measure>
double largest_among(const ResonanceResults& resonances, Measure measure) {
    std::vector<double> values;
    values.reserve(resonances.found.size());
    for (const Resonance& resonance : resonances.found) values.push_back(std::invoke(measure, resonance));
    return largest(values);
}

}  // namespace

Index mode_count(const ResonanceResults& resonances) {
    Index modes = 0;
    for (const Resonance& resonance : resonances.found) modes += resonance.multiplicity;
    return modes;
}

std::string_view fill_name(Material::Kind kind) {
    if (kind == Material::Kind::solid) return "solid";
    return kind == Material::Kind::own_fluid ? "own-fluid" : "ambient";
}

std::vector<LabelledValue> accuracy_rows(const Results& results) {
    std::vector<LabelledValue> rows{{"Tolerance met", results.tolerance_met ? "yes" : "no"}};
    const auto add = [&](const char* label, double value) {
        if (!std::isnan(value)) rows.push_back({label, fmt::format("{:.1e}", value)});
    };
    if (const auto& harmonic = results.harmonic) {
        add("Harmonic error estimate", harmonic->error_estimate);
        add("Largest optical-theorem residual", largest(harmonic->optical_residual));
    }
    if (const auto& resonances = results.resonances) {
        rows.push_back({"Resonances", fmt::format("{} ({} modes)", resonances->found.size(), mode_count(*resonances))});
        rows.push_back({"Count confirmed by the winding number", resonances->complete ? "yes" : "no"});
        add("Largest resonance residual", largest_among(*resonances, &Resonance::residual));
    }
    if (const auto& gem = results.gem) {
        add("GEM error at t = 0", gem->initial_error.value_or(NAN));
        add("GEM error estimate, relative to the peak", gem->error_estimate.total);
        add("Error from the band limit", gem->error_estimate.band_limit);
        add("Error from the orders", gem->error_estimate.orders);
        add("Error from the space quadrature", gem->error_estimate.space);
        add("Error from the frequency quadrature", gem->error_estimate.frequency);
    }
    if (!results.probe_difference.empty()) add("GEM - SEM at the last probe time", results.probe_difference.back());
    if (!results.snapshot_difference.empty()) add("GEM - SEM in the last snapshot", results.snapshot_difference.back());
    return rows;
}

std::vector<LabelledValue> headline_results(const Results& results) {
    std::vector<LabelledValue> columns;
    const auto add = [&](const char* name, double value) {
        columns.push_back({name, std::isnan(value) ? "" : fmt::format("{}", value)});
    };
    if (const auto& harmonic = results.harmonic) {
        add("largest_cross_section", largest(harmonic->cross_section));
        add("harmonic_error_estimate", harmonic->error_estimate);
    }
    if (const auto& resonances = results.resonances) {
        add("resonances", resonances->found.size());
        add("modes", mode_count(*resonances));
        add("largest_q_factor", largest_among(*resonances, finite_q_factor));
    }
    if (const auto& gem = results.gem) {
        add("largest_probe_pressure", largest(gem->traces.pressure.values()));
        add("gem_initial_error", gem->initial_error.value_or(NAN));
        add("gem_error_estimate", gem->error_estimate.total);
    }
    add("warnings", results.warnings.size());
    return columns;
}

}  // namespace gemsem
