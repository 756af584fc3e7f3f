// The integrals of given fields against the basis functions, by Gauss's rule on each panel.
#include "galerkin.hpp"
#include "gemsem/assert.hpp"
#include "gemsem/detail/layer_kernels.hpp"

namespace gemsem::outline {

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
                residual(f, j) = times(of_value, arriving.values(f, a)) + times(of_slope, arriving.slopes(f, a));
        }
        add_projection(residual, element.bases[side.test].functions, element.bases[side.test].indices, tested);
    }
    for (Index f = 0; f < fields; ++f) {
        for (Index row = 0; row < tested.columns(); ++row) forcing(side.first_row + row, f) = -tested(f, row);
    }
}

// Inside, the field is the source's less D u - S q, so the residuals hold the source with the other sign.
void write_source_forcing(const Mesh& mesh, const Side& side, Point source, std::span<Complex> forcing) {
    const Nodes& nodes = mesh.nodes();
    const double strength = side.sign < 0 ? -1 : 1;
    NodalFields arriving(1, mesh.node_count());
    for (Index a = 0; a < mesh.node_count(); ++a) {
        const Point d = nodes.points[a] - source;
        const auto [value, slope] = green_function(side.k, side.radiation, length(d));
        arriving.values(0, a) = strength * value;
        arriving.slopes(0, a) = strength * dot(d, nodes.normals[a]) * slope;
    }
    write_forcing(mesh, side, arriving, as_column(forcing));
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
                    integrand(f, j) = times(of_slope, fields.slopes(f, b)) - times(of_value, fields.values(f, b));
            }
            const PanelBasis& basis = element.bases[trace.basis];
            add_projection(integrand, basis.functions, basis.indices,
                           rows.middle_columns(trace.first_unknown, mesh.size(trace.basis)));
        }
    }
}

}  // namespace gemsem::outline
