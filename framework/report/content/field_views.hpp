// Which part of the grid a picture shows, and how finely.
#pragma once

#include "report/content/fields.hpp"
#include "report/content/sampler.hpp"

namespace gemsem::report {

class FieldViews {
public:
    /// The grid has two points or more each way.
    FieldViews(const Scene& scene, const StoredFields& fields);

    const Rectangle& grid() const { return grid_; }
    /// Around the line sources.
    const std::vector<Rectangle>& singular() const { return singular_; }
    /// The part of the grid around the bodies, or all of it if that part has too few points to show anything.
    Rectangle near_bodies(double margin) const;
    /// For a sequence that has its frames. It also adds the bodies' shapes.
    Sampler sampler_for(FieldSequence& sequence) const;

private:
    double cell() const;

    const Scene* scene_;
    const StoredFields* fields_;
    Rectangle grid_;
    std::vector<Rectangle> singular_;
};

}  // namespace gemsem::report
