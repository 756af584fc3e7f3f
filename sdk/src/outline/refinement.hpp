// The mesh that meets a tolerance.
#pragma once

#include <memory>

#include "mesh.hpp"

namespace gemsem::outline {

/// Refines the panels until the solutions for trial waves are resolved on each. `wavenumber` is the largest |k|, in the
/// body's own units. Throws std::runtime_error, with what it reached, if it cannot.
std::shared_ptr<const Mesh> resolve_mesh(const Chain& chain, const WallModel& wall, double wavenumber,
                                         const Demands& demands, std::vector<Panel> panels);

}  // namespace gemsem::outline
