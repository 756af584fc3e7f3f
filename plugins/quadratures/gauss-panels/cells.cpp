#include "cells.hpp"

#include <algorithm>
#include <array>
#include <map>

namespace gemsem::panels {
namespace {

/// Where to look at a slab or a cell, as fractions of its width. An arc may touch an edge at one, but not at both.
constexpr std::array stations{0.31, 0.58};

/// The x between which no arc begins, ends or leaves the support. Those that agree to rounding count once.
std::vector<double> slab_edges(const Outline& outline, Interval range) {
    std::vector<double> cuts = outline.crossings;
    for (const Arc& arc : outline.arcs) cuts.insert(cuts.end(), {arc.x().low, arc.x().high});
    std::ranges::sort(cuts);
    const double rounding = 16 * epsilon * magnitude(range);
    std::vector<double> edges{range.low};
    for (const double cut : cuts) {
        if (cut > edges.back() + rounding && cut < range.high - rounding) edges.push_back(cut);
    }
    edges.push_back(range.high);
    return edges;
}

/// The arcs that pass through a slab, from the bottom up, between nulls for the slab's own bottom and top.
std::vector<const Arc*> stack_in(Rectangle slab, const std::vector<Arc>& arcs) {
    std::multimap<double, const Arc*> by_height;
    for (const Arc& arc : arcs) {
        if (!arc.x().contains(slab.x.middle())) continue;
        double height = 0;
        for (const double station : stations) height += arc.y(slab.x.low + station * slab.x.width()) / stations.size();
        if (height > slab.y.low && height < slab.y.high) by_height.emplace(height, &arc);
    }
    std::vector<const Arc*> stack{nullptr};
    for (const auto& [height, arc] : by_height) stack.push_back(arc);
    stack.push_back(nullptr);
    return stack;
}

bool is_solid(const Cell& cell, const SpaceProblem& problem) {
    Point inside;
    double thickest = 0;
    for (const double station : stations) {
        const double x = cell.box.x.low + station * cell.box.x.width();
        const Interval section = cell.section(x);
        if (section.width() <= thickest) continue;
        thickest = section.width();
        inside = {x, section.middle()};
    }
    return thickest == 0 || problem.is_solid(inside);
}

std::optional<Arc> copy_of(const Arc* arc) {
    return arc != nullptr ? std::optional(*arc) : std::nullopt;
}

}  // namespace

Interval Cell::section(double x) const {
    const double low = floor ? std::clamp(floor->y(x), box.y.low, box.y.high) : box.y.low;
    return {low, ceiling ? std::clamp(ceiling->y(x), low, box.y.high) : box.y.high};
}

std::vector<Cell> fluid_cells(const SpaceProblem& problem) {
    const Rectangle support = problem.support();
    if (support.x.width() <= 0 || support.y.width() <= 0) return {};
    Outline all;
    for (const Contour* contour : problem.contours()) {
        const Outline one = cut_into_arcs(*contour, support.y);
        all.arcs.insert(all.arcs.end(), one.arcs.begin(), one.arcs.end());
        all.crossings.insert(all.crossings.end(), one.crossings.begin(), one.crossings.end());
    }

    // A cell grows from slab to slab for as long as it keeps its floor and its ceiling.
    using Growing = std::map<std::pair<const Arc*, const Arc*>, std::size_t>;
    std::vector<Cell> cells;
    Growing growing;
    const std::vector<double> edges = slab_edges(all, support.x);
    for (std::size_t i = 1; i < edges.size(); ++i) {
        const Rectangle slab{{edges[i - 1], edges[i]}, support.y};
        const std::vector<const Arc*> stack = stack_in(slab, all.arcs);
        Growing next;
        for (std::size_t j = 1; j < stack.size(); ++j) {
            const std::pair bounds(stack[j - 1], stack[j]);
            if (const auto found = growing.find(bounds); found != growing.end()) {
                cells[found->second].box.x.high = slab.x.high;
                next.insert(*found);
            } else {
                next.emplace(bounds, cells.size());
                cells.push_back({slab, copy_of(bounds.first), copy_of(bounds.second)});
            }
        }
        growing = std::move(next);
    }
    std::erase_if(cells, [&](const Cell& cell) { return is_solid(cell, problem); });
    return cells;
}

}  // namespace gemsem::panels
