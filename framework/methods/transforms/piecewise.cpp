#include "methods/transforms/piecewise.hpp"

#include <array>
#include <limits>

#include "gemsem/assert.hpp"
#include "gemsem/bessel.hpp"
#include "gemsem/gauss.hpp"
#include "gemsem/linalg.hpp"

namespace gemsem {
namespace {

constexpr int piece_degree = 16;
constexpr int piece_samples = piece_degree + 1;
/// Bounds the work on a function that is noise at every scale.
constexpr std::size_t most_pieces = 1 << 19;
/// A sample this much larger than all but one other is the foot of a narrow pulse, however small it is.
constexpr double spike_ratio = 100;
/// Such a foot is followed through this many halvings; by then the pulse itself shows.
constexpr int spike_levels = 6;
/// At a jump the last coefficients are over a third of the middle ones, and at a kink or two derivatives later a tenth.
constexpr double singular_ratio = 0.02;

/// The ends are moved in a little, so that a jump exactly on one belongs to neither piece.
double chebyshev_point(Interval range, int j) {
    return range.middle() - range.width() / 2 * (1 - 1e-13) * std::cos(pi * j / piece_degree);
}

const RealMatrix& to_chebyshev() {
    static const RealMatrix matrix = [] {
        RealMatrix result(piece_samples, piece_samples);
        const auto end_factor = [](int j) { return j == 0 || j == piece_degree ? 0.5 : 1.0; };
        for (int n = 0; n < piece_samples; ++n) {
            for (int j = 0; j < piece_samples; ++j) {
                result(n, j) = 2 * end_factor(n) * end_factor(j) * std::cos(pi * n * j / piece_degree) / piece_degree;
            }
        }
        return result;
    }();
    return matrix;
}

struct FittedPiece {
    PolynomialPiece piece;
    bool has_spike = false;
    bool is_rounding = true;  ///< whether the error is no more than the rounding of values and arguments
};

void fit_component(std::span<const double> values, std::span<const double> coefficients, double pointwise,
                   FittedPiece& fitted) {
    PolynomialPiece& piece = fitted.piece;
    std::array<double, piece_samples> sizes{};
    std::ranges::transform(values, sizes.begin(), [](double value) { return std::abs(value); });
    std::ranges::partial_sort(sizes, sizes.begin() + 3, std::greater());
    fitted.has_spike = fitted.has_spike || sizes[0] > spike_ratio * sizes[2];
    piece.size = std::max(piece.size, sizes[0]);

    const auto three_from = [&](int n) {
        return std::abs(coefficients[n]) + std::abs(coefficients[n + 1]) + std::abs(coefficients[n + 2]);
    };
    const double tail = three_from(piece_degree - 2);
    piece.error = std::max(piece.error, tail);
    const double distance = std::max(std::abs(piece.range.low), std::abs(piece.range.high));
    const auto [lowest, highest] = std::ranges::minmax(values);
    const double rounding =
        16 * std::numeric_limits<double>::epsilon() * (sizes[0] + (highest - lowest) * distance / piece.range.width());
    fitted.is_rounding = fitted.is_rounding && tail <= rounding;
    const bool falls_slowly = tail > singular_ratio * three_from(piece_degree / 2 - 1);
    // A piece closes in on a jump until its arguments are rounding, but no rounding is as large as the jump itself.
    const double noise = std::min(rounding, 1e-3 * sizes[0]);
    piece.singular = piece.singular || (falls_slowly && tail > std::max(pointwise / 10, noise));
    for (int n = piece_degree; n > piece.degree; --n) {
        if (std::abs(coefficients[n]) > std::max(pointwise / 4, rounding)) piece.degree = n;
    }
}

std::vector<FittedPiece> fit_pieces(const Sampler& function, std::span<const Interval> ranges, double pointwise) {
    std::array<double, piece_samples> unit_points{};
    for (int j = 0; j < piece_samples; ++j) unit_points[j] = chebyshev_point({-1, 1}, j);
    std::vector<double> points;
    points.reserve(ranges.size() * piece_samples);
    std::vector<FittedPiece> fitted;
    for (const Interval range : ranges) {
        for (const double u : unit_points) points.push_back(range.middle() + range.width() / 2 * u);
        fitted.push_back({{range}});
    }
    const RealMatrix samples = function(points);
    GEMSEM_ASSERT(samples.rows() == std::ssize(points));
    for (Index c = 0; c < samples.columns(); ++c) {
        const ConstRealView values{samples.column(c).data(), piece_samples, std::ssize(ranges), piece_samples};
        const RealMatrix coefficients = product(to_chebyshev(), values);
        for (Index p = 0; p < values.columns; ++p) {
            fit_component(values.column(p), coefficients.column(p), pointwise, fitted[p]);
        }
    }
    return fitted;
}

}  // namespace

std::vector<PolynomialPiece> resolve_piecewise(const Sampler& function, std::span<const double> breakpoints,
                                               PiecewiseGoal goal) {
    std::vector<Interval> open;
    for (std::size_t i = 1; i < breakpoints.size(); ++i) {
        if (breakpoints[i] > breakpoints[i - 1]) open.push_back({breakpoints[i - 1], breakpoints[i]});
    }
    std::vector<PolynomialPiece> pieces;
    for (int level = 0; !open.empty(); ++level) {
        const bool can_split = pieces.size() + 2 * open.size() <= most_pieces;
        std::vector<Interval> halves;
        for (const auto& [piece, has_spike, is_rounding] : fit_pieces(function, open, goal.pointwise)) {
            const Interval range = piece.range;
            const bool is_good =
                is_rounding || piece.error <= goal.pointwise || piece.error * range.width() <= goal.integral;
            if (can_split && (!is_good || (has_spike && level < spike_levels))) {
                halves.insert(halves.end(), {{range.low, range.middle()}, {range.middle(), range.high}});
            } else {
                pieces.push_back(piece);
            }
        }
        std::erase_if(halves, [](Interval half) { return half.width() <= 0; });
        open = std::move(halves);
    }
    std::ranges::sort(pieces, {}, [](const PolynomialPiece& piece) { return piece.range.low; });
    return pieces;
}

bool has_singularity(std::span<const PolynomialPiece> pieces, double width) {
    return std::ranges::any_of(
        pieces, [&](const PolynomialPiece& piece) { return piece.singular && piece.range.width() < width; });
}

std::vector<double> even_breakpoints(Interval range, Index count) {
    std::vector<double> points;
    for (Index i = 0; i <= count; ++i)
        points.push_back(std::lerp(range.low, range.high, static_cast<double>(i) / count));
    return points;
}

// The Chebyshev coefficients of exp(izu) are 2 i^n J_n(z), and n Gauss nodes are exact up to the degree 2n - 1.
LineRule gauss_rules(std::span<const PolynomialPiece> pieces, double wavenumber, double tolerance) {
    constexpr double most_radians = 64;  // across half of a panel; wider ones would gain little
    LineRule rule;
    double radians = -1;
    int wave_degree = 0;
    for (const PolynomialPiece& piece : pieces) {
        if (piece.size == 0) continue;
        const double parts = std::floor(wavenumber * piece.range.width() / 2 / most_radians) + 1;
        const double half_width = piece.range.width() / 2 / parts;
        // The pieces of a record are alike, so the last degree nearly always serves.
        if (std::abs(wavenumber * half_width - radians) > 1e-6 * radians) {
            radians = wavenumber * half_width;
            wave_degree = negligible_order(radians, tolerance);
        }
        const GaussRule& gauss = gauss_rule((piece.degree + wave_degree) / 2 + 1);
        for (Index part = 0; part < static_cast<Index>(parts); ++part) {
            for (std::size_t j = 0; j < gauss.nodes.size(); ++j) {
                rule.nodes.push_back(piece.range.low + half_width * (2.0 * part + 1 + gauss.nodes[j]));
                rule.weights.push_back(half_width * gauss.weights[j]);
            }
        }
    }
    return rule;
}

}  // namespace gemsem
