#include "cluster/fit.hpp"

#include <algorithm>
#include <limits>

#include "cluster/first_orders.hpp"
#include "cluster/trials.hpp"
#include "gemsem/waves.hpp"

namespace gemsem {
namespace {

/// Enough for an order to grow from 2 to its limit.
constexpr int most_rounds = 24;
/// In one round an order grows by this factor at most. The smaller one serves where each round may be the last.
constexpr double largest_growth = 2;
constexpr double careful_growth = 1.3;
/// The fall of the top orders is measured over this share of them, and taken to lie between these logarithms.
constexpr int orders_per_span = 5;
constexpr Interval decay_rates{0.01, 2};
/// Resonances raise the field above that of the trials.
constexpr double near_zone_margin = 4;
/// The edges of a near zone are sought in steps of this ratio, and up to this factor from the circle.
constexpr double near_zone_step = 1.02;
constexpr double widest_near_zone = 100;
/// Changes that shrink by less than this in a round say little about the error that is left.
constexpr double slowest_shrinking = 0.5;
/// On a body's circle, a touching neighbour's waves of order N have died out by the order 3N + 40.
constexpr int neighbour_order_factor = 3;
constexpr int neighbour_order_margin = 40;
/// The levels of close_neighbours.hpp reach a gap of a millionth of a radius by this one.
constexpr int last_level = 16;
/// No wall is refined past this many unknowns.
constexpr Index most_wall_unknowns = 3000;
/// Two solvers that each meet a tolerance may differ by twice it, and by twice that on a thin wall, which has two
/// sides.
constexpr double wall_change_allowance = 4;

/// The factor by which the top orders fall, per order, as a logarithm.
double decay_rate(const Spectrum& spectrum, int order) {
    const int span = std::max(1, order / orders_per_span);
    const double fall = Spectrum::near(spectrum.coupled, order - span) / Spectrum::near(spectrum.coupled, order);
    return fall > 1 ? std::max(std::log(fall) / span, decay_rates.low) : decay_rates.low;
}

/// The geometric series of the orders left out, of both signs.
double left_out(const Spectrum& spectrum, int order) {
    return 2 * Spectrum::near(spectrum.coupled, order) /
           std::expm1(std::min(decay_rate(spectrum, order), decay_rates.high));
}

/// Where the orders beyond the last still count, if the last has this size.
Interval near_zone(const Shape& shape, double k, double size, double tolerance) {
    if (!shape.has_near_field()) return {shape.radius, shape.radius};
    // A point on the circle, to rounding, is outside it.
    if (shape.exterior_series) return {0, shape.radius * (1 - 1e-12)};
    const bool has_remainder = shape.bessel != nullptr;
    Waves waves(k, shape.radius, shape.order);
    const double on_circle = std::abs(waves.arriving(shape.order));
    const auto edge = [&](double step, auto fall) {
        for (double ratio = step; std::max(ratio, 1 / ratio) < widest_near_zone; ratio *= step) {
            waves.move_to(ratio * shape.radius);
            if (size * fall() < tolerance * (1 - std::min(ratio, 1 / ratio))) return ratio * shape.radius;
        }
        return step > 1 ? std::numeric_limits<double>::infinity() : 0;
    };
    return {
        has_remainder ? edge(1 / near_zone_step, [&] { return std::abs(waves.arriving(shape.order)) / on_circle; }) : 0,
        edge(near_zone_step, [&] { return std::abs(waves.outgoing(shape.order)); })};
}

std::vector<int> shape_orders(const Cluster& cluster) {
    std::vector<int> orders;
    orders.reserve(cluster.shapes.size());
    for (const Shape& shape : cluster.shapes) orders.push_back(shape.order);
    return orders;
}

/// Distances stretched by this make a solver that aims at the cluster's tolerance resolve its neighbours to that of the
/// orders. Results away from the walls feel the error there only in its square, so they start coarser still.
double distance_stretch(const ClusterNeeds& needs) {
    return std::log(needs.tolerance) / std::log(needs.tolerance_of_orders()) * (needs.results ? 2 : 1);
}

class Fitting {
public:
    Fitting(Cluster cluster, const ClusterNeeds& needs)
        : needs_(needs),
          tolerance_(needs.tolerance_of_orders()),
          maker_(cluster, distance_stretch(needs), needs.data_sources, needs.roots_only) {
        set_first_orders(cluster, needs, maker_);
        const int most_added = cluster.size() == 1 ? most_added_alone : most_added_in_cluster;
        for (const Shape& shape : cluster.shapes) order_limits_.push_back(shape.order + most_added);
        trial_ = tried(std::move(cluster));
    }

    Cluster run() && {
        const double order_error = raise_orders();
        const double wall_error = maker_.neighbours().empty() ? 0 : refine_walls();
        Cluster& cluster = trial_.cluster;
        cluster.wall_error = std::max(wall_error, error_of_limited_cylinders());
        cluster.error = std::max({cluster.error, order_error, cluster.wall_error});
        // The trials see only the orders. Any solver but a cylinder's has an error of its own, which it was told to aim
        // at.
        if (needs_.results && !std::ranges::all_of(cluster.shapes, &Shape::is_round)) {
            cluster.error = std::max(cluster.error, cluster.tolerance);
        }
        return std::move(cluster);
    }

private:
    Cluster remade(std::span<const int> orders, int level) const {
        Cluster cluster = trial_.cluster;
        maker_.make(cluster, orders, level);
        return cluster;
    }

