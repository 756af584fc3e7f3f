// The curve at an odd number of equally spaced parameters, and the layer potential
//
//     u(x) = integral of [dG/dn(y) |z'| + i eta G] mu(s) ds
//
// in Nystrom's method with Kress's weights for the logarithm. Lengths are in units of the enclosing radius.
#pragma once

#include "gemsem/green.hpp"
#include "gemsem/matrix.hpp"
#include "series.hpp"

namespace curve {

/// The diameter of the enclosing circle, and its rounding.
inline constexpr double longest_chord = 2.001;

enum class Side { outside, inside };

/// One side's potential at one wavenumber.
struct Layer {
    Side side = Side::outside;
    Complex k;
    Complex coupling;  ///< i eta

    Radiation radiation = Radiation::outgoing;
};

class Boundary {
public:
    Boundary(Series series, Index count);

    /// How far this many nodes miss Gauss's identity, that the double layer of 1 is -1/2 on the curve. It shows where
    /// the curve comes closer to itself than the nodes are to each other.
    static double gap_error(const Series& series, Index count);

    Index size() const { return std::ssize(points_); }
    double step() const { return 2 * pi / size(); }
    const Series& series() const { return series_; }
    Point point(Index j) const { return points_[j]; }
    /// The outward normal times |z'|.
    Point normal(Index j) const { return normals_[j]; }
    std::span<const Point> points() const { return points_; }
    std::span<const Point> normals() const { return normals_; }

    /// A density that makes no field on its own side solves an impedance problem on the other. With the signs chosen
    /// here, and incoming waves for the inside, those false resonances all lie in the upper half plane. For the
    /// damped path the other signs, and outgoing waves, put them in the lower one.
    Layer layer(Side side, Complex k, bool is_damped) const;

    /// The matrices that take the density to the limits of u and of |z'| du/dn. An empty view is left out.
    void traces(const Layer& layer, ComplexView values, ComplexView slopes) const;

private:
    Series series_;
    std::vector<Point> points_;
    std::vector<Point> normals_;
    double mean_speed_ = 0;
    RealMatrix log_weights_;    ///< integrate a smooth function times log r
    RealMatrix double_layer_;   ///< for k = 0
    RealMatrix hypersingular_;  ///< for k = 0
};

}  // namespace curve
