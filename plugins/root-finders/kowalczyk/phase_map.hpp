// The phase of det M over a mesh, and the regions where it cannot be followed: those hold the zeros and poles.
#pragma once

#include "gemsem/root_finder.hpp"
#include "mesh.hpp"

namespace gemsem::kowalczyk {

/// Candidate triangles that touch one another.
struct Region {
    std::vector<int> triangles;
    Rectangle bounds;
    int winding = 0;       ///< zeros less poles
    bool on_edge = false;  ///< it reaches the window's edge, where its winding number is not sure

    Complex centre() const { return {bounds.x.middle(), bounds.y.middle()}; }
};

class PhaseMap {
public:
    PhaseMap(const MatrixFunction& function, Mesh mesh) : function_(function), mesh_(std::move(mesh)) {}

    /// Evaluates the new nodes, and gives the regions of the mesh as it now is.
    std::vector<Region> regions();
    void refine(const Region& region);
    Index node_count() const { return std::ssize(mesh_.nodes()); }

private:
    /// The change of phase along each edge of a triangle.
    using Turns = std::array<double, 3>;

    std::optional<Turns> follow_phase(const Triangle& triangle) const;
    void update_candidates();
    void measure(Region& region) const;

    const MatrixFunction& function_;
    Mesh mesh_;
    std::vector<Complex> values_;              ///< log det M, by node
    std::vector<std::optional<Turns>> turns_;  ///< by triangle; none where the phase cannot be followed
    std::vector<int> candidates_;              ///< ascending
};

}  // namespace gemsem::kowalczyk