    /// Runs the trial, and sets what the field at points needs of it.
    Trial tried(Cluster cluster) const {
        Trial trial = run_trial(std::move(cluster), needs_);
        for (std::size_t s = 0; s < trial.spectra.size(); ++s) {
            Shape& shape = trial.cluster.shapes[s];
            const double top = near_zone_margin * Spectrum::near(trial.spectra[s].outgoing, shape.order);
            shape.near_zone = near_zone(shape, needs_.wavenumber, top, tolerance_);
            const bool is_resolved =
                left_out(trial.spectra[s], shape.order) <= tolerance_ && !(shape.direct && needs_.results);
            shape.neighbour_order = is_resolved ? 0 : neighbour_order_factor * shape.order + neighbour_order_margin;
        }
        return trial;
    }

    struct Prediction {
        std::vector<int> orders;  ///< for the next round
        double error = 0;         ///< of the present ones
        bool is_slow = false;     ///< whether an order has had to more than double
    };

    Prediction predict_orders(bool was_slow) const {
        Prediction next{.orders = shape_orders(trial_.cluster), .is_slow = was_slow};
        std::vector<double> wanted(next.orders.begin(), next.orders.end());
        for (std::size_t s = 0; s < wanted.size(); ++s) {
            const double tail = left_out(trial_.spectra[s], next.orders[s]);
            next.error = std::max(next.error, tail);
            if (tail > tolerance_)
                wanted[s] += std::log(tail / tolerance_) / decay_rate(trial_.spectra[s], next.orders[s]) + 1;
            next.is_slow = next.is_slow || wanted[s] > largest_growth * next.orders[s];
        }
        // Results are worth comparing only where the orders converge slowly.
        next.is_slow = next.is_slow && needs_.results && trial_.cluster.size() > 1;
        for (std::size_t s = 0; s < wanted.size(); ++s) {
            const double most = std::ceil((next.is_slow ? careful_growth : largest_growth) * next.orders[s]);
            next.orders[s] = std::min(static_cast<int>(std::min(wanted[s], most)), order_limits_[s]);
            // A shape that cannot follow would hide its error from the comparison.
            if (next.orders[s] == order_limits_[s]) next.is_slow = false;
        }
        return next;
    }

    /// Returns the error that is left.
    double raise_orders() {
        double last_change = 0;
        for (int round = 1;; ++round) {
            const Prediction next = predict_orders(last_change > 0);
            if (next.orders == shape_orders(trial_.cluster) || round == most_rounds) return next.error;
            Trial finer = tried(remade(next.orders, 0));
            const double change = next.is_slow ? change_in_results(trial_, finer, needs_) : 0;
            // Later changes shrink at least as fast, so their sum is a geometric series.
            const double ratio = next.is_slow && last_change > 0 ? change / last_change : 1;
            const double coarser_error = ratio < slowest_shrinking ? change / (1 - ratio) : 1;
            if (coarser_error < tolerance_) return coarser_error;
            trial_ = std::move(finer);
            if (ratio < slowest_shrinking && ratio * coarser_error < tolerance_) return ratio * coarser_error;
            last_change = change;
        }
    }

    /// A solver that has not grown shows no change, however wrong it is, unless its own promise covers the neighbours.
    bool tests_every_wall(const Cluster& finer, int level) const {
        for (Index s = 0; s < std::ssize(finer.shapes); ++s) {
            if (!maker_.neighbours().has_neighbours(s)) continue;
            if (finer.shapes[s].unknowns == trial_.cluster.shapes[s].unknowns && !maker_.is_cautious(finer, s, level))
                return false;
        }
        return true;
    }

    /// Keeps the first level that the next one confirms, and returns their difference.
    double refine_walls() {
        double change = 0;
        for (int level = 1; level <= last_level; ++level) {
            Cluster cluster = remade(shape_orders(trial_.cluster), level);
            if (level < last_level && !tests_every_wall(cluster, level)) continue;
            // The solvers already resolve sources as close as the neighbours are.
            if (cluster.unknowns == trial_.cluster.unknowns) return level < last_level ? 0 : change;
            const auto is_too_large = [&](const Shape& shape) {
                return shape.direct && shape.unknowns > most_wall_unknowns;
            };
            if (change > 0 && std::ranges::any_of(cluster.shapes, is_too_large)) break;
            Trial finer = tried(std::move(cluster));
            change = needs_.results ? change_in_results(trial_, finer, needs_) : change_on_walls(trial_, finer);
            if (change <= wall_change_allowance * tolerance_) break;
            trial_ = std::move(finer);
        }
        return change;
    }

    /// A cylinder whose order is at its limit does not change from level to level, but its top order tells.
    double error_of_limited_cylinders() const {
        double error = 0;
        for (std::size_t s = 0; s < trial_.spectra.size(); ++s) {
            const Shape& shape = trial_.cluster.shapes[s];
            if (shape.direct == nullptr || !shape.is_round() || shape.order < most_added_alone) continue;
            error = std::max(error, Spectrum::near(trial_.spectra[s].outgoing, shape.order));
        }
        return error;
    }

    const ClusterNeeds& needs_;
    double tolerance_;
    SolverMaker maker_;
    std::vector<int> order_limits_;
    Trial trial_;
};

}  // namespace

void set_orders(Cluster& cluster, const std::vector<int>& orders) {
    SolverMaker(cluster, 1, {}).make(cluster, orders, 0);
}

Cluster fit_cluster(std::span<const PlacedBody> bodies, const ClusterNeeds& needs) {
    Cluster cluster = arrange_cluster(bodies);
    cluster.sources = needs.sources;
    cluster.damped = needs.damping > 0;
    cluster.wavenumber = needs.wavenumber;
    cluster.tolerance = needs.tolerance;
    cluster.solve_tolerance = needs.solve_tolerance;
    if (bodies.empty()) return cluster;
    return Fitting(std::move(cluster), needs).run();
}

}  // namespace gemsem
