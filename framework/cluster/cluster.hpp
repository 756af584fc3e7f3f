// The bodies of a case at fixed sizes: who shares blocks with whom, and where each stands in the coupled vectors.
#pragma once

#include <functional>
#include <optional>

#include "gemsem/matrix.hpp"
#include "model/case.hpp"

namespace gemsem {

class CouplingPlan;
class DecoupledOrders;
class DirectCoupling;

/// What congruent bodies share.
struct Shape {
    std::shared_ptr<const Solver> solver;
    const BesselField* bessel = nullptr;
    const NearSource* near_source = nullptr;
    const DirectCoupling* direct = nullptr;
    const DecoupledOrders* decoupled = nullptr;
    bool exterior_series = false;  ///< whether its solver offers ExteriorSeries
    std::string type;
    double radius = 0;
    int order = 0;
    Index unknowns = 0;
    Material core;  ///< at the centre
    /// The distances from the centre at which the orders up to `order` do not give the field well enough.
    Interval near_zone;
    int level = 0;  ///< of its solver's refinement towards close neighbours
    /// Whether a close neighbour interrupts the circles about it, so that its remainder is not orthogonal to low
    /// orders.
    bool has_thick_neighbour = false;
    /// Where its own orders leave the neighbours' field on its circle unresolved: the order that would resolve it.
    int neighbour_order = 0;

    Index orders() const { return 2 * order + 1; }
    /// Whether its series leave some of the field to be evaluated at points.
    bool has_near_field() const { return bessel == nullptr || bessel->has_remainder(); }
    /// Whether its outgoing wave is its whole scattered field, right up to its circle.
    bool is_round() const { return !has_near_field() || exterior_series; }
    /// Whether it has a field inside as a Bessel expansion.
    bool has_interior() const { return bessel != nullptr && core.kind != Material::Kind::solid; }
};

struct Member {
    Index shape = 0;
    Index first_order = 0;  ///< in a vector of wave coefficients
    Index first_unknown = 0;
};

using BodyPair = std::pair<Index, Index>;

/// The pairs of bodies that have the same shapes and the same offset, and so the same translation matrix.
struct Link {
    Index target_shape = 0;
    Index source_shape = 0;
    Point offset;                 ///< from the source to the target
    std::vector<BodyPair> pairs;  ///< target and source
};

/// Pairs of bodies that are coupled directly, and share the block K in M x_target = B a_target + K x_source.
struct DirectLink {
    std::function<ComplexMatrix(Complex k)> block;  ///< concurrent
    std::vector<BodyPair> pairs;                    ///< target and source
};

/// Immutable once it is fitted, and then safe to share between threads.
struct Cluster {
    std::vector<PlacedBody> bodies;
    std::vector<Member> members;  ///< one per body
    std::vector<Shape> shapes;
    std::vector<DirectLink> direct_links;  ///< each pair appears in both directions
    /// The pairs (i, j) of the direct links, i < j and sorted. Graf's theorem leaves them out.
    std::vector<BodyPair> direct_pairs;
    /// How all the other pairs are coupled. See `choose_coupling`.
    std::shared_ptr<const CouplingPlan> coupling;
    Index orders = 0;    ///< the length of a vector of wave coefficients
    Index unknowns = 0;  ///< and of a vector of unknowns
    Point centre;        ///< of the incident Bessel waves
    double extent = 0;   ///< the bodies lie within this distance of the centre
    std::vector<Source> sources;
    bool damped = false;  ///< whether the solvers are for wavenumbers above the real axis

    double wavenumber = 0;  ///< the largest |k| that it was fitted for
    double tolerance = 0;
    double error = 0;       ///< that the truncation leaves in a wave of height 1
    double wall_error = 0;  ///< the part of `error` that the walls of direct pairs leave
    /// The relative residual at which an iterative solve stops. Without one, it follows from `tolerance`.
    std::optional<double> solve_tolerance;

    Index size() const { return std::ssize(members); }
    const Shape& shape_of(Index body) const { return shapes[members[body].shape]; }
    /// A body's rows of a matrix of wave coefficients, or of unknowns.
    template <class T>
    MatrixView<T> orders_of(Index body, MatrixView<T> all) const {
        return all.middle_rows(members[body].first_order, shape_of(body).orders());
    }
    template <class T>
    MatrixView<T> unknowns_of(Index body, MatrixView<T> all) const {
        return all.middle_rows(members[body].first_unknown, shape_of(body).unknowns);
    }
    /// Whether two bodies exchange their waves by Graf's theorem.
    bool is_graf_pair(Index one, Index other) const;
    /// The positions of the line sources.
    std::vector<Point> line_sources() const;
    /// A line source in a body's frame, if that body's NearSource takes it.
    std::optional<Point> near_source(Index body, const Source& source) const;
    double residual_tolerance() const;
    double largest_index() const;
    std::vector<int> body_orders() const;
};

/// The members and the centre. The shapes have no solvers or sizes yet.
Cluster arrange_cluster(std::span<const PlacedBody> bodies);

/// The links of all pairs that Graf's theorem couples. It visits every pair, so it is for dense matrices only.
std::vector<Link> list_links(const Cluster& cluster);

/// For each body, the one with the nearest enclosing circle among those that Graf's theorem couples to it; or -1.
std::vector<Index> closest_neighbours(const Cluster& cluster);

/// Whether a line source stands close enough to a body for its NearSource to be worth asking.
bool is_near(const PlacedBody& body, Point source);

}  // namespace gemsem
