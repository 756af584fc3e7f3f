// The parameter is the length of the chords, as is usual for aerofoils. With steps h and second derivatives m,
//
//     h_(j-1) m_(j-1) + 2 (h_(j-1) + h_j) m_j + h_j m_(j+1) = 6 (slope_j - slope_(j-1))
//
// (de Boor, A Practical Guide to Splines, chapter 4). The first and the last interval are parabolas.
#include "spline.hpp"

#include "gemsem/assert.hpp"

namespace curve {
namespace {

/// By Thomas's elimination, which is stable here because the diagonal dominates.
std::vector<Point> second_derivatives(std::span<const Point> knots) {
    const Index last = std::ssize(knots) - 1;
    // Row j becomes m_j + upper_j m_(j+1) = right_j. The first is m_0 = m_1.
    std::vector<double> upper{-1};
    std::vector<Point> right{Point{}};
    for (Index j = 1; j < last; ++j) {
        const double before = length(knots[j] - knots[j - 1]);
        const double after = length(knots[j + 1] - knots[j]);
        const Point kink = (6 / after) * (knots[j + 1] - knots[j]) - (6 / before) * (knots[j] - knots[j - 1]);
        const double pivot = 2 * (before + after) - before * upper.back();
        upper.push_back(after / pivot);
        right.push_back((1 / pivot) * (kink - before * right.back()));
    }
    std::vector<Point> seconds(knots.size());
    if (last == 1) return seconds;
    seconds[last] = (1 / (1 + upper.back())) * right.back();
    for (Index j = last - 1; j >= 0; --j) seconds[j] = right[j] - upper[j] * seconds[j + 1];
    return seconds;
}

void add_spline(std::span<const Point> knots, std::vector<Piece>& pieces) {
    const std::vector<Point> seconds = second_derivatives(knots);
    for (std::size_t j = 0; j + 1 < knots.size(); ++j) {
        const Point chord = knots[j + 1] - knots[j];
        const Point first = (dot(chord, chord) / 6) * seconds[j];
        const Point second = (dot(chord, chord) / 6) * seconds[j + 1];
        pieces.push_back(Piece::smooth([=, start = knots[j]](double t) {
            return start + t * chord - (t * (1 - t)) * ((2 - t) * first + (1 + t) * second);
        }));
    }
}

}  // namespace

std::vector<Piece> spline_pieces(std::span<const Point> points, std::span<const Index> corners) {
    GEMSEM_ASSERT(!corners.empty());
    const Index count = std::ssize(points);
    std::vector<Piece> pieces;
    for (std::size_t c = 0; c < corners.size(); ++c) {
        const Index end = c + 1 < corners.size() ? corners[c + 1] : corners[0] + count;
        std::vector<Point> knots;
        for (Index j = corners[c]; j <= end; ++j) knots.push_back(points[j % count]);
        add_spline(knots, pieces);
    }
    return pieces;
}

}  // namespace curve
