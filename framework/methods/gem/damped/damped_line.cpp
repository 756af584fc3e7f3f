#include "methods/gem/damped/damped_line.hpp"

#include "gemsem/damping.hpp"
#include "support/plugin_call.hpp"

namespace gemsem {
namespace {

/// More growth shortens the period, and so saves solves, but each then needs more digits.
constexpr double most_growth = 1000;
/// Over more radians than these the response is interpolated. A longer period then costs no solves, and lets the
/// interpolation be less exact.
constexpr double long_span = 3000;
constexpr double most_growth_if_long = 20;
/// The rounding of a solve and of the sum, relative to the field.
constexpr double rounding_noise = 2e-14;

/// The taper is erfc over this many dampings, so its kernel falls like exp(-0.56 (sigma t)^2) and outruns the growth.
constexpr double taper_width = 1.5;
/// The taper's middle is one width above the band, and the line ends this many further on, where it is 2e-4.
constexpr double taper_tail = 2.5;
/// The kernel has fallen to 1e-5 after this many times 1 / sigma. The period leaves that much room for it.
constexpr double kernel_reach = 4.6;
/// So that the taper stays narrow beside the band.
constexpr double least_band_over_damping = 30;
/// exp(-sigma distance / c) stays far inside the range of a double, and so does its square.
constexpr double most_decay = 200;

/// The highest that Im omega may be for every body's solver, with a margin.
double highest_damping(const Case& problem) {
    double highest = std::numeric_limits<double>::infinity();
    for (const PlacedBody& placed : problem.bodies) {
        const bool is_raised =
            call_plugin(placed.type, [&] { return placed.body->optional<DampedSolvers>(); }) != nullptr;
        const double limit = is_raised ? 0.8 * raised_damping_limit : plain_damping_limit;
        highest = std::min(highest, limit * problem.medium.speed / (placed.radius * placed.body->largest_index()));
    }
    return highest;
}

/// Sets the origin, the spread and the data's lag. Returns the longest travel time whose decay must be represented.
double set_delays(const Case& problem, const GemPart& part, DampedLine& line) {
    if (part.data != nullptr) {
        const TravelTimes travel = travel_times(problem, part.data->support, result_regions(problem));
        // A short lag is left in, so that the solution also holds at points nearer to the bodies.
        const double last = last_time(problem);
        line.data_lag = travel.scattered > last / 3 ? std::min(travel.scattered, 0.99 * last) : 0;
        line.origin = line.data_lag;
        line.spread = travel.latest - line.data_lag;
        return travel.latest;
    }
    double longest = 0;
    line.origin = std::numeric_limits<double>::infinity();
    for (const Signal& signal : part.signals) {
        const TravelTimes& travel = signal.travel();
        line.origin = std::min(line.origin, signal.onset() + travel.earliest);
        line.spread = std::max(line.spread, travel.latest - travel.earliest);
        // A plane wave is moved to the results, so only differences count for it.
        const bool is_plane = std::holds_alternative<PlaneWave>(signal.wave().source);
        longest = std::max(longest, travel.latest - (is_plane ? std::min(travel.earliest, travel.nearest) : 0));
    }
    return longest;
}

bool data_reach_a_body(const Case& problem, const Survey& data, double time) {
    return !problem.bodies.empty() &&
           distance_between(data.support, bounding_box(problem.bodies)) <= problem.medium.speed * time;
}

}  // namespace

double DampedLine::taper(double index, double omega_max) const {
    return std::erfc((omega(index).real() - omega_max) / (taper_width * damping) - 1) / 2;
}

std::optional<DampedLine> damped_line(const Case& problem, const GemPart& part) {
    const double last = last_time(problem);
    const double filter_reach = Lowpass(problem).reach(part.budget.negligible());
    if (part.data != nullptr && !data_reach_a_body(problem, *part.data, (1 + later_share) * last + filter_reach))
        return {};

    DampedLine line;
    const double longest_travel = set_delays(problem, part, line);
    line.origin -= filter_reach;
    line.span = std::max(last - line.origin, 2 * pi / part.omega_max);

    const double scale = part.peak / part.height;
    const double by_rounding = part.budget.wrap_around() * scale / rounding_noise;
    const double growth =
        std::clamp(by_rounding, 3.0, part.omega_max * line.span > long_span ? most_growth_if_long : most_growth);
    line.damping =
        std::min({std::log(growth) / line.span, highest_damping(problem), part.omega_max / least_band_over_damping,
                  most_decay / std::max(longest_travel, line.span)});
    const double wrap_exponent = -std::log(part.budget.wrap_around() * std::min(scale, 1.0));
    const double period = std::max(wrap_exponent / line.damping, line.span + kernel_reach / line.damping);
    line.step = 2 * pi / period;
    const double top = part.omega_max + (1 + taper_tail) * taper_width * line.damping;
    constexpr double beyond_any_memory = 1e15;
    line.count = static_cast<Index>(std::min(top / line.step, beyond_any_memory)) + 1;
    return line;
}

}  // namespace gemsem
