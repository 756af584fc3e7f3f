// Maue's identity holds off the wall too: along a direction m, with m' a quarter turn further,
//
//     m . grad D u = k^2 m . S(n u) + m' . grad S(u'),
//
// so no kernel is more singular than 1 / r.
#include "potentials.hpp"

#include <algorithm>

#include "gemsem/detail/layer_kernels.hpp"

namespace gemsem::outline {
namespace {

/// Targets are taken so many at a time that their kernels stay in the cache.
constexpr Index targets_at_once = 48;
/// Farther than this many radii, a table of the Green function would cost more than it saves.
constexpr double longest_table = 8;

/// The kernels between some targets (rows) and the nodes of one panel (columns).
class PanelKernels {
public:
    PanelKernels(const Mesh& mesh, const GreenTable& green)
        : nodes_(mesh.nodes()), kernels_(green), quadrature_(mesh.weight_accuracy()) {}

    /// Without directions, `along` and `across` are left out.
    void set_targets(std::span<const Position> positions, std::span<const Point> directions) {
        positions_ = positions;
        directions_ = directions;
        points_.clear();
        turned_.clear();
        for (const Position& position : positions) points_.push_back(position.rounded());
        for (const Point direction : directions) turned_.push_back({-direction.y, direction.x});
    }

    void set_source(const Element& source) {
        kernels_.evaluate(points_, source.part_of(nodes_.points));
        find_near_rows(source);
        for (const NearRow& near : near_rows_) kernels_.split_row(near.row, near.kernels.column(logarithm));
        single = kernels_.single();
        doubled = kernels_.column_derivative(source.part_of(nodes_.normals), doubled_buffer_);
        if (!directions_.empty()) {
            along = kernels_.row_derivative(directions_, along_buffer_);
            across = kernels_.row_derivative(turned_, across_buffer_);
        }
        for (const auto& [i, laplace] : near_rows_) {
            for (Index j = 0; j < source.nodes; ++j) {
                doubled.real(i, j) += laplace(j, double_layer);
                if (directions_.empty()) continue;
                const Point pole{laplace(j, gradient_x), laplace(j, gradient_y)};
                along.real(i, j) -= dot(directions_[i], pole);
                across.real(i, j) -= dot(turned_[i], pole);
            }
        }
    }

    ComplexParts single;
    ComplexParts doubled;
    ComplexParts along;   ///< m . grad G
    ComplexParts across;  ///< m' . grad G

private:
    /// A target that Gauss's rule does not serve.
    struct NearRow {
        Index row = 0;
        RealMatrix kernels;  ///< its singular weights over Gauss's
    };

    void find_near_rows(const Element& source) {
        near_rows_.clear();
        const Point middle = source.panel.middle();
        for (Index i = 0; i < std::ssize(points_); ++i) {
            if (dot(points_[i] - middle, points_[i] - middle) >= source.reach * source.reach) continue;
            const Singularity singularity = source.panel.singularity(positions_[i]);
            if (bernstein_radius(singularity) >= source.far_radius) continue;
            RealMatrix weights = quadrature_.target_weights(source.panel, source.nodes, positions_[i], singularity,
                                                            1 + (directions_.empty() ? double_layer : gradient_y));
            for (Index c = 0; c < weights.columns(); ++c) {
                for (Index j = 0; j < source.nodes; ++j) weights(j, c) /= nodes_.weights[source.first_node + j];
            }
            near_rows_.push_back({i, std::move(weights)});
        }
    }

    const Nodes& nodes_;
    LayerKernels kernels_;
    SingularQuadrature quadrature_;
    std::span<const Position> positions_;
    std::span<const Point> directions_;
    std::vector<Point> points_;
    std::vector<Point> turned_;  ///< m'
    std::vector<NearRow> near_rows_;
    PartsBuffer doubled_buffer_;
    PartsBuffer along_buffer_;
    PartsBuffer across_buffer_;
};

/// Adds one panel's part of one trace's field. `work` has room for the kernels.
void add_trace(const Mesh& mesh, const Side& side, const Trace& trace, const Element& source,
               const PanelKernels& kernels, std::span<const Point> directions, ComplexView work,
               WallField<Complex> field) {
    const PanelBasis& basis = source.bases[trace.basis];
    const auto add = [&](ComplexView result, const WeightedTable& table, auto entry) {
        const ComplexView integrand = work.block(0, 0, result.rows, source.nodes);
        write_entries(entry, integrand);
        add_projection(integrand, table.by_columns, basis.indices,
                       result.middle_columns(trace.first_unknown, mesh.size(trace.basis)));
    };
    const Complex value = trace.value;
    const Complex flux = trace.flux;
    const std::span<const double> to_flux = source.part_of(mesh.nodes().to_flux[trace.basis]);
    const ComplexParts single = kernels.single;
    if (field.values.rows > 0) {
        add(field.values, basis.weighted, [=, doubled = kernels.doubled](Index i, Index j) {
            return times(value, doubled(i, j)) - times(to_flux[j] * flux, single(i, j));
        });
    }
    if (field.slopes.rows == 0) return;
    const Complex of_normals = value * side.k * side.k;
    const std::span<const Point> normals = source.part_of(mesh.nodes().normals);
    add(field.slopes, basis.weighted, [=, along = kernels.along](Index i, Index j) {
        return dot(directions[i], normals[j]) * times(of_normals, single(i, j)) - times(to_flux[j] * flux, along(i, j));
    });
    if (value == 0.0) return;
    add(field.slopes, basis.derivatives,
        [=, across = kernels.across](Index i, Index j) { return times(value, across(i, j)); });
}

}  // namespace

void add_potentials(const Mesh& mesh, const Side& side, const Targets& targets, WallField<Complex> field) {
    double farthest = 0;
    for (const Position& position : targets.positions) farthest = std::max(farthest, length(position.base) + 1);
    const GreenTable green(side.k, side.radiation, std::min(mesh.near_distance(), farthest * (1 + 2 * contact_gap)),
                           std::min(farthest, longest_table));
    const bool has_slopes = field.slopes.rows > 0;
    PanelKernels kernels(mesh, green);
    ComplexMatrix work(targets_at_once, std::ranges::max_element(mesh.elements(), {}, &Element::nodes)->nodes);
    for (Index first = 0; first < std::ssize(targets.positions); first += targets_at_once) {
        const Index count = std::min(targets_at_once, std::ssize(targets.positions) - first);
        const auto rows_of = [&](ComplexView all) { return all.rows > 0 ? all.middle_rows(first, count) : all; };
        const auto directions =
            has_slopes ? std::span(targets.directions).subspan(first, count) : std::span<const Point>();
        kernels.set_targets(std::span(targets.positions).subspan(first, count), directions);
        for (const Element& source : mesh.elements()) {
            kernels.set_source(source);
            for (const Trace& trace : side.traces) {
                add_trace(mesh, side, trace, source, kernels, directions, work,
                          {rows_of(field.values), rows_of(field.slopes)});
            }
        }
    }
}

}  // namespace gemsem::outline
