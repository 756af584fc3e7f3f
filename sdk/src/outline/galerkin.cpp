// The kernels are evaluated between all nodes and those of one source panel at a time, with the quadrature's weights
// in them. Products with the tables of the basis functions, first the source's and then the targets', give the matrix.
#include "galerkin.hpp"

#include <algorithm>

#include "gemsem/assert.hpp"
#include "gemsem/bessel.hpp"

namespace gemsem::outline {
namespace {

/// Source panels are gathered up to this many functions, so that the products with the targets' tables are large
/// enough to run fast, and small enough for the cache.
constexpr Index functions_at_once = 48;

/// A row for each node, and a column for each node of the source panel.
struct LayerKernels {
    ComplexMatrix single;   ///< S
    ComplexMatrix doubled;  ///< K
    ComplexMatrix adjoint;  ///< K'
};

void fill_far(const Nodes& nodes, const GreenTable& green, const Element& source, Index first, Index last,
              LayerKernels& layers) {
    for (Index j = 0; j < source.nodes; ++j) {
        const Index b = source.first_node + j;
        for (Index a = first; a < last; ++a) {
            const Point d = nodes.points[a] - nodes.points[b];
            const auto [value, slope] = green.plain(length(d));
            const double weight = nodes.weights[a] * nodes.weights[b];
            layers.single(a, j) = weight * value;
            layers.doubled(a, j) = -weight * dot(d, nodes.normals[b]) * slope;
            layers.adjoint(a, j) = weight * dot(d, nodes.normals[a]) * slope;
        }
    }
}

void fill_near(const Nodes& nodes, const GreenTable& green, const Element& source, const Element& target,
               const NearPair& pair, LayerKernels& layers) {
    for (Index j = 0; j < source.nodes; ++j) {
        const Index b = source.first_node + j;
        for (Index i = 0; i < target.nodes; ++i) {
            const Index a = target.first_node + i;
            const Point d = nodes.points[a] - nodes.points[b];
            const auto [value, psi] =
                green.split(length(d), pair.weights.logarithm(i, j), nodes.weights[a] * nodes.weights[b]);
            layers.single(a, j) = value;
            layers.doubled(a, j) = pair.weights.double_layer(i, j) - dot(d, nodes.normals[b]) * psi;
            layers.adjoint(a, j) = pair.adjoint_double_layer(j, i) + dot(d, nodes.normals[a]) * psi;
        }
    }
}

/// K and K' include the jumps of the side.
void fill_kernels(const Mesh& mesh, const GreenTable& green, const Element& source, double sign, LayerKernels& layers) {
    for (ComplexMatrix* layer : {&layers.single, &layers.doubled, &layers.adjoint})
        layer->reset(mesh.node_count(), source.nodes);
    Index done = 0;
    for (const NearPair& pair : source.near_pairs) {
        const Element& target = mesh.elements()[pair.target];
        fill_far(mesh.nodes(), green, source, done, target.first_node, layers);
        fill_near(mesh.nodes(), green, source, target, pair, layers);
        done = target.first_node + target.nodes;
    }
    fill_far(mesh.nodes(), green, source, done, mesh.node_count(), layers);
    for (Index j = 0; j < source.nodes; ++j) {
        const Index b = source.first_node + j;
        layers.doubled(b, j) -= sign / 2 * mesh.nodes().weights[b];
        layers.adjoint(b, j) += sign / 2 * mesh.nodes().weights[b];
    }
}

/// The equation's residual for one trace, without the term in the derivatives.
void combine(const Nodes& nodes, const Side& side, const Trace& trace, const Element& source,
             const LayerKernels& layers, ComplexMatrix& residual) {
    residual.reset(layers.single.rows(), source.nodes);
    const std::vector<double>& value_test = nodes.value_test[side.test];
    const std::vector<double>& slope_test = nodes.slope_test[side.test];
    const Complex of_double = side.value_factor * trace.value;
    const Complex of_normals = side.slope_factor * trace.value * side.k * side.k;
    for (Index j = 0; j < source.nodes; ++j) {
        const Index b = source.first_node + j;
        const Complex of_single = -side.value_factor * trace.flux_at(nodes, b);
        const Complex of_adjoint = -side.slope_factor * trace.flux_at(nodes, b);
        for (Index a = 0; a < residual.rows() && trace.value != 0.0; ++a) {
            residual(a, j) =
                (value_test[a] * of_double) * layers.doubled(a, j) +
                (slope_test[a] * dot(nodes.normals[a], nodes.normals[b]) * of_normals) * layers.single(a, j);
        }
        for (Index a = 0; a < residual.rows() && trace.flux != 0.0; ++a) {
            residual(a, j) +=
                (value_test[a] * of_single) * layers.single(a, j) + (slope_test[a] * of_adjoint) * layers.adjoint(a, j);
        }
    }
}

/// Some columns of the system before they are tested, transposed: a row for each, and a column for each node.
class UntestedColumns {
public:
    UntestedColumns(const Mesh& mesh, const Side& side, Index capacity)
        : mesh_(mesh), side_(side), plain_(capacity, mesh.node_count()), differentiated_(capacity, mesh.node_count()) {}

