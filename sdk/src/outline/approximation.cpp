// Pieces become segments by Chebyshev interpolation, with bisection until the series has converged to rounding
// (Trefethen, Approximation Theory and Approximation Practice, chapters 3 and 8).
#include <algorithm>
#include <array>
#include <optional>
#include <stdexcept>

#include "segment.hpp"

namespace gemsem::outline {
namespace {

constexpr int sampled_degree = 24;
/// The coefficients above this degree must be rounding. Up to it, powers of x are as accurate as Chebyshev's form.
constexpr int highest_kept_degree = 20;
/// Relative to the coordinates, what the evaluation of a formula may leave.
constexpr double rounding = 1e-14;
/// A kink ends the bisection at this depth.
constexpr int deepest_fit = 24;
/// Where a piece's speed falls to zero, no depth evens it out.
constexpr int deepest_evening = 16;
/// A quarter of a circle has the bend pi / 4.
constexpr double largest_bend = 0.9;
/// The segments are checked at this many equal steps of the whole outline, lest their samples miss a narrow bump.
constexpr double checked_points = 4096;
/// More would need more unknowns than a dense solver can hold.
constexpr std::size_t most_segments = 20'000;

std::vector<Point> to_powers(std::span<const Point> chebyshev) {
    std::vector<Point> powers(chebyshev.size());
    std::vector<double> before(chebyshev.size() + 1);
    std::vector<double> current(chebyshev.size() + 1);
    current[0] = 1;
    for (std::size_t n = 0; n < chebyshev.size(); ++n) {
        for (std::size_t j = 0; j <= n; ++j) powers[j] = powers[j] + current[j] * chebyshev[n];
        for (std::size_t j = 0; j <= n + 1; ++j) before[j] = (j > 0 ? (n > 0 ? 2 : 1) * current[j - 1] : 0) - before[j];
        std::swap(before, current);
    }
    return powers;
}

/// How closely a piece is followed.
struct Fidelity {
    double noise = 0;
    double check_step = 0;  ///< of the piece's fraction
};

/// Nothing if no polynomial matches the piece on this range to within the noise.
std::optional<Segment> interpolate(const Piece& piece, Interval range, Fidelity fidelity) {
    const double noise = fidelity.noise;
    const auto at = [&](double x) { return piece(std::lerp(range.low, range.high, (1 + x) / 2)); };
    const Point start = piece(range.low);
    std::array<Point, sampled_degree + 1> samples;
    for (int i = 0; i <= sampled_degree; ++i) samples[i] = at(std::cos(pi * i / sampled_degree)) - start;

    std::vector<Point> series(sampled_degree + 1);
    for (int n = 0; n <= sampled_degree; ++n) {
        for (int i = 0; i <= sampled_degree; ++i) {
            const double weight = (i % sampled_degree == 0 ? 1.0 : 2.0) / (n % sampled_degree == 0 ? 2 : 1);
            const double phase = pi * (n * i % (2 * sampled_degree)) / sampled_degree;
            series[n] = series[n] + (weight * std::cos(phase) / sampled_degree) * samples[i];
        }
    }
    while (series.size() > 2 && length(series.back()) <= noise) series.pop_back();
    if (series.size() > highest_kept_degree + 1) return std::nullopt;
    series[0] = series[0] + start;
    Segment segment(to_powers(series), start, piece(range.high));
    // A fast wiggle can pass for a slow one on the samples, but not between them.
    constexpr double allowance = 100;
    const auto matches = [&](double x) { return length(segment.point(x) - at(x)) <= allowance * noise; };
    if (!matches(-0.83) || !matches(-0.19) || !matches(0.57)) return std::nullopt;
    // These points stay the same under bisection, so a bump that one of them has met is not lost again.
    const double step = fidelity.check_step;
    for (double i = std::ceil(range.low / step); i * step < range.high; ++i) {
        if (!matches(2 * (i * step - range.middle()) / range.width())) return std::nullopt;
    }
    return segment;
}

void add_segments(const Piece& piece, Point origin, Interval range, Fidelity fidelity, int depth,
                  std::vector<Segment>& segments) {
    std::optional<Segment> segment = interpolate(piece, range, fidelity);
    if (segment && (segment->bend() <= largest_bend || depth >= deepest_evening)) {
        if (segment->start() == segment->end()) {
            throw std::invalid_argument("the outline stops at " + point_text(origin + segment->start()));
        }
        segment->source.share = range.width();
        segments.push_back(std::move(*segment));
        return;
    }
    if (depth == deepest_fit || segments.size() > most_segments) {
        throw std::invalid_argument("the outline is not smooth near " + point_text(origin + piece(range.middle())) +
                                    "; a formula must have no kink, jump or infinite slope");
    }
    add_segments(piece, origin, {range.low, range.middle()}, fidelity, depth + 1, segments);
    add_segments(piece, origin, {range.middle(), range.high}, fidelity, depth + 1, segments);
}

struct Survey {
    double length = 0;
    double largest_coordinate = 0;
};

Survey survey(const Piece& piece) {
    constexpr int samples = 61;  // a prime, so that no symmetry hides a loop
    Survey result;
    Point before = piece(0);
    for (int i = 0; i <= samples; ++i) {
        const Point point = piece(static_cast<double>(i) / samples);
        result.length += length(point - before);
        result.largest_coordinate = std::max(result.largest_coordinate, length(point));
        before = point;
    }
    if (!std::isfinite(result.length)) throw std::invalid_argument("the outline has a point that is not finite");
    return result;
}

}  // namespace

std::vector<Segment> approximate(const BodyOutline& drawn) {
    if (drawn.pieces.size() > most_segments) throw std::invalid_argument("an outline takes at most 20000 sides");
    std::vector<Survey> surveys;
    double perimeter = 0;
    double largest_coordinate = 0;
    for (const Piece& piece : drawn.pieces) {
        surveys.push_back(survey(piece));
        perimeter += surveys.back().length;
        largest_coordinate = std::max(largest_coordinate, surveys.back().largest_coordinate);
    }
    const double noise = rounding * largest_coordinate;
    const double gap = contact_gap * perimeter + noise;

    std::vector<Segment> segments;
    for (Index p = 0; p < std::ssize(drawn.pieces); ++p) {
        if (surveys[p].length <= gap) continue;
        const std::size_t first = segments.size();
        const Fidelity fidelity{noise, perimeter / (surveys[p].length * checked_points)};
        add_segments(drawn.pieces[p], drawn.origin, {0, 1}, fidelity, 0, segments);
        for (std::size_t s = first; s < segments.size(); ++s) {
            segments[s].source = {.piece = p, .share = segments[s].source.share * surveys[p].length};
        }
    }
    if (segments.empty()) throw std::invalid_argument("the outline is a single point");

    const std::size_t joints = segments.size() - (drawn.kind == BodyOutline::Kind::closed ? 0 : 1);
    for (std::size_t s = 0; s < joints; ++s) {
        const Point next = segments[(s + 1) % segments.size()].start();
        // Twice the gap allows for a piece that was left out.
        if (length(next - segments[s].end()) > 2 * gap) {
            throw std::invalid_argument("the outline has a gap from " + point_text(drawn.origin + segments[s].end()) +
                                        " to " + point_text(drawn.origin + next));
        }
        segments[s] = segments[s].with_ends(segments[s].start(), next);
    }
    return segments;
}

}  // namespace gemsem::outline
