// The outline of a body, for meshes, forces and pictures.
#pragma once

#include "gemsem/types.hpp"

namespace gemsem {

/// A smooth closed curve across which the field need not be smooth. The parameter s runs anticlockwise over
/// [0, 2 pi), and the functions are periodic in it. All are concurrent.
class Contour {
public:
    virtual Point point(double s) const = 0;
    /// d point / ds
    virtual Point velocity(double s) const = 0;
    /// The part that is a wall. The rest, such as a ring's opening, is open fluid and is not drawn.
    virtual Interval wall() const { return {0, 2 * pi}; }

protected:
    ~Contour() = default;
};

/// A circle about the origin.
class Circle final : public Contour {
public:
    explicit Circle(double radius, Interval wall = {0, 2 * pi}) : radius_(radius), wall_(wall) {}

    Point point(double s) const override { return polar_point(radius_, s); }
    Point velocity(double s) const override { return {-radius_ * std::sin(s), radius_ * std::cos(s)}; }
    Interval wall() const override { return wall_; }

private:
    double radius_;
    Interval wall_;
};

}  // namespace gemsem
