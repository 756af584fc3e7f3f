#include "methods/data/data_rules.hpp"

#include "gemsem/errors.hpp"
#include "methods/data/data_samples.hpp"
#include "methods/data/lowpass.hpp"
#include "methods/transforms/piecewise.hpp"
#include "model/body_index.hpp"
#include "model/error_budget.hpp"
#include "support/parallel.hpp"

namespace gemsem {
namespace {

/// Leaves out the nodes in solids, and those where the data cannot matter.
SpaceNodes with_data(const Case& problem, const Survey& survey, const std::vector<Point>& points,
                     const std::vector<double>& weights) {
    const SpaceNodes all{points, weights, sample_data(problem, points)};
    const std::vector<Location> locations = locate_all(problem, points);
    const double negligible = survey.budget.negligible_at_node();
    SpaceNodes nodes = nodes_where(all, [&](Index i) {
        return locations[i].material.kind != Material::Kind::solid &&
               survey.size_of(all.data(i, 0), all.data(i, 1)) >= negligible;
    });
    if (nodes.points.empty()) {
        throw InputError(
            "initial: the data are too narrow for any quadrature node to meet them. Shrink `domain` around them.");
    }
    return nodes;
}

/// The integrals along the lines carry their own error, which the pieces across them must not chase.
constexpr double across_slack = 10;

class IteratedRule {
public:
    IteratedRule(const Case& problem, const Survey& survey, double wavenumber, double fineness)
        : problem_(problem),
          survey_(survey),
          index_(problem.bodies),
          wavenumber_(fineness * wavenumber),
          first_pieces_(static_cast<Index>(24 * fineness)),
          // A finer rule also asks for a digit more.
          allowed_(survey.budget.edge_pieces() * std::pow(0.1, std::log(fineness) / std::log(space_refinement))) {}

    SpaceNodes nodes() const {
        const Interval range = survey_.support.y;
        const std::vector<PolynomialPiece> pieces =
            resolve_piecewise([&](std::span<const double> ys) { return line_integrals(ys); },
                              even_breakpoints(range, first_pieces_ / 2), goal(range, across_slack));
        const LineRule across = gauss_rules(pieces, wavenumber_, allowed_);
        std::vector<LineRule> lines(across.nodes.size());
        parallel_for(std::ssize(lines), [&](Index j) { lines[j] = line_rule(across.nodes[j]); });
        std::vector<Point> points;
        std::vector<double> weights;
        for (std::size_t j = 0; j < lines.size(); ++j) {
            for (const double x : lines[j].nodes) points.push_back({x, across.nodes[j]});
            for (const double weight : lines[j].weights) weights.push_back(weight * across.weights[j]);
        }
        return with_data(problem_, survey_, points, weights);
    }

private:
    /// An error in the integral counts over a radian of the wave, or of the support if that is narrower.
    PiecewiseGoal goal(Interval range, double slack) const {
        const double length = std::min(range.width() / (2 * pi), 1 / wavenumber_);
        return {slack * allowed_, slack * allowed_ * length};
    }

    /// f and g relative to the peak, times the weight of the inner product, which makes a wall an edge too.
    RealMatrix weighted_data(std::span<const double> xs, double y) const {
        std::vector<Point> points;
        for (const double x : xs) points.push_back({x, y});
        RealMatrix values = sample_data(problem_, points);
        for (Index i = 0; i < values.rows(); ++i) {
            const Material material = index_.locate(points[i]).material;
            const bool is_solid = material.kind == Material::Kind::solid;
            const double weight = is_solid ? 0 : material.density * material.index * material.index / survey_.peak;
            values(i, 0) *= weight;
            values(i, 1) *= weight * survey_.rate_time;
        }
        return values;
    }

    LineRule line_rule(double y) const {
        const Interval range = survey_.support.x;
        const auto sampler = [&](std::span<const double> xs) { return weighted_data(xs, y); };
        return gauss_rules(resolve_piecewise(sampler, even_breakpoints(range, first_pieces_), goal(range, 1)),
                           wavenumber_, allowed_);
    }

