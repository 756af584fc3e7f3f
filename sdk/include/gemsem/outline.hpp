// A body that is made from its outline alone. It brings the boundary integral solver of docs/outlines.md.
//
//     BodyOutline half_disc(const Arguments& arguments) {
//         const Point end{arguments.number("radius"), 0};
//         return {{Piece::arc(end, -1 * end, 1), Piece::straight(-1 * end, end)}};
//     }
//     constexpr auto parameters = closed_outline_parameters(std::array{Parameter{.name = "radius", ...}});
//     constinit const Descriptor gemsem_plugin = describe<OutlineScatterer<half_disc>>("half-disc", ...);
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "gemsem/wall_model.hpp"

namespace gemsem {

namespace outline {
class Implementation;
}  // namespace outline

/// A smooth stretch of an outline. Where two pieces meet there may be a corner.
class Piece {
public:
    static Piece straight(Point from, Point to) { return arc(from, to, 0); }
    /// An arc of a circle that turns anticlockwise by 4 atan(bulge), as in DXF. A bulge of 1 makes a half circle.
    static Piece arc(Point from, Point to, double bulge);
    /// Any smooth function, as its argument runs over `range`. It is called only while the body is constructed.
    static Piece smooth(std::function<Point(double)> position, Interval range = {0, 1});

    /// For a fraction from 0 to 1.
    Point operator()(double fraction) const { return position_(fraction); }

private:
    explicit Piece(std::function<Point(double)> position) : position_(std::move(position)) {}

    std::function<Point(double)> position_;
};

struct BodyOutline {
    enum class Kind {
        closed,  ///< around a solid or a fluid, in either sense
        open,    ///< a thin wall with two tips, which is hard or soft
    };

    /// Each begins where the one before it ends. Pieces without length are left out.
    std::vector<Piece> pieces;
    Kind kind = Kind::closed;
    /// The parameter to blame if the outline is refused.
    std::string_view parameter{};
    /// Added to every point. Pieces that are drawn about a point near them keep more digits than their sums with it.
    Point origin{};
    /// Makes the circle of this radius about `origin` the enclosing one, instead of the least. It must hold the
    /// outline.
    std::optional<double> radius{};
};

/// The outline through the vertices, with one bulge for each side or with none. A closed one returns to its first
/// vertex, which may be repeated at the end. Throws std::invalid_argument if the counts do not fit.
BodyOutline outline_through(std::span<const Point> vertices, std::span<const double> bulges, BodyOutline::Kind kind);

/// It serves every stage and both paths, and offers Losses, ContourCorners, DampedSolvers, CoupledSolvers,
/// SearchSolvers and StandingBody. Its solvers offer NearSource, WallForce and DirectCoupling.
class OutlineBody : public Body {
public:
    /// `origin` places the outline's own coordinates. Throws std::invalid_argument, with a reason for the user, if the
    /// outline has a gap, is not smooth within a piece, or crosses or touches itself.
    OutlineBody(const BodyOutline& drawn, const WallModel& wall, Placement origin = {});
    /// Reads the wall and the place from the parameters below, and refuses a faulty outline through the arguments.
    OutlineBody(const BodyOutline& drawn, const Arguments& arguments);
    explicit OutlineBody(std::shared_ptr<const outline::Implementation> implementation);

    Placement placement() const override;
    double radius() const override;
    std::span<const double> shape() const override;
    std::span<const Contour* const> contours() const override;
    Material material(Point point) const override;
    double largest_index() const override;
    int order(double wavenumber, double tolerance) const override;
    /// Throws std::runtime_error if it cannot reach the tolerance.
    Solver* make_solver(const Resolution& resolution) const override;
    const void* extension(std::string_view name) const override;

private:
    std::shared_ptr<const outline::Implementation> implementation_;
};

inline constexpr std::array placement_parameters{
    Parameter{.name = "centre",
              .kind = ParameterKind::point,
              .help = "where the origin of the outline's coordinates stands",
              .fallback = "[0, 0]"},
    Parameter{.name = "rotation", .kind = ParameterKind::angle, .help = "turn about that origin", .fallback = "0"},
};

template <std::size_t First, std::size_t Second>
constexpr auto concatenated(const std::array<Parameter, First>& first, const std::array<Parameter, Second>& second) {
    std::array<Parameter, First + Second> all{};
    std::copy(second.begin(), second.end(), std::copy(first.begin(), first.end(), all.begin()));
    return all;
}

/// A plugin's own parameters, followed by "centre", "rotation" and all the wall keys.
template <std::size_t Count>
constexpr auto closed_outline_parameters(const std::array<Parameter, Count>& own) {
    return with_wall_parameters(concatenated(own, placement_parameters));
}

/// A plugin's own parameters, followed by "centre", "rotation" and "wall".
template <std::size_t Count>
constexpr auto open_outline_parameters(const std::array<Parameter, Count>& own) {
    return concatenated(concatenated(own, placement_parameters), std::array{wall_parameter});
}

/// The scatterer that is the one body which `Draw` outlines.
template <BodyOutline (*Draw)(const Arguments&)>
class OutlineScatterer final : public Scatterer {
public:
    explicit OutlineScatterer(const Arguments& arguments) : body_(Draw(arguments), arguments) {}

    Index body_count() const override { return 1; }
    const Body& body(Index /*i*/) const override { return body_; }

private:
    OutlineBody body_;
};

/// The parameter that `read_vertices` needs beside "vertices".
inline constexpr Parameter bulges_parameter{
    .name = "bulges",
    .kind = ParameterKind::numbers,
    .help = "one for each side, which becomes an arc that turns anticlockwise by 4 atan(bulge); 0 is straight",
    .fallback = no_value};

/// `outline_through` for the parameters "vertices" and "bulges".
BodyOutline read_vertices(const Arguments& arguments, BodyOutline::Kind kind);

}  // namespace gemsem
