#include "cells.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "gemsem/space_corners.hpp"

namespace gemsem::panels {
namespace {

/// Where to look at a slab or a cell, as fractions of its width. An arc may touch an edge at one, but not at both.
constexpr std::array stations{0.31, 0.58};

double cut_rounding(Interval range) {
    return 16 * epsilon * magnitude(range);
}

/// All the contours. Walls do not cross, but the open part of a contour may cross any other.
Outline whole_outline(const SpaceProblem& problem) {
    Outline all;
    std::vector<Index> owners;
    std::vector<std::size_t> partly_open;
    for (Index c = 0; c < std::ssize(problem.contours()); ++c) {
        const Contour& contour = *problem.contours()[c];
        const Outline one = cut_into_arcs(contour, problem_corners(c), problem.support().y);
        for (const Arc& arc : one.arcs) {
            if (contour.wall().width() < 2 * pi && !is_open_wall(problem_corners(c)))
                partly_open.push_back(owners.size());
            all.arcs.push_back(arc);
            owners.push_back(c);
        }
        all.uprights.insert(all.uprights.end(), one.uprights.begin(), one.uprights.end());
        all.crossings.insert(all.crossings.end(), one.crossings.begin(), one.crossings.end());
    }
    for (const std::size_t i : partly_open) {
        for (std::size_t j = 0; j < owners.size(); ++j) {
            if (owners[i] == owners[j]) continue;
            // In one order only, so that a pair that is met twice gives the same numbers.
            const std::vector<double> found = crossings(all.arcs[std::min(i, j)], all.arcs[std::max(i, j)]);
            all.crossings.insert(all.crossings.end(), found.begin(), found.end());
        }
    }
    return all;
}

/// Whether a vertical wall stands on the cell's right side.
bool is_walled_off(const Cell& cell, std::span<const Upright> uprights, double rounding) {
    return std::ranges::any_of(uprights, [&](const Upright& upright) {
        if (std::abs(upright.x - cell.box.x.high) > rounding) return false;
        const Interval side = cell.section(cell.box.x.high);
        return upright.y.low < side.high && side.low < upright.y.high;
    });
}

/// The x between which no arc begins, ends or leaves the support. Those that agree to rounding count once.
std::vector<double> slab_edges(const Outline& outline, Interval range) {
    std::vector<double> cuts = outline.crossings;
    for (const Arc& arc : outline.arcs) cuts.insert(cuts.end(), {arc.x().low, arc.x().high});
    for (const Upright& upright : outline.uprights) cuts.push_back(upright.x);
    std::ranges::sort(cuts);
    const double rounding = cut_rounding(range);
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
    const Outline all = whole_outline(problem);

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
            const auto found = growing.find(bounds);
            if (found != growing.end() && !is_walled_off(cells[found->second], all.uprights, cut_rounding(support.x))) {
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
