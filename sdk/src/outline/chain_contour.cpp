#include "chain_contour.hpp"

#include <algorithm>

namespace gemsem::outline {

ChainContour::ChainContour(const Chain& chain) : chain_(chain), starts_{0} {
    for (const Segment& segment : chain.segments()) starts_.push_back(starts_.back() + segment.source.share);
    const double total = starts_.back();
    for (double& start : starts_) start = start / total * (chain.is_closed() ? 2 * pi : pi);

    const std::span<const Joint> joints = chain.joints();
    for (Index j = 0; j < std::ssize(joints); ++j) {
        if (is_corner(j)) corners_.push_back({starts_[j], joints[j].turn});
    }
    if (chain.is_closed()) return;
    for (std::size_t c = corners_.size() - 2; c > 0; --c) {
        corners_.push_back({2 * pi - corners_[c].parameter, -corners_[c].turn});
    }
}

bool ChainContour::is_corner(Index joint) const {
    // Segments of one piece meet with jumps far below this, which come from rounding.
    constexpr double least_jump = 1e-6;
    const Joint& here = chain_.joints()[joint];
    if (std::abs(here.turn) > least_jump || here.curvature_jump > least_jump) return true;
    const std::span<const Segment> segments = chain_.segments();
    const Segment& before = segments[(joint + segments.size() - 1) % segments.size()];
    const Segment& after = segments[joint];
    const double speed_before = length(before.velocity(1)) / before.source.share;
    const double speed_after = length(after.velocity(-1)) / after.source.share;
    return std::abs(speed_after / speed_before - 1) > least_jump;
}

ChainContour::Place ChainContour::place(double s) const {
    s -= 2 * pi * std::floor(s / (2 * pi));
    const bool is_returning = !chain_.is_closed() && s >= pi;
    if (is_returning) s = 2 * pi - s;
    const auto first = starts_.begin() + 1;
    const auto last = starts_.end() - 1;
    const Index index = (is_returning ? std::lower_bound(first, last, s) : std::upper_bound(first, last, s)) - first;
    const double rate = 2 / (starts_[index + 1] - starts_[index]);
    return {&chain_.segments()[index], (s - starts_[index]) * rate - 1, is_returning ? -rate : rate};
}

Point ChainContour::point(double s) const {
    const Place at = place(s);
    return chain_.disc().radius * at.segment->point(at.x);
}

Point ChainContour::velocity(double s) const {
    const Place at = place(s);
    return (chain_.disc().radius * at.rate) * at.segment->velocity(at.x);
}

}  // namespace gemsem::outline