    Index size() const { return std::ssize(unknowns_); }

    void add(const Trace& trace, const PanelBasis& basis, const ComplexMatrix& residual, const ComplexMatrix& single) {
        const Complex maue_factor = -side_.slope_factor * trace.value;
        append(residual, basis.functions, 1, plain_);
        append(single, basis.derivatives, maue_factor, differentiated_);
        has_derivatives_ = has_derivatives_ || maue_factor != 0.0;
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
    void append(const ComplexMatrix& kernel, const RealMatrix& table, Complex factor, ComplexMatrix& rows) {
        work_.reset(kernel.rows(), table.columns());
        if (factor != 0.0) add_real_product(kernel, table, work_);
        for (Index a = 0; a < work_.rows(); ++a) {
            for (Index c = 0; c < work_.columns(); ++c) rows(size() + c, a) = factor * work_(a, c);
        }
    }

    const Mesh& mesh_;
    const Side& side_;
    ComplexMatrix plain_;           ///< to be tested with the functions
    ComplexMatrix differentiated_;  ///< and with their derivatives
    ComplexMatrix work_;
    std::vector<Index> unknowns_;
    bool has_derivatives_ = false;
};

}  // namespace

void add_equation(const Mesh& mesh, const Side& side, ComplexView system) {
    const GreenTable green(side.k, side.radiation, std::min(mesh.near_distance(), 2.0), 2);
    int top_degree = 0;
    for (const Element& element : mesh.elements()) top_degree = std::max(top_degree, element.panel.degree);
    UntestedColumns columns(mesh, side, functions_at_once + top_degree + 1);
    LayerKernels layers;
    ComplexMatrix residual;
    for (const Element& source : mesh.elements()) {
        fill_kernels(mesh, green, source, side.sign, layers);
        for (const Trace& trace : side.traces) {
            combine(mesh.nodes(), side, trace, source, layers, residual);
            columns.add(trace, source.bases[trace.basis], residual, layers.single);
            if (columns.size() >= functions_at_once) columns.flush(system);
        }
    }
    if (columns.size() > 0) columns.flush(system);
}

void NodalFields::set_line_source(Index row, const Nodes& nodes, Complex k, Point source) {
    const Complex strength = imaginary_unit / 4.0;
    for (Index a = 0; a < values.columns(); ++a) {
        const Point d = nodes.points[a] - source;
        const LowOrders low = low_orders(k * length(d));
        values(row, a) = strength * low.h0;
        slopes(row, a) = -strength * k * low.h1 * (dot(d, nodes.normals[a]) / length(d));
    }
}

void write_forcing(const Mesh& mesh, const Side& side, const NodalFields& arriving, ComplexView forcing) {
    const Index fields = arriving.values.rows();
    GEMSEM_ASSERT(forcing.columns == fields && arriving.values.columns() == mesh.node_count());
    const Nodes& nodes = mesh.nodes();
    ComplexMatrix residual;
    ComplexMatrix tested(fields, mesh.size(side.test));
    for (const Element& element : mesh.elements()) {
        residual.reset(fields, element.nodes);
        for (Index j = 0; j < element.nodes; ++j) {
            const Index a = element.first_node + j;
            const Complex of_value = nodes.weights[a] * nodes.value_test[side.test][a] * side.value_factor;
            const Complex of_slope = nodes.weights[a] * nodes.slope_test[side.test][a] * side.slope_factor;
            for (Index f = 0; f < fields; ++f)
                residual(f, j) = of_value * arriving.values(f, a) + of_slope * arriving.slopes(f, a);
        }
        add_projection(residual, element.bases[side.test].functions, element.bases[side.test].indices, tested);
    }
    for (Index f = 0; f < fields; ++f) {
        for (Index row = 0; row < tested.columns(); ++row) forcing(side.first_row + row, f) = -tested(f, row);
    }
}

void add_reciprocity_integrals(const Mesh& mesh, const Side& side, const NodalFields& fields, ComplexView rows) {
    const Nodes& nodes = mesh.nodes();
    ComplexMatrix integrand;
    for (const Trace& trace : side.traces) {
        for (const Element& element : mesh.elements()) {
            integrand.reset(rows.rows, element.nodes);
            for (Index j = 0; j < element.nodes; ++j) {
                const Index b = element.first_node + j;
                const Complex of_slope = nodes.weights[b] * trace.value;
                const Complex of_value = nodes.weights[b] * trace.flux_at(nodes, b);
                for (Index f = 0; f < rows.rows; ++f)
                    integrand(f, j) = of_slope * fields.slopes(f, b) - of_value * fields.values(f, b);
            }
            const PanelBasis& basis = element.bases[trace.basis];
            add_projection(integrand, basis.functions, basis.indices,
                           rows.middle_columns(trace.first_unknown, mesh.size(trace.basis)));
        }
    }
}

}  // namespace gemsem::outline
