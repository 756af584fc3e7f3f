// Pieces, and outlines through vertices.
#include <stdexcept>
#include <string>

#include "gemsem/outline.hpp"
#include "segment.hpp"

namespace gemsem {

Piece Piece::arc(Point from, Point to, double bulge) {
    const double half_turn = 2 * std::atan(bulge);
    return Piece([=](double fraction) {
        if (fraction == 1) return to;
        const double chord = half_turn == 0 ? fraction : std::sin(half_turn * fraction) / std::sin(half_turn);
        return from + chord * rotated(to - from, half_turn * (fraction - 1));
    });
}

Piece Piece::smooth(std::function<Point(double)> position, Interval range) {
    return Piece([function = std::move(position), range](double fraction) {
        return function(std::lerp(range.low, range.high, fraction));
    });
}

BodyOutline outline_through(std::span<const Point> vertices, std::span<const double> bulges, BodyOutline::Kind kind) {
    if (vertices.size() < 2) throw std::invalid_argument("an outline needs at least two vertices");
    double size = 0;
    for (const Point vertex : vertices) size = std::max(size, length(vertex - vertices.front()));
    const bool is_repeated = length(vertices.back() - vertices.front()) <= outline::contact_gap * size;
    const bool needs_closing = kind == BodyOutline::Kind::closed && !is_repeated;
    const std::size_t sides = vertices.size() - (needs_closing ? 0 : 1);
    // DXF keeps a bulge with every vertex, so the last vertex may have one that belongs to no side.
    const bool has_spare_bulge = bulges.size() == sides + 1 && !needs_closing && bulges.back() == 0;
    if (!bulges.empty() && bulges.size() != sides && !has_spare_bulge) {
        throw std::invalid_argument("there are " + std::to_string(sides) + " sides but " +
                                    std::to_string(bulges.size()) + " bulges; give one for each side");
    }
    BodyOutline drawn{.kind = kind};
    for (std::size_t j = 0; j < sides; ++j) {
        const Point next = vertices[(j + 1) % vertices.size()];
        drawn.pieces.push_back(Piece::arc(vertices[j], next, bulges.empty() ? 0 : bulges[j]));
    }
    return drawn;
}

BodyOutline read_vertices(const Arguments& arguments, BodyOutline::Kind kind) {
    const std::span<const Point> vertices = arguments.points("vertices");
    const auto bulges = arguments.has("bulges") ? arguments.numbers("bulges") : std::span<const double>();
    BodyOutline drawn;
    try {
        drawn = outline_through(vertices, bulges, kind);
    } catch (const std::invalid_argument& fault) {
        arguments.reject(vertices.size() < 2 ? "vertices" : "bulges", fault.what());
    }
    drawn.parameter = "vertices";
    return drawn;
}

}  // namespace gemsem
