#include "methods/gem/plan.hpp"

#include <fmt/format.h>

#include "gemsem/errors.hpp"
#include "model/absorption.hpp"

namespace gemsem {
namespace {

// The seconds of one thread that a band may be foreseen to take, unless the case gives omega_max.
/// A spectrum that falls fast has no use for less than its whole band.
constexpr double patience_if_fast = 3600;
/// With a slow tail the band grows like a power of the tolerance, so a looser tolerance or a filter is the better way.
constexpr double patience_if_slow = 120;
/// For a band that will miss the tolerance anyway.
constexpr double patience_if_missing = 3;

/// Data above this share of their peak on a wall are no small error of the damped path, but another problem.
constexpr double overlapping_data = 0.01;

/// Why the real axis cannot serve the part; empty if it can.
std::string real_obstacle(const Case& problem, const GemPart& part, const std::optional<Absorber>& absorber) {
    if (absorber) return describe_absorber(problem, *absorber) + ", and the real axis needs energy to be conserved";
    for (const Signal& signal : part.signals) {
        if (signal.wave().quantity != Incident::Quantity::pressure) continue;
        return "incident.pressure gives a potential that need not die out, which the real axis cannot sum";
    }
    return "";
}

/// Why the damped path cannot serve the part; empty if it can.
std::string damped_obstacle(const Case& problem, const GemPart& part) {
    const GemStage& stage = *problem.gem;
    if (stage.frequency_quadrature_stated) return "gem.frequency_quadrature is for the real axis; remove it";
    if (part.data == nullptr) return "";
    if (stage.incident_orders) return "gem.incident_orders is for the real axis; remove it";
    if (stage.space_quadrature_stated) return "gem.space_quadrature is for the real axis; remove it";
    const double overlap = std::max(part.data->walls.size, part.data->in_bodies);
    if (overlap <= overlapping_data) return "";
    return fmt::format(
        "the initial data overlap a body ({:.1e} of their peak), and the damped path needs them clear of the bodies; "
        "move them away",
        overlap);
}

/// Whether the default may take the damped path: it then solves the same problem, and as well.
bool damped_suits(const Case& problem, const GemPart& part) {
    if (GemPart::has_real_settings(*problem.gem)) return false;
    if (problem.gem->omega_max && part.left_out(problem, part.omega_max) > part.budget.band_aim()) return false;
    if (part.data == nullptr) return true;
    // Within an enclosing circle each node is a line source of its own, which is slow.
    const Survey& data = *part.data;
    const double contact = std::max({data.walls.focused, data.in_bodies, data.in_circles});
    return contact * data.peak <= part.budget.wall_contact() * part.peak;
}

struct Obstacles {
    std::string real;
    std::string damped;
};

void refuse_if_blocked(const GemStage& stage, const Obstacles& obstacles) {
    if (!obstacles.real.empty() && !obstacles.damped.empty()) {
        throw InputError(fmt::format("gem: neither path applies: {}; but {}.", obstacles.real, obstacles.damped));
    }
    if (stage.path == GemPath::real && !obstacles.real.empty()) {
        throw InputError(fmt::format(R"(gem.path: {}. Choose "damped", or leave the key out.)", obstacles.real));
    }
    if (stage.path == GemPath::damped && !obstacles.damped.empty()) {
        throw InputError(fmt::format(R"(gem.path: {}, or choose "real".)", obstacles.damped));
    }
}

/// Sets the band and the path for it, and returns the seconds that are foreseen.
double try_band(const Case& problem, const Obstacles& obstacles, double omega_max, GemPart& part) {
    part.omega_max = omega_max;
    const auto seconds_on = [&](GemPath path) {
        part.path = path;
        return foresee_path(problem, part).seconds;
    };
    if (problem.gem->path) return seconds_on(*problem.gem->path);
    if (!obstacles.real.empty()) return seconds_on(GemPath::damped);
    const double real = seconds_on(GemPath::real);
    // A given omega_max asks for the band-limited solution of the real axis, as long as that can be had.
    const bool keeps_real = problem.gem->omega_max && real < patience_if_slow;
    if (!obstacles.damped.empty() || keeps_real || !damped_suits(problem, part)) return real;
    const double damped = seconds_on(GemPath::damped);
    if (real < damped) part.path = GemPath::real;
    return std::min(real, damped);
}

/// Band::wanted and Band::modest of the whole part, as angular frequencies.
struct BandLimits {
    double wanted = 0;
    double modest = 0;
    bool is_filtered = false;  ///< whether the filter sets them
};

BandLimits band_limits(const Case& problem, const GemPart& part) {
    BandLimits limits;
    for (const Signal& signal : part.signals) {
        limits.wanted = std::max(limits.wanted, signal.band().wanted);
        limits.modest = std::max(limits.modest, signal.band().modest);
    }
    const Lowpass lowpass(problem);
    if (part.data == nullptr) return {limits.wanted, limits.modest, lowpass.is_active()};
    const Survey& data = *part.data;
    limits = {data.band.wanted * data.speed, data.band.modest * data.speed};
    if (!lowpass.is_active()) return limits;
    // What the walls and the domain's edge add to the data's own spectrum ends only with the filter.
    const double share = part.budget.band_aim() * part.peak / data.peak;
    const bool is_clean = std::max({data.walls.focused, data.at_edge}) < share;
    const double cutoff = lowpass.cutoff(part.budget.filter_cutoff() * part.peak / data.peak);
    if (is_clean && limits.wanted < cutoff) return limits;
    return {cutoff, cutoff, true};
}

void choose_band_and_path(const Case& problem, GemPart& part) {
    const BandLimits limits = band_limits(problem, part);
    const std::optional<double> given = problem.gem->omega_max;
    const std::optional<Absorber> absorber =
        find_absorber(problem, given.value_or(limits.modest) / problem.medium.speed);
    const Obstacles obstacles{real_obstacle(problem, part, absorber), damped_obstacle(problem, part)};
    refuse_if_blocked(*problem.gem, obstacles);
    const auto seconds_for = [&](double omega_max) { return try_band(problem, obstacles, omega_max, part); };
    if (given) {
        seconds_for(*given);
        return;
    }
    const double patience = limits.wanted <= limits.modest || limits.is_filtered ? patience_if_fast : patience_if_slow;
    if (std::isfinite(limits.wanted) && seconds_for(limits.wanted) <= patience) return;
    part.band_too_costly = std::isfinite(limits.wanted);

    // A wider band still confines the error more closely to the fronts, so take it where it is cheap.
    constexpr int most_halvings = 30;
    double omega_max = part.data != nullptr ? limits.modest : std::min(8 * limits.modest, limits.wanted);
    for (int i = 0; i < most_halvings; ++i, omega_max /= 2) {
        if (seconds_for(omega_max) <= (omega_max > limits.modest ? patience_if_missing : patience_if_slow)) return;
    }
}

}  // namespace

std::vector<GemPart> plan_gem(const Case& problem, const Excitation& excitation) {
    std::vector<GemPart> parts;
    double peak = 0;
    if (excitation.survey) {
        peak = excitation.survey->filtered_peak;
        parts.push_back({.data = &*excitation.survey, .height = peak});
    }
    if (!excitation.signals.empty()) parts.push_back({.signals = excitation.signals});
    for (const Signal& signal : excitation.signals) {
        peak = std::max(peak, signal.peak());
        parts.back().height = std::max(parts.back().height, signal.height());
    }
    for (GemPart& part : parts) {
        part.peak = peak;
        // The bands were chosen for the whole tolerance, but aim at so little of it that they serve for half.
        part.budget = {problem.tolerance / static_cast<double>(parts.size())};
        choose_band_and_path(problem, part);
    }
    return parts;
}

}  // namespace gemsem
