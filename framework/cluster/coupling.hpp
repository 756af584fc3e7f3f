// The other bodies' waves at each body: the product a = G c, where c holds the outgoing coefficients of all bodies and
// a the arriving ones. G has a block for each pair that Graf's theorem couples, and zeros for `Cluster::direct_pairs`.
#pragma once

#include <functional>
#include <memory>

#include "cluster/cluster.hpp"
#include "gemsem/matrix.hpp"

namespace gemsem {

class System;

/// G at one wavenumber.
class Coupling {
public:
    virtual ~Coupling() = default;

    /// G c for each column c.
    virtual ComplexMatrix arriving(ConstComplexView outgoing) const = 0;
    /// The same for one column, with an error whose length may be about `error`, where that makes it quicker.
    virtual ComplexMatrix arriving_within(ConstComplexView outgoing, double /*error*/) const {
        return arriving(outgoing);
    }
};

enum class CouplingMethod { pairwise, lattice, multipole };

/// What a method works out once for a cluster, whatever the wavenumber. Concurrent.
class CouplingPlan {
public:
    virtual ~CouplingPlan() = default;

    virtual CouplingMethod method() const = 0;
    /// The system's cluster and the plan must outlive the result.
    virtual std::unique_ptr<const Coupling> make_coupling(const System& system) const = 0;
};

/// Gets a link and its block of G.
using LinkVisitor = std::function<void(const Link& link, ConstComplexView translation)>;

/// Sets `Cluster::coupling` to the method that costs least, or to the one given. The shapes must have their orders, and
/// the direct links must be in place.
void choose_coupling(Cluster& cluster, std::optional<CouplingMethod> method = {});

/// The error that a fast product may make, relative to the waves that it translates.
double product_tolerance(const Cluster& cluster);

/// G^T x. By reciprocity G^T = P G P, where P exchanges the orders n and -n.
ComplexMatrix transposed_product(const Cluster& cluster, const Coupling& coupling, ConstComplexView x);

}  // namespace gemsem
