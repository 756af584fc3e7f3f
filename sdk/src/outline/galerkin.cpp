// The kernels are evaluated between all nodes and those of one source panel at a time, with the quadrature's weights
// in them. Products with the tables of the basis functions, first the source's and then the targets', give the matrix.
#include "galerkin.hpp"

#include <algorithm>

namespace gemsem::outline {
namespace {

/// Source panels are gathered up to this many functions, so that the products with the targets' tables are large
/// enough to run fast, and small enough for the cache.
constexpr Index functions_at_once = 48;

/// Of the enclosing circle, with room for rounding.
constexpr double diameter = 2 * (1 + 2 * contact_gap);

/// S, K and K' from the nodes of one source panel (columns) to all nodes (rows). K and K' include the jumps of the
/// side. A thin wall's equations have neither, so they are not computed there.
class LayerKernels {
public:
    LayerKernels(const Mesh& mesh, const Side& side)
        : mesh_(mesh),
          side_(side),
          green_(side.k, side.radiation, std::min(mesh.near_distance(), diameter), diameter),
          single_(mesh.node_count(), mesh.most_nodes()),
          doubled_(is_thin() ? ComplexMatrix() : single_),
          adjoint_(doubled_),
          residual_(single_) {}

    void move_to(const Element& source) {
        source_ = &source;
        is_thin() ? fill<true>() : fill<false>();
    }

    ConstComplexView single() const { return single_.view().middle_columns(0, source_->nodes); }

    /// The equation's residual for one trace, without the term in the derivatives.
    ConstComplexView residual(const Trace& trace) {
        for (Index j = 0; j < source_->nodes; ++j) is_thin() ? combine_thin(trace, j) : combine_closed(trace, j);
        return residual_.view().middle_columns(0, source_->nodes);
    }

private:
    bool is_thin() const { return side_.sign == 0; }

    template <bool Thin>
    void fill() {
        Index done = 0;
        for (const NearPair& pair : source_->near_pairs) {
            const Element& target = mesh_.elements()[pair.target];
            fill_far<Thin>(done, target.first_node);
            fill_near<Thin>(target, pair);
            done = target.first_node + target.nodes;
        }
        fill_far<Thin>(done, mesh_.node_count());
        for (Index j = 0; j < source_->nodes && !Thin; ++j) {
            const Index b = source_->first_node + j;
            doubled_(b, j) -= side_.sign / 2 * mesh_.nodes().weights[b];
            adjoint_(b, j) += side_.sign / 2 * mesh_.nodes().weights[b];
        }
    }

    template <bool Thin>
    void fill_far(Index first, Index last) {
        const Nodes& nodes = mesh_.nodes();
        for (Index j = 0; j < source_->nodes; ++j) {
            const Index b = source_->first_node + j;
            for (Index a = first; a < last; ++a) {
                const Point d = nodes.points[a] - nodes.points[b];
                const auto [value, slope] = green_.plain(length(d));
                const double weight = nodes.weights[a] * nodes.weights[b];
                single_(a, j) = weight * value;
                if constexpr (!Thin) {
                    doubled_(a, j) = -weight * dot(d, nodes.normals[b]) * slope;
                    adjoint_(a, j) = weight * dot(d, nodes.normals[a]) * slope;
                }
            }
        }
    }

    template <bool Thin>
    void fill_near(const Element& target, const NearPair& pair) {
        const Nodes& nodes = mesh_.nodes();
        for (Index j = 0; j < source_->nodes; ++j) {
            const Index b = source_->first_node + j;
            for (Index i = 0; i < target.nodes; ++i) {
                const Index a = target.first_node + i;
                const Point d = nodes.points[a] - nodes.points[b];
                const double weight = nodes.weights[a] * nodes.weights[b];
                const auto [value, psi] = green_.split(length(d), pair.weights.logarithm(i, j), weight);
                single_(a, j) = value;
                if constexpr (!Thin) {
                    doubled_(a, j) = pair.weights.double_layer(i, j) - dot(d, nodes.normals[b]) * psi;
                    adjoint_(a, j) = pair.adjoint_double_layer(j, i) + dot(d, nodes.normals[a]) * psi;
                }
            }
        }
    }

    /// The factors of the kernels in a column of the residual.
    struct Factors {
        Complex of_double;
        Complex of_normals;
        Complex of_single;
        Complex of_adjoint;
    };

    Factors factors(const Trace& trace, Index node) const {
        const Complex flux = trace.flux_at(mesh_.nodes(), node);
        return {side_.value_factor * trace.value, side_.slope_factor * trace.value * side_.k * side_.k,
                -side_.value_factor * flux, -side_.slope_factor * flux};
    }

