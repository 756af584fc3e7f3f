// The matrix is a sum over pairs of panels. The kernels between their nodes are integrated against the functions of
// both by two small products. The Green function is symmetric, so one evaluation serves both orders of a pair.
#include "galerkin.hpp"

#include <algorithm>
#include <cstring>

#include "gemsem/detail/layer_kernels.hpp"
#include "gemsem/detail/vector_clones.hpp"

namespace gemsem::outline {
namespace {

/// Of the enclosing circle, with room for rounding.
constexpr double diameter = 2 * (1 + 2 * contact_gap);

/// The kernels S, K and K' from the source panel to the tested one. K and K' include the jumps of the side.
struct Layers {
    ComplexParts single;
    ComplexParts doubled;
    ComplexParts adjoint;
};

/// The factors of the kernels in the residual, apart from those that vary along the panels.
struct ResidualFactors {
    Complex of_double;
    Complex of_normals;
    Complex of_single;
    Complex of_adjoint;
};

/// What does vary, at the nodes of the tested panel and of the source panel.
struct PairNodes {
    std::span<const Point> test_normals;
    std::span<const double> value_test;
    std::span<const double> slope_test;
    std::span<const Point> source_normals;
    std::span<const double> to_flux;
};

/// The equation's residual without the term in the derivatives. The tested panel has the rows or else the columns.
template <bool TestsRows>
[[gnu::flatten]] GEMSEM_VECTOR_CLONES void write_closed_residual(Layers layers, ResidualFactors factors,
                                                                 PairNodes nodes, ComplexParts residual) {
    for (Index j = 0; j < residual.real.columns; ++j) {
        GEMSEM_INDEPENDENT_STEPS
        for (Index i = 0; i < residual.real.rows; ++i) {
            const Index a = TestsRows ? i : j;
            const Index b = TestsRows ? j : i;
            const double alignment = dot(nodes.test_normals[a], nodes.source_normals[b]);
            const Complex of_single = nodes.slope_test[a] * alignment * factors.of_normals +
                                      nodes.value_test[a] * nodes.to_flux[b] * factors.of_single;
            residual.set(i, j,
                         times(of_single, layers.single(i, j)) +
                             nodes.value_test[a] * times(factors.of_double, layers.doubled(i, j)) +
                             nodes.slope_test[a] * nodes.to_flux[b] * times(factors.of_adjoint, layers.adjoint(i, j)));
        }
    }
}

/// A thin wall's equations have neither K nor K'. They are symmetric.
[[gnu::flatten]] GEMSEM_VECTOR_CLONES void write_thin_residual(ComplexParts single, ResidualFactors factors,
                                                               PairNodes nodes, ComplexParts residual) {
    for (Index j = 0; j < residual.real.columns; ++j) {
        GEMSEM_INDEPENDENT_STEPS
        for (Index i = 0; i < residual.real.rows; ++i) {
            const double alignment = dot(nodes.test_normals[i], nodes.source_normals[j]);
            residual.set(i, j, times(alignment * factors.of_normals + factors.of_single, single(i, j)));
        }
    }
}

/// The integrals of a kernel against the functions of two panels.
class PairIntegrals {
public:
    void integrate(ComplexParts kernel, const WeightedTable& rows, const WeightedTable& columns) {
        // The real part stands above the imaginary one, so that the second product serves both.
        const Index height = rows.by_rows.rows();
        const RealView half_done = zeros(2 * height, kernel.real.columns, half_done_);
        kernels::add_product(rows.by_rows, kernel.real, half_done.middle_rows(0, height));
        kernels::add_product(rows.by_rows, kernel.imag, half_done.middle_rows(height, height));
        const RealView done = zeros(2 * height, columns.by_columns.columns(), done_);
        kernels::add_product(half_done, columns.by_columns, done);
        values_ = {done.middle_rows(0, height), done.middle_rows(height, height)};
    }

    /// With the spare rows of WeightedTable::by_rows.
    ComplexParts values() const { return values_; }

private:
    /// Matrix::reset fills far more slowly.
    static RealView zeros(Index rows, Index columns, std::vector<double>& memory) {
        if (std::ssize(memory) < rows * columns) memory.resize(rows * columns);
        std::memset(memory.data(), 0, rows * columns * sizeof(double));
        return {memory.data(), rows, columns, rows};
    }

    std::vector<double> half_done_;
    std::vector<double> done_;
    ComplexParts values_;
};

class Assembly {
public:
    Assembly(const Mesh& mesh, const Side& side, ComplexView system)
        : nodes_(mesh.nodes()),
          side_(side),
          system_(system.middle_rows(side.first_row, mesh.size(side.test))),
          green_(side.k, side.radiation, std::min(mesh.near_distance(), diameter), diameter),
          kernels_(green_) {}

