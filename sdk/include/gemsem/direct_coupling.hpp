// Direct coupling, for bodies whose enclosing circles overlap or nearly touch, where Graf's theorem fails or is slow.
//
// The host asks one body for its scattered field at the wall nodes of another, and that one for the right-hand side
// which this field makes. So the equations of a body become
//
//     M x = B a + sum over its close neighbours of F (E x'),
//
// where x' are a neighbour's unknowns, E is its `scattered_field` and F is this body's `wall_forcing`. The waves a come
// from everything else. Every function here is concurrent, and analytic in k wherever the solver's blocks are.
#pragma once

#include "gemsem/scatterer.hpp"

namespace gemsem {

struct WallNode {
    Point position;
    Point normal;  ///< a unit vector: the direction of the derivative
};

/// A field at wall nodes, with a row for each node. A part that is not wanted has no rows.
template <class T>
struct WallField {
    MatrixView<T> values;
    MatrixView<T> slopes;  ///< the derivatives along the nodes' normals
};

/// The parts of a WallField that a wall's condition uses.
struct WallParts {
    bool values = true;
    bool slopes = true;
};

/// On every Solver that `CoupledSolvers` makes.
class DirectCoupling {
public:
    static constexpr std::string_view id = "gemsem.direct-coupling/1";

    /// In the body's frame, and on its walls only, for a neighbour may reach through an opening. They live as long as
    /// the solver.
    virtual std::span<const WallNode> wall_nodes() const = 0;
    virtual WallParts wall_parts() const { return {}; }
    /// Writes the right-hand sides (unknowns x columns, zeroed) that stand for B a, for arriving fields that are given
    /// at the wall nodes, one in each column.
    virtual void wall_forcing(Complex k, WallField<const Complex> arriving, ComplexView forcing) const = 0;
    /// Writes the matrices (nodes x unknowns, zeroed) that take x to the scattered field at another body's nodes. Those
    /// are in this body's frame and in the ambient fluid. They are off the walls, but may be very close to one.
    virtual void scattered_field(Complex k, std::span<const WallNode> nodes, WallField<Complex> field) const = 0;

protected:
    ~DirectCoupling() = default;
};

/// What a solver must know of its close neighbours. Valid during `make_coupled_solver` only.
class Surroundings {
public:
    /// At a point of a wall, in the body's frame: the neighbours' field varies there as that of a line source at this
    /// distance would. Refine as for such a source. The host shortens the distances until its results settle.
    virtual double source_distance(Point point) const = 0;
    /// Whether the solver must hold for the wavenumbers of `DampedSolvers` (damping.hpp) instead of the usual ones.
    /// It is only set for a body that offers those.
    virtual bool is_damped() const = 0;

protected:
    ~Surroundings() = default;
};

/// Optional on a Body: lets it stand anywhere beside, around or within another body that has this too.
class CoupledSolvers {
public:
    static constexpr std::string_view id = "gemsem.coupled-solvers/1";

    /// As Body::make_solver, for a solver that offers DirectCoupling. If its unknowns are the orders of a Bessel
    /// series, it need not refine, for the host raises Resolution::order as well.
    virtual Solver* make_coupled_solver(const Resolution& resolution, const Surroundings& surroundings) const = 0;

protected:
    ~CoupledSolvers() = default;
};

}  // namespace gemsem
