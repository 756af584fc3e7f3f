#include "methods/data/data_integrals.hpp"

namespace gemsem {

DataIntegrals::DataIntegrals(const Case& problem, const Survey& survey, const Cluster& cluster, const SpaceNodes& nodes,
                             const std::function<int(double)>& order_at, std::span<const Complex> wavenumbers) {
    if (problem.initial->potential) functions_.push_back(0);
    if (problem.initial->rate) functions_.push_back(1);
    std::vector<Index> kept;
    std::vector<Point> points;
    for (Index i = 0; i < nodes.data.rows(); ++i) {
        if (survey.size_of(nodes.data(i, 0), nodes.data(i, 1)) < survey.budget.negligible_at_node()) continue;
        kept.push_back(i);
        points.push_back(nodes.points[i]);
        extent_ = std::max(extent_, length(nodes.points[i] - cluster.centre));
    }
    Sites sites(cluster, std::move(points));
    RealMatrix weighted(sites.size(), std::ssize(functions_));
    for (Index i = 0; i < sites.size(); ++i) {
        const Material& material = sites.material(i);
        const double weight = nodes.weights[kept[i]] * material.density * material.index * material.index;
        for (Index f = 0; f < weighted.columns(); ++f) weighted(i, f) = weight * nodes.data(kept[i], functions_[f]);
    }
    projection_.emplace(std::move(sites), std::move(weighted), order_at(extent_), wavenumbers);
}

Functional DataIntegrals::operator()(Complex k, Complex of_potential, Complex of_rate, int incident_order) const {
    std::vector<Complex> mixture;
    mixture.reserve(functions_.size());
    for (const int f : functions_) mixture.push_back(f == 0 ? of_potential : of_rate);
    return (*projection_)(k, mixture, incident_order);
}

ModeIntegrals integrate_mode(const DataIntegrals& integrals, const Wave& mode) {
    return {integrals(mode.k, 1, 0, 0)(mode), integrals(mode.k, 0, 1, 0)(mode)};
}

}  // namespace gemsem
