// A chain that stands on the ground, joined with its mirror image.
#include <algorithm>
#include <stdexcept>

#include "chain.hpp"
#include "crossing.hpp"

namespace gemsem::outline {
namespace {

constexpr const char* shuts_in_fluid =
    "it meets the ground in more than one place, and so shuts in some fluid; leave a gap or fill the space";

bool is_on(const GroundLine& ground, Point point) {
    return std::abs(ground.height(point)) <= ground.tolerance;
}

/// Leaves the segments that run from the ground, over the body, and back to the ground.
void remove_base(std::vector<Segment>& segments, const GroundLine& ground) {
    const auto is_base = [&](const Segment& segment) {
        return is_on(ground, segment.start()) && is_on(ground, segment.point(0)) && is_on(ground, segment.end());
    };
    const auto base = std::ranges::find_if(segments, is_base);
    if (base == segments.end()) {
        throw std::invalid_argument("it touches the ground at a single point; lift it, or stand it on a straight side");
    }
    std::rotate(segments.begin(), base, segments.end());
    segments.erase(segments.begin(), std::ranges::find_if_not(segments, is_base));
    while (!segments.empty() && is_base(segments.back())) segments.pop_back();
    if (segments.empty()) throw std::invalid_argument("it lies flat on the ground");
    if (std::ranges::any_of(segments, is_base)) throw std::invalid_argument(shuts_in_fluid);
}

/// Turns a thin wall so that it ends on the ground.
void end_on_ground(std::vector<Segment>& segments, const GroundLine& ground) {
    const bool starts_there = is_on(ground, segments.front().start());
    const bool ends_there = is_on(ground, segments.back().end());
    const auto lies_there = [&](const Segment& s) { return is_on(ground, s.start()) && is_on(ground, s.point(0)); };
    if (std::ranges::any_of(segments, lies_there)) {
        throw std::invalid_argument("a side of the thin wall lies along the ground; leave that side out");
    }
    if (starts_there && ends_there) throw std::invalid_argument(shuts_in_fluid);
    if (!starts_there && !ends_there) {
        throw std::invalid_argument("a thin wall may meet the ground only with one of its ends");
    }
    if (ends_there) return;
    std::ranges::reverse(segments);
    for (Segment& segment : segments) segment = segment.reversed();
}

}  // namespace

Chain join_image(const Chain& chain, const GroundLine& ground) {
    const double radius = chain.disc().radius;
    std::vector<Segment> segments;
    for (const Segment& segment : chain.segments()) {
        segments.push_back(segment.mapped({}, [&](Point point) { return radius * point; }));
        segments.back().source.share *= radius;
    }
    chain.is_closed() ? remove_base(segments, ground) : end_on_ground(segments, ground);

    const auto grounded = [&](Point point) { return point - ground.height(point) * ground.up; };
    const Point first = chain.is_closed() ? grounded(segments.front().start()) : segments.front().start();
    segments.front() = segments.front().with_ends(first, segments.front().end());
    segments.back() = segments.back().with_ends(segments.back().start(), grounded(segments.back().end()));

    const auto reflect = [&](Point vector) { return vector - (2 * dot(vector, ground.up)) * ground.up; };
    for (std::size_t s = segments.size(); s-- > 0;) {
        Segment image = segments[s].mapped(ground.point, reflect, ground.point).reversed();
        image.source.is_image = true;
        segments.push_back(image.with_ends(segments.back().end(), s == 0 && chain.is_closed() ? first : image.end()));
    }
    const auto ends_on_ground = [&](const Segment& s) { return is_on(ground, s.end()); };
    const bool touches_again = std::ranges::count_if(segments, ends_on_ground) > (chain.is_closed() ? 2 : 1);
    if (touches_again || find_crossing(segments, chain.is_closed(), radius)) {
        throw std::invalid_argument(
            "it meets the ground in more than one place, or at a grazing angle; leave a gap or fill the space");
    }
    const Disc disc = enclosing_disc(segments);
    return {std::move(segments), chain.is_closed(), disc};
}

}  // namespace gemsem::outline
