// The force on each body: the pressure of the ambient fluid, integrated around its contours. A solver that offers
// WallForce gives it from its unknowns. For any other, the field is evaluated beside the contours.
#pragma once

#include "field/point_field.hpp"

namespace gemsem {

class Forces {
public:
    explicit Forces(const Cluster& cluster);

    /// Per body, x then y: the integral of the potential times the normal that points into the body.
    /// The pressure is i omega density times the potential. Concurrent.
    std::vector<Complex> integrals(const Wave& wave) const;

private:
    struct Element {
        Index body = 0;
        Point normal;  ///< into the body, times the length
    };

    std::vector<Point> place_elements(const Cluster& cluster);

    void add_wall_forces(const Wave& wave, std::span<Complex> sums) const;

    std::vector<Element> elements_;
    PointField field_;
};

}  // namespace gemsem
