#include "methods/solution.hpp"

#include <fmt/format.h>

#include "gemsem/errors.hpp"
#include "methods/data/data_samples.hpp"
#include "model/absorption.hpp"

namespace gemsem {
namespace {

/// Zero in the fluid, and NaN in a solid.
Traces blank_traces(std::span<const Location> locations, Index times) {
    RealMatrix blank(std::ssize(locations), times);
    for (Index i = 0; i < blank.rows(); ++i) {
        if (locations[i].material.kind != Material::Kind::solid) continue;
        for (Index j = 0; j < times; ++j) blank(i, j) = std::numeric_limits<double>::quiet_NaN();
    }
    return {blank, blank};
}

void require_finite_request(std::span<const Point> points, std::span<const double> times) {
    for (const Point point : points) {
        if (!std::isfinite(point.x + point.y)) throw InputError("evaluate: a point is not finite");
    }
    for (const double time : times) {
        if (time >= 0 && std::isfinite(time)) continue;
        throw InputError(fmt::format("evaluate: the time {} is not a finite number from 0 on", time));
    }
}

}  // namespace

bool has_dispersive_density(const Case& problem, const Location& location) {
    return location.material.kind == Material::Kind::own_fluid && declares_absorption(problem.bodies[location.body]);
}

Solution::Solution(const Case& problem, std::vector<Expansion> terms, Validity validity)
    : problem_(problem), terms_(std::move(terms)), validity_(std::move(validity)) {}

// The pressure's spectrum is i omega density(omega) times the potential's.
void Solution::add_term(const Expansion& term, const ComplexMatrix& at_points, std::span<const Point> points,
                        std::span<const Location> locations, std::span<const double> times, Traces& traces) const {
    Histories histories = term.time_dependence->histories(at_points, times);
    for (Index i = 0; i < at_points.rows(); ++i) {
        double density = locations[i].material.density;
        if (has_dispersive_density(problem_, locations[i])) {
            ComplexMatrix row(at_points.view().middle_rows(i, 1));
            for (Index l = 0; l < row.columns(); ++l) {
                row(0, l) *= fluid_at(problem_.bodies, locations[i], points[i], term.waves[l].k).density;
            }
            copy(term.time_dependence->histories(row, times).rate.view(), histories.rate.view().middle_rows(i, 1));
            density = 1;
        }
        for (Index j = 0; j < std::ssize(times); ++j) {
            traces.potential(i, j) += histories.potential(i, j);
            traces.pressure(i, j) -= problem_.medium.density * density * histories.rate(i, j);
        }
    }
}

Traces Solution::at_probes() const {
    const Probes& probes = problem_.probes;
    const std::vector<Location> locations = locate_all(problem_, probes.points);
    Traces traces = blank_traces(locations, std::ssize(probes.times));
    for (const Expansion& term : terms_) add_term(term, term.at_probes, probes.points, locations, probes.times, traces);
    return traces;
}

void Solution::require_coverage(std::span<const Point> points, std::span<const double> times) const {
    if (times.empty()) return;
    const double last = std::ranges::max(times);
    const double rounding = 1e-12 * last;
    const std::optional<Rectangle> hull =
        problem_.bodies.empty() ? std::nullopt : std::optional(bounding_box(problem_.bodies));
    for (const Coverage& coverage : validity_.coverage) {
        for (const Point point : points) {
            const Rectangle region = point_region(point);
            const double travel = earliest_arrival(coverage.emitter, hull, region, problem_.medium.speed);
            const double lead = std::max(coverage.planned_travel - travel, 0.0);
            if (coverage.holds_in && !coverage.holds_in->contains(point)) {
                throw InputError(fmt::format(
                    "evaluate: ({:.6g}, {:.6g}) lies much farther from the initial data's centre than any "
                    "probe or snapshot of the run, whose solution does not reach it. Run the case with a probe there.",
                    point.x, point.y));
            }
            if (lead > coverage.most_lead) {
                throw InputError(fmt::format(
                    "evaluate: the wave reaches ({:.6g}, {:.6g}) much sooner than any probe or snapshot of the run, "
                    "whose solution does not go back so far. Run the case with a probe there.",
                    point.x, point.y));
            }
            if (last + lead <= coverage.last_time + rounding) continue;
            throw InputError(
                fmt::format("evaluate: at ({:.6g}, {:.6g}) the run's solution holds up to t = {:.6g}, not t = {:.6g}. "
                            "Run the case with a later last time.",
                            point.x, point.y, coverage.last_time - lead, last));
        }
    }
}

Evaluation Solution::evaluate(std::span<const Point> points, std::span<const double> times) const {
    require_finite_request(points, times);
    require_coverage(points, times);
    std::vector<Location> locations = locate_all(problem_, points);
    for (std::size_t i = 0; i < points.size(); ++i) {
        if (problem_.ground && points[i].y < problem_.ground->y) locations[i].material.kind = Material::Kind::solid;
    }
    Evaluation evaluation{blank_traces(locations, std::ssize(times))};
    if (points.empty() || times.empty()) return evaluation;

    double error = validity_.error;
    for (const Expansion& term : terms_) {
        const ComplexMatrix at_points = term.waves_at(points, locations);
        add_term(term, at_points, points, locations, times, evaluation.traces);
        error = std::max(error, term.time_dependence->error(at_points, std::ranges::max(times)) / validity_.peak);
    }
    if (error > problem_.tolerance) {
        evaluation.warnings.push_back(
            {"tolerance-missed", fmt::format("At these points and times the error is about {:.1e}, above the tolerance "
                                             "of {:.1e}. Run the case with probes there.",
                                             error, problem_.tolerance)});
    }
    const auto is_unjudged = [&](Point point) { return validity_.judged_in && !validity_.judged_in->contains(point); };
    if (const auto point = std::ranges::find_if(points, is_unjudged); point != points.end()) {
        evaluation.warnings.push_back(
            {"not-estimated", fmt::format("The point ({:.6g}, {:.6g}) lies outside the region in which the run judged "
                                          "its accuracy. Run the case with a probe there.",
                                          point->x, point->y)});
    }
    return evaluation;
}

}  // namespace gemsem
