// The product with an operator that is a convolution over a lattice, and so a matrix between the orders in each Fourier
// mode. Bodies may differ: their coefficients are brought to a common scale, that of the largest radius.
#pragma once

#include "cluster/fast/lattice_coupling.hpp"

namespace gemsem {

/// So many modes of every order stay in the cache together.
constexpr Index modes_at_once = 128;

/// A matrix between the orders -order..order in each Fourier mode.
struct Symbol {
    /// The entry (row, column) is `weight` times a spectrum. Those that are not listed are zero.
    struct Entry {
        Index row = 0;
        Index column = 0;
        Index spectrum = 0;
        double weight = 1;
    };

    int order = 0;
    std::vector<SplitVector> spectra;
    std::vector<Entry> entries;
};

/// log s_n for the scale s_n that has these steps (see cylinder_functions.hpp).
std::vector<double> log_scale(std::span<const double> steps);
/// The same for the common scale, |H_n(|k| radius)|.
std::vector<double> common_log_scale(const System& system, int order);
/// For each shape, s_n / h_n for n >= 0. It takes the shape's outgoing coefficients to the common scale, and the common
/// arriving ones to its own.
std::vector<std::vector<Complex>> common_scale_factors(const System& system, int order);

/// The result belongs to one thread, as its System does.
std::unique_ptr<const Coupling> make_convolution(const LatticePlan& plan, const System& system, Symbol symbol);

}  // namespace gemsem
