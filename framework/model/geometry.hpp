// The bodies of a case, where they stand.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "gemsem/scatterer.hpp"

namespace gemsem {

struct PlacedBody {
    std::shared_ptr<const Body> body;  ///< keeps its scatterer alive
    Placement placement;               ///< the body's own, moved by the layout
    double radius = 0;
    std::string type;  ///< of the plugin
    std::string name;  ///< for messages: "scatterers[1]", "scatterers[0] body 3"

    Point to_local(Point point) const { return rotated(point - placement.centre, -placement.rotation); }
    Point to_global(Point point) const { return placement.centre + rotated(point, placement.rotation); }
};

/// A body's contour in the frame of the case.
class PlacedContour final : public Contour {
public:
    PlacedContour(const Contour& contour, Placement placement) : contour_(&contour), placement_(placement) {}

    Point point(double s) const override {
        return placement_.centre + rotated(contour_->point(s), placement_.rotation);
    }
    Point velocity(double s) const override { return rotated(contour_->velocity(s), placement_.rotation); }
    Interval wall() const override { return contour_->wall(); }

private:
    const Contour* contour_;
    Placement placement_;
};

struct Location {
    Material material;
    /// The body whose material fills the point. In the ambient fluid, the smallest whose enclosing circle holds it.
    Index body = -1;
};

/// Asks each body whose enclosing circle holds the point, so bodies may nest. Concurrent. For many points among many
/// bodies, use a BodyIndex.
Location locate(std::span<const PlacedBody> bodies, Point point);
/// One step of `locate`: updates the location by one body, and returns whether that body's material fills the point.
bool refine_location(std::span<const PlacedBody> bodies, Index body, Point point, Location& location);

std::vector<PlacedContour> placed_contours(std::span<const PlacedBody> bodies);

/// The least rectangle around the enclosing circles. There must be a body.
Rectangle bounding_box(std::span<const PlacedBody> bodies);

}  // namespace gemsem
