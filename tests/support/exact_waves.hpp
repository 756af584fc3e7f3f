// Exact fields in time around one circular cylinder, or none, at speed 1: the cylinder's series, with the C library's
// Bessel functions, summed along the real axis by plain Gauss panels. It shares no numerics with the product.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "gemsem/matrix.hpp"

namespace gemsem::test {

struct ExactCylinder {
    enum class Wall { hard, soft, penetrable };

    Point centre;
    double radius = 1;
    Wall wall = Wall::hard;
    double index = 1;
    double density = 1;
};

/// height exp(-((t - time) / width)^2) cos(carrier (t - time)), carried by a line source or else by a plane wave.
struct ExactPulse {
    std::optional<Point> source;
    double direction = 0;
    double height = 1;
    double time = 0;
    double width = 1;
    double carrier = 0;
};

/// height exp(-|x - centre|^2 / width^2), as the potential or as its rate. It must be clear of the cylinder.
struct ExactBump {
    Point centre;
    double height = 1;
    double width = 1;
    bool is_rate = false;
};

struct ExactScene {
    std::optional<ExactCylinder> cylinder;
    std::vector<ExactPulse> pulses;
    std::vector<ExactBump> bumps;

    /// Points x times; NaN in a solid.
    RealMatrix potential(std::span<const Point> points, std::span<const double> times) const;
};

}  // namespace gemsem::test
