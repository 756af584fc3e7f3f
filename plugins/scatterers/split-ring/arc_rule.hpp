// Quadrature on the wall of a ring of radius 1, whose angles are theta = pi + beta cos(tau) for 0 < tau < pi.
//
// Far from the wall it is the Gauss-Chebyshev rule, the midpoint rule in tau. Near it, the kernels log|x - y| and
// 1 / (x - y) are singular where y(s) = x for a complex s = cos(tau), and take product integration, with the moments
//
//     integral of cos(m tau) / (s0 - cos tau) dtau     = pi w^m / sqrt(s0^2 - 1),       w = s0 - sqrt(s0^2 - 1),
//     integral of cos(m tau) log|s0 - cos tau| dtau    = -pi Re(w^m) / m,               and -pi log|2w| for m = 0
//
// (Mason and Handscomb, Chebyshev Polynomials). So it is accurate up to the wall and its tips.
#pragma once

#include <vector>

#include "gemsem/matrix.hpp"

namespace split_ring {

using namespace gemsem;

/// The rate at which Chebyshev series on [-1, 1] converge, as a logarithm, if they are singular at s.
double chebyshev_rate(Complex s);

/// The complex s, nearest to the wall, at which y(s) is this point.
Complex preimage(double beta, Point point);

class ArcRule {
public:
    /// A row for each point x and a column for each node y. Points of the plane count as complex numbers.
    struct Weights {
        RealMatrix distance;   ///< |x - y|
        RealMatrix logarithm;  ///< the weights for log|x - y|
        ComplexMatrix cauchy;  ///< the weights for 1 / (x - y)
    };

    /// The plain rule serves at points whose `chebyshev_rate` is at least `plain_rate`.
    ArcRule(double beta, Index count, double plain_rate);

    Index size() const { return std::ssize(nodes_); }
    double tau(Index j) const { return pi * (j + 0.5) / size(); }
    /// Of every node, for a smooth integrand.
    double weight() const { return pi / size(); }
    std::span<const Point> nodes() const { return nodes_; }

    /// Whether the point needs product integration.
    bool is_close(Point point) const { return chebyshev_rate(preimage(beta_, point)) < plain_rate_; }
    /// A point on the wall, to rounding, lies on its outer side.
    Weights weights(std::span<const Point> points) const;

private:
    std::vector<Complex> close_singularities(Point point) const;
    void add_smooth_parts(Point point, std::span<const Complex> singularities, Index row, Weights& result) const;

    double beta_;
    double plain_rate_;
    std::vector<double> abscissae_;  ///< cos(tau)
    std::vector<Point> nodes_;
    RealMatrix to_chebyshev_;  ///< takes values at the nodes to the coefficients of cos(m tau)
};

}  // namespace split_ring
