// Integrals of waves against fixed data. The data are reduced once to moments per series, order and radial node;
// after that a wavenumber costs a table of radial functions, whatever the number of quadrature nodes.
#pragma once

#include "cluster/response.hpp"
#include "field/moments.hpp"
#include "field/skeleton.hpp"

namespace gemsem {

class Projection {
public:
    /// `data` has a row per site and a column per function, with the quadrature weights in it. The wavenumbers should
    /// cover those that will be asked for.
    Projection(Sites sites, RealMatrix data, int incident_order, std::span<const Complex> wavenumbers);

    /// The sum over the sites of (the wave) times (this mixture of the functions). Concurrent.
    Functional operator()(Complex k, std::span<const Complex> mixture, int incident_order) const;

private:
    struct NearMoments {
        NearPoints points;
        RealMatrix data;
        Skeleton skeleton;
        std::vector<ComplexMatrix> moments;  ///< per wavenumber of the skeleton: unknowns x functions
    };

    ComplexMatrix integrate_near(const NearMoments& near, Complex k) const;

    Sites sites_;
    Patches patches_;
    RealMatrix data_;
    std::vector<SeriesMoments> series_;
    std::vector<NearMoments> near_;
};

}  // namespace gemsem
