// Line sources that stand in a body's own fluid.
#pragma once

#include <optional>

#include "model/geometry.hpp"
#include "model/incident.hpp"

namespace gemsem {

/// The source's position in the body's frame, if it is a line source in the body's own fluid.
inline std::optional<Point> interior_source(const PlacedBody& body, const Source& source) {
    const auto* line = std::get_if<LineSource>(&source);
    if (line == nullptr || locate({&body, 1}, line->position).material.kind != Material::Kind::own_fluid) return {};
    return body.to_local(line->position);
}

}  // namespace gemsem
