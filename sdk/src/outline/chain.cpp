#include "chain.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>

#include "crossing.hpp"
#include "gemsem/gauss.hpp"

namespace gemsem::outline {
namespace {

/// A point within this distance of the wall lies on it.
constexpr double wall_rounding = 1e-12;
/// How far such a point is moved out: beyond the rounding of the wall's coordinates, or beside a joint, whose
/// coordinates are exact, so little that even the square root of it is negligible.
constexpr double off_wall = 1e-14;
constexpr double off_joint = 1e-24;
/// Straight sides that turn by less are one side.
constexpr double collinear_turn = 1e-13;

double signed_area(std::span<const Segment> segments) {
    const GaussRule& rule = gauss_rule(12);
    double area = 0;
    for (const Segment& segment : segments) {
        for (std::size_t i = 0; i < rule.nodes.size(); ++i) {
            area += rule.weights[i] * cross(segment.point(rule.nodes[i]), segment.velocity(rule.nodes[i])) / 2;
        }
    }
    return area;
}

/// Extends `first` over `second` if they lie on one line.
bool absorb_collinear(Segment& first, const Segment& second) {
    if (!first.is_straight() || !second.is_straight() || first.source.is_image != second.source.is_image) return false;
    if (std::abs(angle_between(first.velocity(0), second.velocity(0))) > collinear_turn) return false;
    first = first.with_ends(first.start(), second.end());
    first.source.share += second.source.share;
    return true;
}

std::string describe_side(const BodyOutline& drawn, Index piece) {
    return "side " + std::to_string(piece + 1) + ", from " + point_text(drawn.origin + drawn.pieces[piece](0)) +
           " to " + point_text(drawn.origin + drawn.pieces[piece](1)) + ",";
}

std::string describe_crossing(const BodyOutline& drawn, Index first, Index second, Point place) {
    const std::string where = " near " + point_text(place);
    const std::string rule = drawn.kind == BodyOutline::Kind::closed ? "; it must go once around an area"
                                                                     : "; a thin wall must have two free ends";
    if (first == second) return "the outline crosses itself, stops or turns back" + where + rule;
    return "the outline crosses itself: " + describe_side(drawn, first) + " and " + describe_side(drawn, second) +
           " cross, touch or lie on each other" + where + rule;
}

}  // namespace

Chain::Chain(std::vector<Segment> segments, bool closed, Disc disc) : closed_(closed), disc_(disc) {
    for (Segment& segment : segments) {
        segment = segment.mapped(disc_.centre, [&](Point point) { return (1 / disc_.radius) * point; });
        segment.source.share /= disc_.radius;
    }
    if (closed && signed_area(segments) < 0) {
        std::ranges::reverse(segments);
        for (Segment& segment : segments) segment = segment.reversed();
    }
    for (Segment& segment : segments) {
        if (segments_.empty() || !absorb_collinear(segments_.back(), segment)) segments_.push_back(std::move(segment));
    }
    if (closed && absorb_collinear(segments_.back(), segments_.front())) segments_.erase(segments_.begin());
    find_joints();
}

void Chain::find_joints() {
    const auto tip = [](Point point, Point away) {
        return Joint{.point = point, .turn = pi, .is_tip = true, .outward = unit(away)};
    };
    const Index count = std::ssize(segments_);
    if (!closed_) joints_.push_back(tip(segments_.front().start(), -1 * segments_.front().chord(-1, 1)));
    for (Index s = closed_ ? 0 : 1; s < count; ++s) {
        const Segment& before = segments_[(s + count - 1) % count];
        const Segment& after = segments_[s];
        const double turn = angle_between(before.velocity(1), after.velocity(-1));
        const double shorter = 2 * std::min(before.extent(), after.extent());
        joints_.push_back({.point = after.start(),
                           .turn = turn,
                           .curvature_jump = std::abs(after.curvature(-1) - before.curvature(1)) * shorter,
                           .is_curved = !before.is_straight() || !after.is_straight(),
                           .outward = rotated(unit(right_normal(before.velocity(1))), turn / 2)});
    }
    if (!closed_) joints_.push_back(tip(segments_.back().end(), -1 * segments_.back().chord(1, -1)));
}

// The nearest point of the whole wall decides, so the other wall of a thin body cannot mislead.
Located Chain::locate(Point point) const {
    double least = std::numeric_limits<double>::infinity();
    Index nearest = 0;
    double parameter = 0;
    for (const Joint& joint : joints_) least = std::min(least, dot(point - joint.point, point - joint.point));
    least = std::sqrt(least) * 1.01 + wall_rounding;
    for (Index s = 0; s < std::ssize(segments_); ++s) {
        const Segment& segment = segments_[s];
        const Point offset = point - segment.coefficients()[0];
        if (length(offset) - 1.01 * segment.extent() > least) continue;
        // Beyond its centre of curvature, a segment is nearest at one of its ends.
        for (const double x : {-1.0, 1.0, segment.nearest_step(0, offset, {-1, 1})}) {
            const double distance = length(offset - segment.chord(0, x));
            if (distance >= least) continue;
            least = distance;
            nearest = s;
            parameter = x;
        }
    }

    const Segment& segment = segments_[nearest];
    const Joint& joint = joints_[parameter < 0 ? nearest : end_joint(nearest)];
    const Point foot = segment.point(parameter);
    const bool is_at_joint = length(foot - joint.point) <= wall_rounding;
    const Point outward = is_at_joint ? joint.outward : unit(right_normal(segment.velocity(parameter)));
    if (least > wall_rounding) return {{point, {}}, closed_ && dot(point - foot, outward) < 0};
    return {is_at_joint ? Position{joint.point, off_joint * outward} : Position{foot, off_wall * outward}, false};
}

Chain make_chain(const BodyOutline& drawn) {
    const bool closed = drawn.kind == BodyOutline::Kind::closed;
    std::vector<Segment> segments = approximate(drawn);
    double size = 0;
    for (const Segment& segment : segments) size = std::max(size, length(segment.end() - segments[0].start()) / 2);
    if (const auto crossing = find_crossing(segments, closed, size)) {
        // A place that is the origin but for rounding reads as the origin.
        const Point given = drawn.origin + crossing->place;
        const Point place = length(given) < contact_gap * size ? Point{} : given;
        throw std::invalid_argument(describe_crossing(drawn, segments[crossing->first].source.piece,
                                                      segments[crossing->second].source.piece, place));
    }
    const Disc disc = drawn.radius ? Disc{{}, *drawn.radius} : enclosing_disc(segments);
    if (farthest_distance(segments, disc.centre) > disc.radius * (1 + contact_gap)) {
        throw std::invalid_argument("the outline reaches beyond the radius that is given for it");
    }
    return {std::move(segments), closed, disc};
}

}  // namespace gemsem::outline
