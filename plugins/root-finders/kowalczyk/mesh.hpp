// A triangulation of a rectangle that stays conforming, and its triangles well shaped, under local refinement.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "gemsem/types.hpp"

namespace gemsem::kowalczyk {

/// Its nodes, anticlockwise. Edge i runs from node i to the next, and edge 0 is the one to be bisected.
using Triangle = std::array<int, 3>;

/// Nodes and triangles are only ever added, so their numbers stay valid. A bisected triangle is no longer a leaf.
class Mesh {
public:
    Mesh(const Rectangle& window, int columns, int rows);

    std::span<const Complex> nodes() const { return nodes_; }
    std::span<const Triangle> triangles() const { return triangles_; }
    bool is_leaf(int triangle) const { return leaves_[triangle]; }

    struct Side {
        int triangle;
        int edge;
    };
    /// The same edge in the leaf across it; none on the boundary.
    std::optional<Side> across(int triangle, int edge) const;

    /// Newest-vertex bisection of a leaf, and of as many others as conformity needs.
    void bisect(int triangle);

private:
    void add(const Triangle& triangle);
    void split(int triangle, int middle);

    std::vector<Complex> nodes_;
    std::vector<Triangle> triangles_;
    std::vector<bool> leaves_;
    std::unordered_map<std::uint64_t, Side> sides_;  ///< of the leaves, by directed edge
};

}  // namespace gemsem::kowalczyk
