#include "mesh.hpp"

namespace gemsem::kowalczyk {
namespace {

std::uint64_t key(int from, int to) {
    return static_cast<std::uint64_t>(from) << 32U | static_cast<std::uint64_t>(to);
}

}  // namespace

Mesh::Mesh(const Rectangle& window, int columns, int rows) {
    for (int j = 0; j <= rows; ++j) {
        for (int i = 0; i <= columns; ++i) {
            nodes_.emplace_back(std::lerp(window.x.low, window.x.high, static_cast<double>(i) / columns),
                                std::lerp(window.y.low, window.y.high, static_cast<double>(j) / rows));
        }
    }
    for (int j = 0; j < rows; ++j) {
        for (int i = 0; i < columns; ++i) {
            const int below = j * (columns + 1) + i;
            const int above = below + columns + 1;
            add({above + 1, below, below + 1});
            add({below, above + 1, above});
        }
    }
}

std::optional<Mesh::Side> Mesh::across(int triangle, int edge) const {
    const Triangle& nodes = triangles_[triangle];
    const auto found = sides_.find(key(nodes[(edge + 1) % 3], nodes[edge]));
    if (found == sides_.end()) return {};
    return found->second;
}

void Mesh::bisect(int triangle) {
    std::optional<Side> other = across(triangle, 0);
    if (other && other->edge != 0) {
        bisect(other->triangle);
        other = across(triangle, 0);
    }
    const int middle = static_cast<int>(nodes_.size());
    nodes_.push_back((nodes_[triangles_[triangle][0]] + nodes_[triangles_[triangle][1]]) / 2.0);
    split(triangle, middle);
    if (other) split(other->triangle, middle);
}

void Mesh::add(const Triangle& triangle) {
    for (int edge = 0; edge < 3; ++edge) {
        sides_[key(triangle[edge], triangle[(edge + 1) % 3])] = {static_cast<int>(triangles_.size()), edge};
    }
    triangles_.push_back(triangle);
    leaves_.push_back(true);
}

void Mesh::split(int triangle, int middle) {
    const auto [a, b, apex] = triangles_[triangle];
    leaves_[triangle] = false;
    sides_.erase(key(a, b));
    add({apex, a, middle});
    add({b, apex, middle});
}

}  // namespace gemsem::kowalczyk