    /// The mean of each function along each line, and its first moment, which shows an edge that keeps the mean.
    RealMatrix line_integrals(std::span<const double> ys) const {
        const Interval range = survey_.support.x;
        const double scale = std::min(range.width(), 2 * pi / wavenumber_);
        RealMatrix integrals(std::ssize(ys), 4);
        parallel_for(integrals.rows(), [&](Index j) {
            const LineRule rule = line_rule(ys[j]);
            const RealMatrix values = weighted_data(rule.nodes, ys[j]);
            for (Index i = 0; i < values.rows(); ++i) {
                const double lever = (rule.nodes[i] - range.middle()) / range.width();
                for (const int f : {0, 1}) {
                    integrals(j, f) += rule.weights[i] * values(i, f) / scale;
                    integrals(j, 2 + f) += rule.weights[i] * values(i, f) * lever / scale;
                }
            }
        });
        return integrals;
    }

    const Case& problem_;
    const Survey& survey_;
    BodyIndex index_;
    double wavenumber_;
    Index first_pieces_;
    double allowed_;
};

/// The transforms of f and of g / omega.
std::array<Complex, 2> data_transform(const SpaceNodes& nodes, Point wave_vector, Point origin, double speed) {
    std::array<Complex, 2> sums{};
    for (Index i = 0; i < nodes.data.rows(); ++i) {
        const Complex wave = std::polar(nodes.weights[i], dot(wave_vector, nodes.points[i] - origin));
        sums[0] += wave * nodes.data(i, 0);
        sums[1] += wave * nodes.data(i, 1) / (speed * length(wave_vector));
    }
    return sums;
}

}  // namespace

SpaceNodes nodes_where(const SpaceNodes& nodes, const std::function<bool(Index)>& keep) {
    std::vector<Index> kept;
    for (Index i = 0; i < nodes.data.rows(); ++i) {
        if (keep(i)) kept.push_back(i);
    }
    SpaceNodes result{.data = {std::ssize(kept), 2}};
    for (Index i = 0; i < std::ssize(kept); ++i) {
        result.points.push_back(nodes.points[kept[i]]);
        result.weights.push_back(nodes.weights[kept[i]]);
        for (const int f : {0, 1}) result.data(i, f) = nodes.data(kept[i], f);
    }
    return result;
}

bool needs_edge_following(const Case& problem, const Survey& survey) {
    return Lowpass(problem).is_active() && !survey.band.smooth;
}

SpaceNodes even_nodes(const Case& problem, const Survey& survey, double wavenumber, double fineness) {
    const double spacing = 2 * pi / (fineness * (wavenumber + std::max(wavenumber, survey.band.natural())));
    const Rectangle& box = survey.support;
    const auto nx = static_cast<Index>(box.x.width() / spacing) + 1;
    const auto ny = static_cast<Index>(box.y.width() / spacing) + 1;
    const CellSamples cells(problem, box, nx, ny);
    const std::vector<double> weights(cells.points.size(), box.x.width() * box.y.width() / (nx * ny));
    return with_data(problem, survey, cells.points, weights);
}

SpaceNodes edge_following_nodes(const Case& problem, const Survey& survey, double wavenumber, double fineness) {
    return IteratedRule(problem, survey, wavenumber, fineness).nodes();
}

// The potential is the integral of the transform over the disc of wave vectors, over (2 pi)^2.
double rule_difference(const SpaceNodes& one, const SpaceNodes& other, double wavenumber, double speed) {
    constexpr Index count = 12;
    const Point origin = one.points.empty() ? Point{} : one.points.front();
    std::array<double, count> differences{};
    parallel_for(count, [&](Index j) {
        const Point wave_vector =
            polar_point(wavenumber * std::sqrt((j + 0.5) / count), 2 * pi * j / std::numbers::phi);
        const auto first = data_transform(one, wave_vector, origin, speed);
        const auto second = data_transform(other, wave_vector, origin, speed);
        differences[j] = std::abs(first[0] - second[0]) + std::abs(first[1] - second[1]);
    });
    double mean = 0;
    for (const double difference : differences) mean += difference / count;
    return mean * wavenumber * wavenumber / (4 * pi);
}

}  // namespace gemsem
