// Newton's method for a root of the system A(k) takes A(k + shift) = A + shift A', on the space of its smallest shifts.
#pragma once

#include "cluster/system.hpp"

namespace gemsem {

struct Linearisation {
    ComplexMatrix right;  ///< X
    ComplexMatrix left;   ///< Y, with Y^T A = 0 at a root
    Lu slope;             ///< Y^T A' X
    std::vector<Complex> shifts;
    double residual = 0;  ///< |A X| / (|A| |X|)
};

/// Linearises at one wavenumber after another, all near one root.
class Lineariser {
public:
    virtual ~Lineariser() = default;

    virtual Linearisation at(const System& system) = 0;
};

/// It finds X and Y by inverse iteration on dense factors, or for a large cluster by products and corrections.
/// A' is kept while k moves by less than `tolerance`, relatively. The seed picks the first basis.
std::unique_ptr<Lineariser> make_lineariser(const Cluster& cluster, Complex k, Index multiplicity, double tolerance,
                                            std::uint32_t seed);

}  // namespace gemsem
