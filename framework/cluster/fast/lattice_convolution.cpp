#include "cluster/fast/lattice_convolution.hpp"

#include "cluster/cylinder_functions.hpp"
#include "gemsem/assert.hpp"
#include "gemsem/detail/vector_clones.hpp"
#include "support/parallel.hpp"

namespace gemsem {
namespace {

/// A pair of orders that adds less than this share of a product's allowed error is left out of it.
constexpr double dropped_pair_share = 0.1;

/// sum += weight a b, for `count` modes from `first`.
GEMSEM_VECTOR_CLONES void add_mode_products(double weight, const SplitVector& a, const SplitVector& b, SplitVector& sum,
                                            Index first, Index count) {
    const double* a_real = &a.real[first];
    const double* a_imag = &a.imag[first];
    const double* b_real = &b.real[first];
    const double* b_imag = &b.imag[first];
    double* real = &sum.real[first];
    double* imag = &sum.imag[first];
#pragma omp simd
    for (Index q = 0; q < count; ++q) {
        real[q] += weight * (a_real[q] * b_real[q] - a_imag[q] * b_imag[q]);
        imag[q] += weight * (a_real[q] * b_imag[q] + a_imag[q] * b_real[q]);
    }
}

void set_to_zero(SplitVector& values, Index first, Index count) {
    std::fill_n(&values.real[first], count, 0);
    std::fill_n(&values.imag[first], count, 0);
}

class LatticeConvolution final : public Coupling {
public:
    LatticeConvolution(const LatticePlan& plan, const System& system, Symbol symbol)
        : plan_(plan),
          cluster_(system.cluster()),
          symbol_(std::move(symbol)),
          factors_(common_scale_factors(system, symbol_.order)),
          sent_(2 * symbol_.order + 1, SplitVector(plan.transform().size())),
          received_(sent_) {}

    ComplexMatrix arriving(ConstComplexView outgoing) const override {
        ComplexMatrix result(outgoing.rows, outgoing.columns);
        for (Index j = 0; j < outgoing.columns; ++j)
            convolve_orders(symbol_.entries, outgoing.column(j), result.column(j));
        return result;
    }

    // High orders carry little and travel badly, so most pairs of orders add less than the error, and are left out.
    ComplexMatrix arriving_within(ConstComplexView outgoing, double error) const override {
        GEMSEM_ASSERT(outgoing.columns == 1);
        std::vector<double> squares(sent_.size());
        for (Index i = 0; i < std::ssize(squares); ++i) {
            for_each_site(i, [&](Index /*cell*/, Index row, Complex factor) {
                const Complex value = factor * outgoing(row, 0);
                squares[i] += value.real() * value.real() + value.imag() * value.imag();
            });
        }
        const double least = dropped_pair_share * error;
        std::vector<Symbol::Entry> entries;
        std::ranges::copy_if(symbol_.entries, std::back_inserter(entries), [&](const Symbol::Entry& entry) {
            return !(entry.weight * entry.weight * squares[entry.column] < least * least);
        });
        ComplexMatrix result(outgoing.rows, 1);
        convolve_orders(entries, outgoing.column(0), result.column(0));
        return result;
    }

private:
    void convolve_orders(std::span<const Symbol::Entry> entries, std::span<const Complex> outgoing,
                         std::span<Complex> result) const {
        const GridTransform& transform = plan_.transform();
        const Index used = plan_.lattice().counts[0];
        const double normalisation = 1 / static_cast<double>(transform.size());
        const std::vector<Index> columns = distinct_orders(entries, &Symbol::Entry::column);
        const std::vector<Index> rows = distinct_orders(entries, &Symbol::Entry::row);
        parallel_for(std::ssize(columns), [&](Index c) {
            SplitVector& grid = sent_[columns[c]];
            set_to_zero(grid, 0, used * transform.height());
            for_each_site(columns[c],
                          [&](Index cell, Index row, Complex factor) { grid.set(cell, factor * outgoing[row]); });
            transform.forward(grid, used);
        });
        parallel_pieces(transform.size(), modes_at_once, [&](Index first, Index count) {
            for (const Index row : rows) set_to_zero(received_[row], first, count);
            for (const auto& [row, column, spectrum, weight] : entries) {
                add_mode_products(weight * normalisation, symbol_.spectra[spectrum], sent_[column], received_[row],
                                  first, count);
            }
        });
        parallel_for(std::ssize(rows), [&](Index r) {
            SplitVector& grid = received_[rows[r]];
            transform.backward(grid, used);
            for_each_site(rows[r],
                          [&](Index cell, Index row, Complex factor) { result[row] = factor * grid.get(cell); });
        });
    }

    std::vector<Index> distinct_orders(std::span<const Symbol::Entry> entries, Index Symbol::Entry::*side) const {
        std::vector<Index> orders(sent_.size(), -1);
        for (const Symbol::Entry& entry : entries) orders[entry.*side] = entry.*side;
        std::erase(orders, -1);
        return orders;
    }

    /// For each body that has the symbol's order number i: its cell of the grid, its row and its scale factor.
    template <class Visit>
    void for_each_site(Index i, Visit visit) const {
        const Index n = i - symbol_.order;
        const Lattice& lattice = plan_.lattice();
        for (Index b = 0; b < cluster_.size(); ++b) {
            const Member& member = cluster_.members[b];
            const int order = cluster_.shapes[member.shape].order;
            if (std::abs(n) > order) continue;
            visit(lattice.sites[b][0] + lattice.counts[0] * lattice.sites[b][1], member.first_order + order + n,
                  factors_[member.shape][std::abs(n)]);
        }
    }

    const LatticePlan& plan_;
    const Cluster& cluster_;
    Symbol symbol_;
    std::vector<std::vector<Complex>> factors_;
    mutable std::vector<SplitVector> sent_;  ///< one grid per order
    mutable std::vector<SplitVector> received_;
};

}  // namespace

std::vector<double> log_scale(std::span<const double> steps) {
    std::vector<double> logs;
    for (const double step : steps) logs.push_back((logs.empty() ? 0 : logs.back()) + std::log(step));
    return logs;
}

std::vector<double> common_log_scale(const System& system, int order) {
    const double radius = std::ranges::max_element(system.cluster().shapes, {}, &Shape::radius)->radius;
    return log_scale(scale_steps(std::abs(system.k()) * radius, order));
}

std::vector<std::vector<Complex>> common_scale_factors(const System& system, int order) {
    const std::vector<double> common = common_log_scale(system, order);
    std::vector<std::vector<Complex>> factors(system.cluster().shapes.size());
    for (Index s = 0; s < std::ssize(factors); ++s) {
        const WaveScale& own = system.scale(s);
        for (int n = 0; n <= std::min(order, own.order()); ++n) {
            factors[s].push_back(own.inverse(n) * std::exp(common[n] - own.exponent(n) * std::numbers::ln2));
        }
    }
    return factors;
}

std::unique_ptr<const Coupling> make_convolution(const LatticePlan& plan, const System& system, Symbol symbol) {
    return std::make_unique<LatticeConvolution>(plan, system, std::move(symbol));
}

}  // namespace gemsem
