#include "methods/sem/branch_cut.hpp"

#include <fmt/format.h>

#include "gemsem/gauss.hpp"
#include "model/error_budget.hpp"
#include "support/parallel.hpp"
#include "support/thinned.hpp"

namespace gemsem {
namespace {

constexpr int panel_size = 16;
// A pole on the cut would draw the refinement on for ever.
constexpr int most_splits = 24;
constexpr std::size_t most_open_panels = 64;

std::vector<Point> watched_points(const Case& problem, const Cluster& cluster) {
    std::vector<Point> points = thinned<Point>(outermost_points(problem), 64);
    for (const double theta : {0.3, 2.4, 4.5}) {
        points.push_back(cluster.centre + polar_point(1.5 * cluster.extent, theta));
    }
    return points;
}

}  // namespace

BranchCut::BranchCut(const Case& problem, const Cluster& cluster, const Survey& survey)
    : problem_(problem),
      cluster_(cluster),
      survey_(survey),
      depth_(-problem.resonances->window.y.low),
      reach_(cluster.extent) {
    for (const Point point : outermost_points(problem)) reach_ = std::max(reach_, length(point - cluster.centre));
}

std::vector<Complex> BranchCut::wavenumbers() const {
    std::vector<Complex> result;
    const Complex end(0, -depth_ / problem_.medium.speed);
    for (int j = 1; j <= 16; ++j) {
        result.insert(result.end(), {end * std::sin(pi / 32 * j), end / 16.0 * std::exp(-0.1 * j * (j + 3))});
    }
    return result;
}

// Here J_m is I_m, which falls against I_0 as J_m does at a somewhat larger argument.
int BranchCut::incident_order(double sigma, double data_extent) const {
    return 2 +
           negligible_order(1.2 * sigma / problem_.medium.speed * std::max(data_extent, reach_), cluster_.tolerance);
}

CutNode BranchCut::node_at(double sigma, double weight, const DataIntegrals& data) const {
    const double speed = problem_.medium.speed;
    const Complex omega(0, -sigma);
    const int order = incident_order(sigma, data.extent());
    Response response(cluster_, omega / speed, order);
    std::vector<Complex> amplitudes = response.project(data(omega / speed, omega, imaginary_unit, order));
    std::ranges::reverse(amplitudes);
    Lu(response.scattering_matrix()).solve(as_column(amplitudes));
    for (Complex& amplitude : amplitudes) amplitude *= -imaginary_unit / (4 * pi * speed * speed);
    Wave wave = response.scatter(std::move(amplitudes), {});
    return {sigma, weight, std::move(wave), response.solve_error()};
}

// Panels that grow by a factor of four follow exp(-sigma t) at every t up to the last.
std::vector<Interval> BranchCut::first_panels() const {
    const std::vector<double> times = requested_times(problem_);
    const double last = times.empty() ? 0 : times.back();
    std::vector<Interval> panels;
    double high = depth_;
    for (; panels.size() < 3 || high * last > 4; high /= 4) panels.push_back({high / 4, high});
    panels.push_back({0, high});
    return panels;
}

std::vector<CutNode> BranchCut::integrate(Run& run, const DataIntegrals& data) const {
    const GaussRule& rule = gauss_rule(panel_size);
    const PointField watched(cluster_, watched_points(problem_, cluster_), Remainders::without);
    std::vector<CutNode> nodes;
    std::vector<Interval> panels = first_panels();
    const double allowed = ErrorBudget{problem_.tolerance}.branch_cut_panel();
    double unresolved = 0;
    for (int round = 1; !panels.empty(); ++round) {
        std::vector<CutNode> fresh(panels.size() * panel_size);
        ComplexMatrix values(watched.size(), std::ssize(fresh));
        run.report("branch cut", 1 - 1.0 / round);
        parallel_for(std::ssize(fresh), [&](Index l) {
            const Interval& panel = panels[l / panel_size];
            const double sigma = panel.middle() + rule.nodes[l % panel_size] * panel.width() / 2;
            fresh[l] = node_at(sigma, rule.weights[l % panel_size] * panel.width() / 2, data);
            std::ranges::transform(watched(fresh[l].wave), values.column(l).begin(),
                                   [](Complex z) { return z.real(); });
        });
        std::vector<Interval> finer;
        for (Index p = 0; p < std::ssize(panels); ++p) {
            const Interval& panel = panels[p];
            const ConstComplexView own = values.view().middle_columns(p * panel_size, panel_size);
            // The integrand grows like exp(sigma distance), which exp(-sigma t) undoes once the SEM holds.
            const double size = std::max(survey_.peak, panel.width() * largest_entry(own));
            const double error = interpolation_error(rule, own) * panel.width() / size;
            if (error > allowed && round < most_splits && panels.size() < most_open_panels) {
                const double cut = panel.low == 0 ? panel.high / 4 : panel.middle();
                finer.insert(finer.end(), {{panel.low, cut}, {cut, panel.high}});
            } else {
                if (error > allowed) unresolved += error;
                std::move(fresh.begin() + p * panel_size, fresh.begin() + (p + 1) * panel_size,
                          std::back_inserter(nodes));
            }
        }
        panels = std::move(finer);
    }
    unresolved += std::ranges::max_element(nodes, {}, &CutNode::solve_error)->solve_error;
    if (unresolved > problem_.tolerance) {
        run.miss(
            fmt::format("The SEM's integral along the branch cut is good to about {:.1e} only. Raise the lower "
                        "end of resonances.imag, or set sem.branch_cut to false.",
                        unresolved));
    }
    return nodes;
}

}  // namespace gemsem
