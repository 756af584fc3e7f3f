// A scatterer yields bodies. A body says how it answers an arriving wave; the host couples the bodies.
//
// The time factor is exp(-i omega t) and k = omega / (the speed outside). About a body's centre, in its own frame,
//
//     arriving wave = sum a_n  h_n J_|n|(kr) exp(in theta)          n = -N..N, stored at n + N
//     outgoing wave = sum c_n  H_|n|(kr) / h_n exp(in theta)        h_n = H^(2)_|n|(k R), R the enclosing radius
//
// The scale h_n keeps both waves near 1 on the enclosing circle at any order and any k; `Waves` evaluates them.
// Every function here is concurrent.
#pragma once

#include "gemsem/contour.hpp"
#include "gemsem/plugin.hpp"

namespace gemsem {

/// M x = B a and c = C x, for unknowns x of the body's choice. The views arrive filled with zeros.
struct Blocks {
    ComplexView system;    ///< M: unknowns x unknowns
    ComplexView forcing;   ///< B: unknowns x (2N + 1)
    ComplexView outgoing;  ///< C: (2N + 1) x unknowns
};

/// A body at fixed sizes. All that it writes is analytic in k, without poles, for Re k >= 0, k != 0 and
/// Im k <= 0.1 / (R Body::largest_index()), up to the wavenumber that it was made for. There, M is singular at the
/// lone body's resonances and nowhere else. Scale M's rows, and the unknowns, to be about 1 for a wave of height 1.
class Solver : public Component {
public:
    virtual Index unknowns() const = 0;
    virtual void blocks(Complex k, const Blocks& blocks) const = 0;
    /// Writes the matrix (points x unknowns, zeroed) that takes x to the potential: the scattered one at a point of
    /// the ambient fluid, the total one in the body's own fluid. The points are in the body's frame, in no solid, and
    /// may lie on a wall or outside the enclosing circle.
    virtual void near_field(Complex k, std::span<const Point> points, ComplexView field) const = 0;
};

/// Optional on a Solver, and much faster than `near_field`: for a body whose only contour is its enclosing circle.
/// Outside the circle its field is the outgoing wave; inside, sum d_n (arriving wave n at the wavenumber index k).
/// `BesselSolver` implements `near_field` from it.
class BesselField {
public:
    static constexpr std::string_view id = "gemsem.bessel-field/1";

    /// Writes D, (2N + 1) x unknowns and zeroed, with d = D x. The index is that of the material at the centre.
    /// Not called for a solid body.
    virtual void interior(Complex k, ComplexView coefficients) const = 0;
    /// Whether the orders |n| > N carry a field, as they do beside a sharp edge.
    virtual bool has_remainder() const { return false; }
    /// Adds the field of those orders, laid out as in Solver::near_field.
    virtual void add_remainder(Complex /*k*/, std::span<const Point> /*points*/, ComplexView /*field*/) const {}

protected:
    ~BesselField() = default;
};

/// Optional on a Solver: lets a line source stand in the ambient fluid inside or near the enclosing circle.
class NearSource {
public:
    static constexpr std::string_view id = "gemsem.near-source/1";

    /// Writes the right-hand side that stands for B a when the arriving wave is (i/4) H_0(k |x - position|).
    virtual void source_forcing(Complex k, Point position, std::span<Complex> forcing) const = 0;

protected:
    ~NearSource() = default;
};

/// What fills a point.
struct Material {
    enum class Kind { ambient, solid, own_fluid };

    Kind kind = Kind::ambient;  ///< a cavity that is open to the outside is ambient
    double index = 1;           ///< the speed outside over the speed here
    double density = 1;         ///< the density here over the density outside
};

/// What a solver must cope with.
struct Resolution {
    double wavenumber = 0;  ///< the largest |k|
    double tolerance = 0;   ///< of the field, for an arriving wave of height 1
    int order = 0;          ///< N: at least Body::order at this wavenumber, for this tolerance or a looser one
    /// The line sources that NearSource will be asked for, in the body's frame. Valid during `make_solver` only.
    std::span<const Point> sources;
};

/// The body's frame has its origin at the centre of the enclosing circle and is turned by `rotation`.
struct Placement {
    Point centre;
    double rotation = 0;
};

class Body : public Component {
public:
    virtual Placement placement() const = 0;
    /// R: the circle of this radius about the centre encloses the body.
    virtual double radius() const = 0;
    /// Numbers that fix the body up to its placement. Bodies of one plugin with equal numbers share their blocks;
    /// with none, the body shares nothing. The span lives as long as the body.
    virtual std::span<const double> shape() const { return {}; }
    /// In the body's frame. They do not cross, and live as long as the body.
    virtual std::span<const Contour* const> contours() const = 0;
    /// At a point in the body's frame. A point on a wall, to rounding, belongs to the outer side.
    virtual Material material(Point point) const = 0;
    /// The largest Material::index, and at least 1.
    virtual double largest_index() const { return 1; }

    /// The N that the lone body needs. The host raises it for close neighbours and sources.
    virtual int order(double wavenumber, double tolerance) const = 0;
    /// The caller deletes the solver, before the body.
    virtual Solver* make_solver(const Resolution& resolution) const = 0;
};

class Scatterer : public Component {
public:
    static constexpr PluginKind kind = PluginKind::scatterer;

    virtual Index body_count() const = 0;
    /// It lives as long as the scatterer.
    virtual const Body& body(Index i) const = 0;
};

/// A scatterer that is one body.
template <class OneBody>
class SingleBody final : public Scatterer {
public:
    explicit SingleBody(const Arguments& arguments) : body_(arguments) {}

    Index body_count() const override { return 1; }
    const Body& body(Index /*i*/) const override { return body_; }

private:
    OneBody body_;
};

}  // namespace gemsem
