// What each method of coupling costs at one frequency, on one thread. The rates were measured on a 2 GHz processor with
// AVX-512. They are constants, so the choice of a method is the same on every machine.
#pragma once

#include "cluster/coupling.hpp"
#include "cluster/fast/lattice.hpp"

namespace gemsem {

/// In doubles, because the sizes of a case that must be refused can overflow an integer.
struct CouplingSizes {
    double bodies = 0;
    double coefficients = 0;   ///< of all bodies' waves
    double strong = 0;         ///< those among them that a preconditioner factorises
    double translations = 0;   ///< the entries of all distinct blocks of G
    double lattice_modes = 0;  ///< of the FFT's grid; 0 if the bodies are on no lattice that suits it
    double highest_order = 0;
    double phase = 0;  ///< |k| times the cluster's extent
    bool damped = false;
};

/// For bodies of these orders. The cluster needs only be arranged, and have its wavenumber.
CouplingSizes coupling_sizes(const Cluster& cluster, std::span<const double> orders, const Lattice* lattice);

struct CouplingCost {
    CouplingMethod method = CouplingMethod::pairwise;
    double seconds = 0;  ///< to set it up and solve once
    double bytes = 0;
};

CouplingCost cheapest_coupling(const CouplingSizes& sizes);

/// With direct pairs, a small system is factorised whole, and a large one iterated on, besides the cost of its G.
CouplingCost direct_solve_cost(double unknowns, const CouplingCost& of_waves);

/// For the LU factors of a complex matrix with this many rows.
double factorisation_seconds(double rows);

}  // namespace gemsem
