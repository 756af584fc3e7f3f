// The curve at an odd number of equally spaced parameters, and the layer potential
//
//     u(x) = integral of [dG/dn(y) |z'| + i eta G] mu(s) ds
//
// in Nystrom's method with Kress's weights for the logarithm. Lengths are in units of the enclosing radius.
#pragma once

#include "gemsem/matrix.hpp"
#include "green.hpp"
#include "outline.hpp"

namespace curve {

enum class Side { outside, inside };

/// One side's potential at one wavenumber.
struct Layer {
    Side side = Side::outside;
    Complex k;
    Complex coupling;  ///< i eta

    Radiation radiation() const { return side == Side::outside ? Radiation::outgoing : Radiation::incoming; }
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

    /// A density that makes no field on its own side solves an impedance problem on the other. With the signs chosen
    /// here, and incoming waves for the inside, those false resonances all lie in the upper half plane.
    Layer layer(Side side, Complex k) const;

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
