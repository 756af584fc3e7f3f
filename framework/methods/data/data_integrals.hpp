// The integrals of waves against the initial data, in the inner product that the wave equation conserves.
#pragma once

#include "field/projection.hpp"
#include "methods/data/space_nodes.hpp"

namespace gemsem {

class DataIntegrals {
public:
    /// `order_at` gives the incident order for data that reach this far from the cluster's centre. The wavenumbers
    /// should cover those that will be asked for.
    DataIntegrals(const Case& problem, const Survey& survey, const Cluster& cluster, const SpaceNodes& nodes,
                  const std::function<int(double extent)>& order_at, std::span<const Complex> wavenumbers);

    /// How far the data reach from the cluster's centre.
    double extent() const { return extent_; }
    /// The integral of (of_potential f + of_rate g) times a wave, weighted by the relative density / speed^2.
    /// Concurrent.
    Functional operator()(Complex k, Complex of_potential, Complex of_rate, int incident_order) const;

private:
    std::vector<int> functions_;  ///< the columns of the data that are not zero
    double extent_ = 0;
    std::optional<Projection> projection_;
};

/// The coefficient of a normalised mode is (potential + i rate / omega) / 2.
struct ModeIntegrals {
    Complex potential;
    Complex rate;
};

ModeIntegrals integrate_mode(const DataIntegrals& integrals, const Wave& mode);

}  // namespace gemsem