    void combine_thin(const Trace& trace, Index j) {
        const std::vector<Point>& normals = mesh_.nodes().normals;
        const Point normal = normals[source_->first_node + j];
        const Factors factor = factors(trace, source_->first_node + j);
        for (Index a = 0; a < residual_.rows(); ++a) {
            residual_(a, j) = times(dot(normals[a], normal) * factor.of_normals + factor.of_single, single_(a, j));
        }
    }

    void combine_closed(const Trace& trace, Index j) {
        const Nodes& nodes = mesh_.nodes();
        const std::vector<double>& value_test = nodes.value_test[side_.test];
        const std::vector<double>& slope_test = nodes.slope_test[side_.test];
        const Point normal = nodes.normals[source_->first_node + j];
        const Factors factor = factors(trace, source_->first_node + j);
        for (Index a = 0; a < residual_.rows(); ++a) {
            const Complex of_single =
                slope_test[a] * dot(nodes.normals[a], normal) * factor.of_normals + value_test[a] * factor.of_single;
            residual_(a, j) = times(of_single, single_(a, j)) +
                              value_test[a] * times(factor.of_double, doubled_(a, j)) +
                              slope_test[a] * times(factor.of_adjoint, adjoint_(a, j));
        }
    }

    const Mesh& mesh_;
    const Side& side_;
    GreenTable green_;
    const Element* source_ = nullptr;
    ComplexMatrix single_;
    ComplexMatrix doubled_;
    ComplexMatrix adjoint_;
    ComplexMatrix residual_;
};

/// Some columns of the system before they are tested, transposed: a row for each, and a column for each node.
class UntestedColumns {
public:
    UntestedColumns(const Mesh& mesh, const Side& side, Index capacity)
        : mesh_(mesh),
          side_(side),
          plain_(capacity, mesh.node_count()),
          differentiated_(capacity, mesh.node_count()),
          has_derivatives_(side.traces.front().basis == continuous) {}

    Index size() const { return std::ssize(unknowns_); }

    void add(const Trace& trace, const PanelBasis& basis, ConstComplexView residual, ConstComplexView single) {
        const Complex maue_factor = -side_.slope_factor * trace.value;
        append(residual, basis.functions, 1, plain_);
        if (has_derivatives_) append(single, basis.derivatives, maue_factor, differentiated_);
        for (const Index index : basis.indices) unknowns_.push_back(index < 0 ? -1 : trace.first_unknown + index);
    }

    /// Tests them, adds them to the system and forgets them.
    void flush(ComplexView system) {
        work_.reset(size(), mesh_.size(side_.test));
        for (const Element& target : mesh_.elements()) {
            const PanelBasis& test = target.bases[side_.test];
            const auto at_target = [&](const ComplexMatrix& all) {
                return all.view().block(0, target.first_node, size(), target.nodes);
            };
            add_projection(at_target(plain_), test.functions, test.indices, work_);
            if (has_derivatives_) add_projection(at_target(differentiated_), test.derivatives, test.indices, work_);
        }
        for (Index c = 0; c < size(); ++c) {
            if (unknowns_[c] < 0) continue;
            for (Index row = 0; row < work_.columns(); ++row)
                system(side_.first_row + row, unknowns_[c]) += work_(c, row);
        }
        unknowns_.clear();
    }

private:
    void append(ConstComplexView kernel, const RealMatrix& table, Complex factor, ComplexMatrix& rows) {
        work_.reset(kernel.rows, table.columns());
        if (factor != 0.0) add_real_product(kernel, table, work_);
        for (Index a = 0; a < work_.rows(); ++a) {
            for (Index c = 0; c < work_.columns(); ++c) rows(size() + c, a) = times(factor, work_(a, c));
        }
    }

    const Mesh& mesh_;
    const Side& side_;
    ComplexMatrix plain_;           ///< to be tested with the functions
    ComplexMatrix differentiated_;  ///< and with their derivatives
    bool has_derivatives_;
    ComplexMatrix work_;
    std::vector<Index> unknowns_;
};

}  // namespace

void add_equation(const Mesh& mesh, const Side& side, ComplexView system) {
    UntestedColumns columns(mesh, side, functions_at_once + mesh.most_nodes());
    LayerKernels layers(mesh, side);
    for (const Element& source : mesh.elements()) {
        layers.move_to(source);
        for (const Trace& trace : side.traces) {
            columns.add(trace, source.bases[trace.basis], layers.residual(trace), layers.single());
            if (columns.size() >= functions_at_once) columns.flush(system);
        }
    }
    if (columns.size() > 0) columns.flush(system);
}

}  // namespace gemsem::outline
