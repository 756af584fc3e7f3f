// Maue's identity holds off the wall too: along a direction m, with m' a quarter turn further,
//
//     m . grad D u = k^2 m . S(n u) + m' . grad S(u'),
//
// so no kernel is more singular than 1 / r.
#include "potentials.hpp"

#include <algorithm>

namespace gemsem::outline {
namespace {

/// Targets are taken so many at a time that their kernels stay in the cache.
constexpr Index targets_at_once = 128;
/// Farther than this many radii, a table of the Green function would cost more than it saves.
constexpr double longest_table = 8;

/// G, dG/dn at the source and the gradient of G at the target, with the quadrature's weight.
struct WeightedKernels {
    Complex single;
    Complex doubled;
    Complex gradient_x;
    Complex gradient_y;
};

/// The kernels between some targets (rows) and the nodes of one panel (columns).
class PanelKernels {
public:
    PanelKernels(const Mesh& mesh, const GreenTable& green, Index rows, bool has_slopes)
        : mesh_(mesh), green_(green), has_slopes_(has_slopes), quadrature_(mesh.weight_accuracy()) {
        for (ComplexMatrix* matrix : {&single, &doubled, &integrand}) matrix->reset(rows, mesh.most_nodes());
        for (ComplexMatrix* matrix : {&along, &across}) matrix->reset(has_slopes ? rows : 0, mesh.most_nodes());
    }

    void fill(const Element& source, std::span<const Position> positions, std::span<const Point> directions) {
        const Index count = std::ssize(positions);

        const Point middle = source.panel.middle();
        for (Index i = 0; i < count; ++i) {
            const Point point = positions[i].rounded();
            const RealMatrix weights =
                length(point - middle) < source.reach ? near_weights(source, positions[i]) : RealMatrix();
            for (Index j = 0; j < source.nodes; ++j) {
                const Index b = source.first_node + j;
                const WeightedKernels at =
                    weights.rows() == 0 ? far(point, b) : near(point, b, weights.view().middle_rows(j, 1));
                single(i, j) = at.single;
                doubled(i, j) = at.doubled;
                if (!has_slopes_) continue;
                along(i, j) = directions[i].x * at.gradient_x + directions[i].y * at.gradient_y;
                across(i, j) = directions[i].x * at.gradient_y - directions[i].y * at.gradient_x;
            }
        }
    }

    ComplexMatrix single;
    ComplexMatrix doubled;
    ComplexMatrix along;      ///< m . grad G
    ComplexMatrix across;     ///< m' . grad G
    ComplexMatrix integrand;  ///< work space for their sums

private:
    /// None if Gauss's rule serves.
    RealMatrix near_weights(const Element& source, const Position& target) {
        const Singularity singularity = source.panel.singularity(target);
        if (bernstein_radius(singularity) >= source.far_radius) return {};
        return quadrature_.target_weights(source.panel, source.nodes, target, singularity,
                                          1 + (has_slopes_ ? gradient_y : double_layer));
    }

    [[gnu::always_inline]] WeightedKernels far(Point target, Index b) const {
        const Nodes& nodes = mesh_.nodes();
        const Point d = target - nodes.points[b];
        const GreenValues green = green_.plain(length(d));
        const Complex slope = nodes.weights[b] * green.slope;
        return {nodes.weights[b] * green.value, -dot(d, nodes.normals[b]) * slope, d.x * slope, d.y * slope};
    }

    WeightedKernels near(Point target, Index b, ConstRealView weights) const {
        const Nodes& nodes = mesh_.nodes();
        const Point d = target - nodes.points[b];
        const auto [value, psi] = green_.split(length(d), weights(0, logarithm), nodes.weights[b]);
        const Point pole = has_slopes_ ? Point{weights(0, gradient_x), weights(0, gradient_y)} : Point{};
        return {value, weights(0, double_layer) - dot(d, nodes.normals[b]) * psi, d.x * psi - pole.x,
                d.y * psi - pole.y};
    }

    const Mesh& mesh_;
    const GreenTable& green_;
    bool has_slopes_;
    SingularQuadrature quadrature_;
};

/// Adds one panel's part of one trace's field.
void add_trace(const Mesh& mesh, const Side& side, const Trace& trace, const Element& source, PanelKernels& kernels,
               std::span<const Point> directions, WallField<Complex> field) {
    const PanelBasis& basis = source.bases[trace.basis];
    const auto add = [&](ComplexView result, const RealMatrix& table, auto entry) {
        const ComplexView work = kernels.integrand.view().block(0, 0, result.rows, source.nodes);
        for (Index j = 0; j < source.nodes; ++j) {
            const Complex flux = trace.flux_at(mesh.nodes(), source.first_node + j);
            for (Index i = 0; i < result.rows; ++i) work(i, j) = entry(i, j, flux);
        }
        add_projection(work, table, basis.indices, result.middle_columns(trace.first_unknown, mesh.size(trace.basis)));
    };
    if (field.values.rows > 0) {
        add(field.values, basis.functions, [&](Index i, Index j, Complex flux) {
            return times(trace.value, kernels.doubled(i, j)) - times(flux, kernels.single(i, j));
        });
    }
    if (field.slopes.rows == 0) return;
    const Complex of_normals = trace.value * side.k * side.k;
    add(field.slopes, basis.functions, [&](Index i, Index j, Complex flux) {
        const double alignment = dot(directions[i], mesh.nodes().normals[source.first_node + j]);
        return alignment * times(of_normals, kernels.single(i, j)) - times(flux, kernels.along(i, j));
    });
    if (trace.value == 0.0) return;
    add(field.slopes, basis.derivatives,
        [&](Index i, Index j, Complex) { return times(trace.value, kernels.across(i, j)); });
}

}  // namespace

void add_potentials(const Mesh& mesh, const Side& side, const Targets& targets, WallField<Complex> field) {
    double farthest = 0;
    for (const Position& position : targets.positions) farthest = std::max(farthest, length(position.base) + 1);
    const GreenTable green(side.k, side.radiation, std::min(mesh.near_distance(), farthest * (1 + 2 * contact_gap)),
                           std::min(farthest, longest_table));
    const bool has_slopes = field.slopes.rows > 0;
    PanelKernels kernels(mesh, green, std::min(targets_at_once, std::ssize(targets.positions)), has_slopes);
    for (Index first = 0; first < std::ssize(targets.positions); first += targets_at_once) {
        const Index count = std::min(targets_at_once, std::ssize(targets.positions) - first);
        const auto rows_of = [&](ComplexView all) { return all.rows > 0 ? all.middle_rows(first, count) : all; };
        const auto directions =
            has_slopes ? std::span(targets.directions).subspan(first, count) : std::span<const Point>();
        for (const Element& source : mesh.elements()) {
            kernels.fill(source, std::span(targets.positions).subspan(first, count), directions);
            for (const Trace& trace : side.traces) {
                add_trace(mesh, side, trace, source, kernels, directions,
                          {rows_of(field.values), rows_of(field.slopes)});
            }
        }
    }
}

}  // namespace gemsem::outline
