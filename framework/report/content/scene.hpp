// What pictures need to know about the bodies.
#pragma once

#include "output/stored.hpp"
#include "report/drawing/colours.hpp"

namespace gemsem::report {

/// There must be a point.
Rectangle box_around(std::span<const Point> points);

/// The least rectangle around all outlines and the `others`; none if there is no point.
std::optional<Rectangle> bounds(const Scene& scene, std::vector<Point> others = {});

/// With a margin on every side, as a share of the longer one.
Rectangle widened(const Rectangle& rectangle, double share);

/// A scene in fractions of a view's sides, from its bottom left corner, without detail too fine to see.
struct SceneShapes {
    using Lines = std::vector<std::vector<Point>>;

    Lines solids;  ///< with the ground, to be filled by the even-odd rule
    Lines fluids;  ///< of penetrable bodies, likewise
    Lines walls;
    /// Hundreds of bodies are drawn once, into this, for they would take long in every picture. They then have no
    /// lines.
    Mask crowd;
};

SceneShapes scene_shapes(const Scene& scene, const Rectangle& view);

Point fractions(Point point, const Rectangle& view);

}  // namespace gemsem::report
