#include "mesh.hpp"

#include <algorithm>

#include "gemsem/assert.hpp"
#include "gemsem/detail/wall_kernels.hpp"
#include "gemsem/gauss.hpp"

namespace gemsem::outline {
namespace {

/// The errors of the matrix's entries add up, and a thin body or a resonance magnifies them. So Gauss's rule between
/// far panels, and the singular weights, must be this much better than the tolerance.
constexpr double far_share = 0.1;
constexpr double weight_share = 3e-3;
constexpr double best_weight_accuracy = 1e-15;
/// The product of a kernel's smooth factor and a density is interpolated, and so has twice the wavenumber. Its error
/// counts only through the small difference between the singular weights and Gauss's.
constexpr double product_allowance = 300;

/// In units of a panel's size. A longer reach would take the split of the Green function too far.
constexpr double longest_reach = 2;

/// The nodes beyond a panel's degree. A test function is multiplied by the bubble 4t(1 - t), by the length element and
/// by the kernel's smooth factor. What the nodes miss of that product meets the kink of the potential at a corner, and
/// so falls only algebraically. An acute corner magnifies it.
int extra_nodes(const Chain& chain, const Panel& panel, double wavenumber) {
    constexpr int for_bubble = 3;
    constexpr double per_radian = 0.3;
    constexpr int for_acute_corner = 5;
    const auto is_acute = [&](Index j) {
        return !chain.joints()[j].is_tip && std::abs(chain.joints()[j].turn) > 0.8 * pi;
    };
    const Index s = panel.segment - chain.segments().data();
    const int for_corner = panel.power + (is_acute(s) || is_acute(chain.end_joint(s)) ? for_acute_corner : 0);
    const double phase = wavenumber * panel.size();
    return for_bubble + static_cast<int>(std::min(phase, 1.0) * for_corner + per_radian * phase);
}

/// How far the image of a Bernstein ellipse extends from a panel's middle, in units of its size.
double ellipse_reach(const Panel& panel, double radius) {
    const double linear = std::pow(0.5 + (radius + 1 / radius) / 4, panel.power) - 0.5;
    constexpr double curved_margin = 1.4;
    return panel.segment->is_straight() ? linear : curved_margin * linear;
}

WeightedTable with_weights(const RealMatrix& table, const GaussRule& rule) {
    const Index padded = (table.columns() + kernels::product_rows - 1) / kernels::product_rows * kernels::product_rows;
    WeightedTable result{table, RealMatrix(padded, table.rows())};
    for (Index f = 0; f < table.columns(); ++f) {
        for (Index i = 0; i < table.rows(); ++i) result.by_rows(f, i) = result.by_columns(i, f) *= rule.weights[i] / 2;
    }
    return result;
}

std::array<PanelBasis, 2> tabulate_bases(const Panel& panel, const GaussRule& rule, double bubble_height) {
    const int degree = panel.degree;
    const Index count = std::ssize(rule.nodes);
    struct Tables {
        RealMatrix functions;
        RealMatrix derivatives;
    };
    Tables values{RealMatrix(count, degree + 1), RealMatrix(count, degree + 1)};
    Tables fluxes{RealMatrix(count, degree), RealMatrix(count, degree)};
    for (Index i = 0; i < count; ++i) {
        const double x = rule.nodes[i];
        const auto legendre = [&](int n) { return n < 0 ? 0 : rule.to_legendre(n, i) / ((n + 0.5) * rule.weights[i]); };
        for (const int end : {0, 1}) {
            values.functions(i, end) = (1 + (2 * end - 1) * x) / 2;
            values.derivatives(i, end) = panel.sense() * (2 * end - 1);
        }
        for (int n = 2; n <= degree; ++n) {
            values.functions(i, n) = (legendre(n) - legendre(n - 2)) / 2;
            values.derivatives(i, n) = panel.sense() * (2 * n - 1) * legendre(n - 1);
        }
        for (int n = 0; n < degree; ++n) {
            fluxes.functions(i, n) = (2 * n + 1) * legendre(n);
            // ((1 - x^2) P_n)' = n P_(n-1) - (n + 2) x P_n, and dx/dt = 2.
            const double derivative = 2 * (n * legendre(n - 1) - (n + 2) * x * legendre(n));
            fluxes.derivatives(i, n) = panel.sense() * bubble_height * (2 * n + 1) * derivative;
        }
    }
    const auto basis = [&](const Tables& tables) {
        return PanelBasis{
            tables.functions, with_weights(tables.functions, rule), with_weights(tables.derivatives, rule), {}};
    };
    return {basis(values), basis(fluxes)};
}

const NearPair* find_pair(const Element& source, Index target) {
    const auto pair = std::ranges::lower_bound(source.near_pairs, target, {}, &NearPair::target);
    return pair != source.near_pairs.end() && pair->target == target ? &*pair : nullptr;
}

}  // namespace

Mesh::Mesh(const Chain& chain, std::span<const Panel> panels, const Demands& demands, const Mesh* previous)
    : chain_(chain), weight_accuracy_(std::max(weight_share * demands.quadrature_tolerance, best_weight_accuracy)) {
    double perimeter = 0;
    for (const Panel& panel : panels) perimeter += panel.size();
    for (const Panel& panel : panels) add_element(panel, demands, perimeter / panels.size());
    number_functions();
    find_near_pairs(previous);
}

void Mesh::add_element(const Panel& panel, const Demands& demands, double typical_size) {
    Element element{.panel = panel, .first_node = node_count()};
    const double for_product =
        wave_degree(panel, 2 * demands.wavenumber, product_allowance * demands.quadrature_tolerance);
    element.nodes =
        std::max(panel.degree + extra_nodes(chain_, panel, demands.wavenumber), static_cast<int>(for_product) + 1);
    for (;; ++element.nodes) {
        element.far_radius =
            std::pow(far_share * demands.quadrature_tolerance, -1.0 / (2 * element.nodes - panel.degree));
        element.reach = panel.size() * ellipse_reach(panel, element.far_radius);
        if (element.reach <= longest_reach * panel.size()) break;
    }
    near_distance_ = std::max(near_distance_, element.reach + panel.size());

    // On a tiny panel, a bubble of height 1 / size would let the slope's residual drown the value's.
    const double bubble_height = 1 / std::max(panel.size(), typical_size);
    const GaussRule& rule = gauss_rule(element.nodes);
    element.bases = tabulate_bases(panel, rule, bubble_height);
    for (int i = 0; i < element.nodes; ++i) {
        const double x = rule.nodes[i];
        nodes_.points.push_back(panel.position((1 + x) / 2).rounded());
        nodes_.normals.push_back(panel.normal((1 + x) / 2));
        nodes_.speeds.push_back(length(nodes_.normals.back()));
        nodes_.weights.push_back(rule.weights[i] / 2);
        nodes_.value_test[continuous].push_back(panel.size());
        nodes_.slope_test[continuous].push_back(1);
        nodes_.value_test[discontinuous].push_back(1);
        nodes_.slope_test[discontinuous].push_back(bubble_height * (1 - x * x));
        nodes_.to_flux[continuous].push_back(nodes_.speeds.back());
        nodes_.to_flux[discontinuous].push_back(1);
    }
    elements_.push_back(std::move(element));
}

// The functions at the panels' ends come first.
void Mesh::number_functions() {
    const Index count = std::ssize(elements_);
    const auto at_end = [&](Index end) -> Index {
        if (chain_.is_closed()) return end % count;
        return end == count ? -1 : end - 1;
    };
    sizes_[continuous] = chain_.is_closed() ? count : count - 1;
    for (Index e = 0; e < count; ++e) {
        auto& [values, fluxes] = elements_[e].bases;
        values.indices = {at_end(e), at_end(e + 1)};
        if (elements_[e].panel.sense() < 0) std::ranges::reverse(values.indices);
        while (std::ssize(values.indices) < values.functions.columns()) values.indices.push_back(sizes_[continuous]++);
        while (std::ssize(fluxes.indices) < fluxes.functions.columns())
            fluxes.indices.push_back(sizes_[discontinuous]++);
    }
}

void Mesh::find_near_pairs(const Mesh* previous) {
    const Index count = std::ssize(elements_);
    std::vector<Point> middles;
    std::vector<Index> former(count, -1);
    for (Index e = 0; e < count; ++e) {
        middles.push_back(elements_[e].panel.middle());
        if (previous == nullptr) continue;
        const auto same = std::ranges::find(previous->elements_, elements_[e].panel, &Element::panel);
        if (same != previous->elements_.end()) former[e] = same - previous->elements_.begin();
    }

    SingularQuadrature quadrature(weight_accuracy_);
    for (Index s = 0; s < count; ++s) {
        Element& source = elements_[s];
        for (Index t = 0; t <= s; ++t) {
            const Element& target = elements_[t];
            const double distance = length(middles[s] - middles[t]);
            const double source_half = source.panel.size() / 2;
            const double target_half = target.panel.size() / 2;
            if (distance > std::max(source.reach + target_half, target.reach + source_half)) continue;
            near_distance_ = std::max(near_distance_, distance + source_half + target_half);
            const bool is_known = previous != nullptr && former[s] >= 0 && former[t] >= 0;
            const NearPair* known = is_known ? find_pair(previous->elements_[former[s]], former[t]) : nullptr;
            source.near_pairs.push_back(known != nullptr ? *known : make_pair(t, source, quadrature));
            source.near_pairs.back().target = t;
        }
    }
}

NearPair Mesh::make_pair(Index target_index, const Element& source, SingularQuadrature& quadrature) const {
    const Element& target = elements_[target_index];
    const PairWeights forward = quadrature.pair_weights(target.panel, target.nodes, source.panel, source.nodes);
    NearPair pair{target_index, forward.logarithm, forward.double_layer, RealMatrix(target.nodes, source.nodes)};
    // Along one straight side, the double layer vanishes.
    const bool is_flat = target.panel.segment == source.panel.segment && source.panel.segment->is_straight();
    RealMatrix backward(source.nodes, target.nodes);
    if (&target == &source) {
        backward = forward.double_layer;
    } else if (chain_.is_closed() && !is_flat) {
        backward = quadrature.pair_weights(source.panel, source.nodes, target.panel, target.nodes).double_layer;
    }
    for (Index j = 0; j < source.nodes; ++j) {
        for (Index i = 0; i < target.nodes; ++i) {
            const double weight = nodes_.weights[target.first_node + i] * nodes_.weights[source.first_node + j];
            pair.logarithm(i, j) /= weight;
            pair.double_layer(i, j) /= weight;
            pair.adjoint_double_layer(i, j) = backward(j, i) / weight;
        }
    }
    return pair;
}

void add_projection(ConstComplexView at_nodes, const RealMatrix& table, std::span<const Index> indices,
                    ComplexView result) {
    GEMSEM_ASSERT(at_nodes.columns == table.rows() && at_nodes.rows == result.rows);
    // A complex matrix is a real one with twice the rows.
    const ConstRealView given{reinterpret_cast<const double*>(at_nodes.data), 2 * at_nodes.rows, at_nodes.columns,
                              2 * at_nodes.stride};
    const RealView sums{reinterpret_cast<double*>(result.data), 2 * result.rows, result.columns, 2 * result.stride};
    // Runs of consecutive indices take one product each.
    for (Index first = 0, last = 0; first < std::ssize(indices); first = last) {
        last = first + 1;
        if (indices[first] < 0) continue;
        while (last < std::ssize(indices) && indices[last] == indices[last - 1] + 1) ++last;
        kernels::add_product(given, table.view().middle_columns(first, last - first),
                             sums.middle_columns(indices[first], last - first));
    }
}

}  // namespace gemsem::outline
