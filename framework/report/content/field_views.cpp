#include "report/content/field_views.hpp"

#include <algorithm>

namespace gemsem::report {
namespace {

/// The fewer the pictures, the finer they may be.
int most_pixels(Index pictures) {
    constexpr double all_pixels = 12e6;
    return std::clamp(static_cast<int>(std::sqrt(all_pixels / std::max<Index>(pictures, 1))), 240, 900);
}

/// Twice the area over the perimeter, which is the thickness of a thin wall.
double thickness(const std::vector<Point>& boundary) {
    double twice_area = 0;
    double perimeter = 0;
    for (std::size_t i = 1; i < boundary.size(); ++i) {
        const Point from = boundary[i - 1] - boundary.front();
        const Point to = boundary[i] - boundary.front();
        twice_area += from.x * to.y - from.y * to.x;
        perimeter += length(to - from);
    }
    return std::abs(twice_area) / perimeter;
}

}  // namespace

FieldViews::FieldViews(const Scene& scene, const StoredFields& fields)
    : scene_(&scene),
      fields_(&fields),
      grid_{{fields.x().front(), fields.x().back()}, {fields.y().front(), fields.y().back()}} {
    // The field of a line source is infinite there, and must not set the scale.
    const double reach = 0.015 * std::min(grid_.x.width(), grid_.y.width());
    for (const auto [x, y] : scene.line_sources) singular_.push_back({{x - reach, x + reach}, {y - reach, y + reach}});
}

double FieldViews::cell() const {
    return std::max(fields_->x()[1] - grid_.x.low, fields_->y()[1] - grid_.y.low);
}

Rectangle FieldViews::near_bodies(double margin) const {
    const std::optional<Rectangle> bodies = bounds(*scene_);
    if (!bodies) return grid_;
    const Rectangle wanted = widened(*bodies, margin);
    const Rectangle near{{std::max(wanted.x.low, grid_.x.low), std::min(wanted.x.high, grid_.x.high)},
                         {std::max(wanted.y.low, grid_.y.low), std::min(wanted.y.high, grid_.y.high)}};
    return std::min(near.x.width(), near.y.width()) >= 8 * cell() ? near : grid_;
}

Sampler FieldViews::sampler_for(FieldSequence& sequence) const {
    sequence.shapes = scene_shapes(*scene_, sequence.view);
    Sampler sampler(fields_->x(), fields_->y(), sequence.view,
                    most_pixels(std::ssize(sequence.frames) * std::ssize(sequence.panel_names)));
    for (const Outline& outline : scene_->outlines) {
        if (outline.boundary.empty()) continue;
        // The grid shows no jump across a small body, and one across a thick solid is already a hole in it.
        const Rectangle box = box_around(outline.boundary);
        const bool small = std::max(box.x.width(), box.y.width()) < 3 * cell();
        const bool thick = outline.fill == Material::Kind::solid && thickness(outline.boundary) > 2 * cell();
        if (!small && !thick) sampler.add_wall(outline.wall);
    }
    sequence.reduced = sampler.reduces();
    return sampler;
}

}  // namespace gemsem::report