    /// Adds the action of each panel on the other. `near` is null if Gauss's rule serves.
    void add_pair(const Element& rows, const Element& columns, const NearPair* near) {
        const Layers layers = evaluate(rows, columns, near);
        const ComplexParts residual = residual_buffer_.take(rows.nodes, columns.nodes);
        for (const Trace& trace : side_.traces) {
            const ResidualFactors factors{side_.value_factor * trace.value,
                                          side_.slope_factor * trace.value * side_.k * side_.k,
                                          -side_.value_factor * trace.flux, -side_.slope_factor * trace.flux};
            const bool has_derivatives = maue_factor(trace) != 0.0;
            const PanelBasis& tested_rows = rows.bases[side_.test];
            const PanelBasis& source_columns = columns.bases[trace.basis];
            is_thin() ? write_thin_residual(layers.single, factors, pair_nodes(rows, columns, trace), residual)
                      : write_closed_residual<true>(layers, factors, pair_nodes(rows, columns, trace), residual);
            of_functions_.integrate(residual, tested_rows.weighted, source_columns.weighted);
            if (has_derivatives)
                of_derivatives_.integrate(layers.single, tested_rows.derivatives, source_columns.derivatives);
            add_integrals<true>(trace, tested_rows, source_columns);
            if (&rows == &columns) continue;

            // What is symmetric has been integrated already.
            const PanelBasis& source_rows = rows.bases[trace.basis];
            const PanelBasis& tested_columns = columns.bases[side_.test];
            if (!is_thin()) {
                write_closed_residual<false>({layers.single, layers.adjoint, layers.doubled}, factors,
                                             pair_nodes(columns, rows, trace), residual);
                of_functions_.integrate(residual, source_rows.weighted, tested_columns.weighted);
            }
            if (has_derivatives && trace.basis != side_.test)
                of_derivatives_.integrate(layers.single, source_rows.derivatives, tested_columns.derivatives);
            add_integrals<false>(trace, tested_columns, source_rows);
        }
    }

private:
    bool is_thin() const { return side_.sign == 0; }
    /// Of <S u', v'>.
    Complex maue_factor(const Trace& trace) const { return -side_.slope_factor * trace.value; }

    /// With the sources in the columns.
    Layers evaluate(const Element& rows, const Element& columns, const NearPair* near) {
        const std::span<const Point> targets = rows.part_of(nodes_.points);
        const std::span<const Point> sources = columns.part_of(nodes_.points);
        near != nullptr ? kernels_.evaluate(targets, sources, near->logarithm) : kernels_.evaluate(targets, sources);
        if (is_thin()) return {kernels_.single(), {}, {}};
        const Layers layers{kernels_.single(),
                            kernels_.column_derivative(columns.part_of(nodes_.normals), doubled_buffer_),
                            kernels_.row_derivative(rows.part_of(nodes_.normals), adjoint_buffer_)};
        if (near != nullptr) {
            layers.doubled.add_real(near->double_layer);
            layers.adjoint.add_real(near->adjoint_double_layer);
        }
        for (Index j = 0; j < columns.nodes && &rows == &columns; ++j) {
            const double jump = side_.sign / 2 / nodes_.weights[columns.first_node + j];
            layers.doubled.real(j, j) -= jump;
            layers.adjoint.real(j, j) += jump;
        }
        return layers;
    }

    PairNodes pair_nodes(const Element& tested, const Element& source, const Trace& trace) const {
        return {tested.part_of(nodes_.normals), tested.part_of(nodes_.value_test[side_.test]),
                tested.part_of(nodes_.slope_test[side_.test]), source.part_of(nodes_.normals),
                source.part_of(nodes_.to_flux[trace.basis])};
    }

    /// The integrals, with the term in the derivatives if there is one.
    ConstComplexView sum_integrals(const Trace& trace) {
        const ComplexParts plain = of_functions_.values();
        const ComplexParts differentiated = of_derivatives_.values();
        const Complex factor = maue_factor(trace);
        const Index rows = plain.real.rows;
        const Index columns = plain.real.columns;
        if (std::ssize(sums_) < rows * columns) sums_.resize(rows * columns);
        const ComplexView sums{sums_.data(), rows, columns, rows};
        if (factor == 0.0) {
            write_entries([=](Index i, Index j) { return plain(i, j); }, sums);
        } else {
            write_entries([=](Index i, Index j) { return plain(i, j) + times(factor, differentiated(i, j)); }, sums);
        }
        return sums;
    }

    template <bool TestsRows>
    void add_integrals(const Trace& trace, const PanelBasis& tested, const PanelBasis& source) {
        const ConstComplexView sums = sum_integrals(trace);
        const std::span<const Index> equations = tested.indices;
        for (Index g = 0; g < std::ssize(source.indices); ++g) {
            if (source.indices[g] < 0) continue;
            const std::span<Complex> column = system_.column(trace.first_unknown + source.indices[g]);
            for (Index f = 0; f < std::ssize(equations); ++f) {
                if (equations[f] >= 0) column[equations[f]] += TestsRows ? sums(f, g) : sums(g, f);
            }
        }
    }

    const Nodes& nodes_;
    const Side& side_;
    ComplexView system_;  ///< the side's rows
    GreenTable green_;
    LayerKernels kernels_;
    PartsBuffer doubled_buffer_;
    PartsBuffer adjoint_buffer_;
    PartsBuffer residual_buffer_;
    PairIntegrals of_functions_;
    PairIntegrals of_derivatives_;
    std::vector<Complex> sums_;
};

}  // namespace

void add_equation(const Mesh& mesh, const Side& side, ComplexView system) {
    Assembly assembly(mesh, side, system);
    const std::span<const Element> elements = mesh.elements();
    for (Index s = 0; s < std::ssize(elements); ++s) {
        auto near = elements[s].near_pairs.begin();
        for (Index t = 0; t <= s; ++t) {
            const bool is_near = near != elements[s].near_pairs.end() && near->target == t;
            assembly.add_pair(elements[t], elements[s], is_near ? &*near++ : nullptr);
        }
    }
}

}  // namespace gemsem::outline
