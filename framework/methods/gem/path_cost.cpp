// The work that a part takes on each path. The rates are those of one core of about 2 GHz, and need only be right to a
// factor of two or three.
#include "cluster/forecast.hpp"
#include "methods/gem/damped/damped_line.hpp"
#include "methods/gem/plan.hpp"
#include "methods/gem/real/real_timing.hpp"

namespace gemsem {
namespace {

/// Adaptive panels take this many frequencies for each radian that the band turns through in the longest delay.
constexpr double frequencies_per_radian = 2.7;
/// And these for the logarithm at 0 and the first resonances.
constexpr double fewest_adaptive = 200;

constexpr double seconds_per_wave = 1e-5;  // with no bodies at all
constexpr double seconds_per_radial_term = 2e-9;
constexpr double seconds_per_moment = 2e-10;
constexpr double seconds_per_signal_node = 3e-8;
constexpr double seconds_per_fft_term = 5e-7;

double seconds_per_solve(const Case& problem, const GemPart& part) {
    if (problem.bodies.empty()) return seconds_per_wave;
    const ForecastNeeds needs{.wavenumber = part.omega_max / problem.medium.speed,
                              .tolerance = part.body_tolerance(),
                              .damped = part.path == GemPath::damped};
    return seconds_per_wave + foresee_cluster(problem.bodies, needs).solve_seconds;
}

/// The radians of the band across the radius of the data.
double data_radians(const Case& problem, const GemPart& part) {
    const Rectangle& support = part.data->support;
    return part.omega_max / problem.medium.speed * std::max(support.x.width(), support.y.width()) / 2;
}

/// The moments of the data, once, and the radial functions at each frequency.
double data_seconds(double radians, double nodes_per_square_radian, double frequencies) {
    const double nodes = nodes_per_square_radian * radians * radians;
    return seconds_per_moment * 50 * nodes * radians + seconds_per_radial_term * frequencies * radians * radians;
}

PathCost real_cost(const Case& problem, const GemPart& part) {
    PathCost cost;
    cost.solves = fewest_adaptive + frequencies_per_radian * part.omega_max * real_timing(problem, part).delay;
    // More bodies hold the sound for longer, and have more resonances to be followed.
    cost.solves *= 1 + std::sqrt(static_cast<double>(problem.bodies.size())) / 3;
    cost.frequencies = cost.solves;
    cost.solve_seconds = cost.solves * seconds_per_solve(problem, part);
    cost.seconds = cost.solve_seconds;
    if (part.data != nullptr) cost.seconds += data_seconds(data_radians(problem, part), 30, cost.solves);
    for (const Signal& signal : part.signals) {
        const double nodes =
            part.omega_max * signal.window().duration().width() + 4.0 * signal.window().pieces().size();
        cost.seconds += cost.solves * nodes * seconds_per_signal_node;
    }
    return cost;
}

PathCost damped_cost(const Case& problem, const GemPart& part) {
    PathCost cost;
    if (part.data != nullptr) {
        const double radians = data_radians(problem, part);
        const double free_frequencies = 0.7 * (radians + part.omega_max * last_time(problem));
        cost.seconds = data_seconds(radians, 1, free_frequencies) + seconds_per_wave * free_frequencies;
    }
    const std::optional<DampedLine> line = damped_line(problem, part);
    if (!line) return cost;
    cost.frequencies = static_cast<double>(line->count);
    // The panels that are halved on the way cost as much again.
    const double interpolated = 2 * (fewest_adaptive + frequencies_per_radian * part.omega_max * line->spread);
    cost.solves = std::min(cost.frequencies, interpolated * (1 + std::sqrt(problem.bodies.size()) / 3));
    const auto sums = static_cast<double>(10 + 3 * problem.probes.points.size() + problem.snapshot_times.size());
    cost.solve_seconds = cost.solves * seconds_per_solve(problem, part);
    cost.seconds += cost.solve_seconds + cost.frequencies * sums * seconds_per_fft_term;
    return cost;
}

}  // namespace

PathCost foresee_path(const Case& problem, const GemPart& part) {
    return part.path == GemPath::real ? real_cost(problem, part) : damped_cost(problem, part);
}

}  // namespace gemsem
