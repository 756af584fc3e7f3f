// The tail that no mode carries. Turning the GEM's integral from the real axis down to omega = -i sigma gives the
// residues, and
//
//     2 Re of the integral of -i F(-i sigma) exp(-sigma t) over 0 < sigma < depth.
//
// F holds conj(phi_m), which continues as sum_l (S^-1)_ml phi_(-l): so the bodies are needed below the axis only.
#pragma once

#include "field/point_field.hpp"
#include "methods/data/data_integrals.hpp"
#include "methods/run.hpp"

namespace gemsem {

struct CutNode {
    double sigma = 0;
    double weight = 0;
    Wave wave;  ///< -i F
    double solve_error = 0;
};

class BranchCut {
public:
    BranchCut(const Case& problem, const Cluster& cluster, const Survey& survey);

    /// Wavenumbers that cover the cut.
    std::vector<Complex> wavenumbers() const;
    int incident_order(double sigma, double data_extent) const;
    double depth() const { return depth_; }

    std::vector<CutNode> integrate(Run& run, const DataIntegrals& data) const;

private:
    CutNode node_at(double sigma, double weight, const DataIntegrals& data) const;
    std::vector<Interval> first_panels() const;

    const Case& problem_;
    const Cluster& cluster_;
    const Survey& survey_;
    double depth_;
    double reach_;  ///< of the bodies and the results, from the cluster's centre
};

}  // namespace gemsem
