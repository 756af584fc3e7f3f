// A smooth closed curve as a Fourier series z(s) = sum c_m exp(ims), with points written as complex numbers.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "gemsem/contour.hpp"

namespace curve {

using namespace gemsem;

inline Complex to_complex(Point p) {
    return {p.x, p.y};
}
inline Point to_point(Complex z) {
    return {z.real(), z.imag()};
}

/// c_m for m = -M..M, at m + M.
using Series = std::vector<Complex>;

/// z, z' and z'' at a parameter, which may be complex.
std::array<Complex, 3> evaluate(const Series& series, Complex s);

/// The curve, made anticlockwise, about the centre of its least enclosing circle.
class Outline final : public Contour {
public:
    explicit Outline(Series series);

    Point point(double s) const override { return radius_ * to_point(evaluate(series_, s)[0]); }
    Point velocity(double s) const override { return radius_ * to_point(evaluate(series_, s)[1]); }

    /// Where the centre lies in the frame of the series that was given.
    Point centre() const { return centre_; }
    double radius() const { return radius_; }
    /// In units of the radius.
    const Series& series() const { return series_; }

    /// A point on the curve, to rounding, is not inside.
    bool encloses(Point point) const;
    /// A place where the curve crosses itself, stops or turns back, in the frame of the series that was given.
    std::optional<Point> fault() const;

private:
    Series series_;
    Point centre_;
    double radius_ = 0;
    std::vector<Complex> polygon_;
};

}  // namespace curve
