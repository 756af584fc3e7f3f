// The method of images. Above a hard ground the field is that of the whole plane which is even about it, and above a
// soft one that which is odd. So a case with a ground is unfolded into one of the whole plane, with the mirror image of
// each body, each incident wave and the initial data.
#pragma once

#include "model/case.hpp"

namespace gemsem {

constexpr Point mirror_image(const Ground& ground, Point point) {
    return {point.x, 2 * ground.y - point.y};
}

/// The factor between the field at a point and at its image.
constexpr double parity(const Ground& ground) {
    return ground.soft ? -1 : 1;
}

/// A point on the ground, to rounding, is not below it.
bool is_below(const Ground& ground, Point point, double scale);

/// The body as it takes part in the whole plane: itself, or joined to its image if it stands on the ground.
struct GroundedBody {
    PlacedBody body;
    bool joined = false;
};

/// Throws InputError for a body that reaches below the ground, or touches it and cannot stand on it.
GroundedBody grounded(const PlacedBody& placed, const Ground& ground);

/// The bodies in their order, and then the images of those that are clear of the ground.
std::vector<PlacedBody> with_images(std::span<const GroundedBody> bodies, const Ground& ground);

/// The case must have a ground, and keeps it as a note of its symmetry. The images of the incident waves follow the
/// waves themselves.
Case unfolded(const Case& problem);

}  // namespace gemsem
