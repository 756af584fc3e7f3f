#include "cluster/fast/lattice_coupling.hpp"

#include "cluster/cylinder_functions.hpp"
#include "cluster/fast/multipole_coupling.hpp"
#include "gemsem/assert.hpp"
#include "support/parallel.hpp"
#include "support/vector_clones.hpp"

namespace gemsem {
namespace {

/// Of -Im k times the cluster's extent. It costs the translations a factor exp(4 * this) of accuracy at most.
constexpr double most_lattice_growth = 1.5;
/// So many modes of every order stay in the cache together.
constexpr Index modes_at_once = 128;
/// A pair of orders whose largest entry is below this share of the product's tolerance is left out. There are many
/// such.
constexpr double negligible_pair_share = 1e-3;
/// Likewise in one product, for a pair that adds less than this share of the error allowed.
constexpr double dropped_pair_share = 0.1;

/// A matrix between the orders -order..order in each Fourier mode.
struct Symbol {
    /// The entry (row, column) is `weight` times a spectrum. Those that are not listed are zero.
    struct Entry {
        Index row = 0;
        Index column = 0;
        Index spectrum = 0;
        double weight = 1;
    };

    int order = 0;
    std::vector<SplitVector> spectra;
    std::vector<Entry> entries;
};

/// log s_n for the real scale s_n = |H_n(x)|.
std::vector<double> log_scale(std::span<const double> steps) {
    std::vector<double> logs;
    for (const double step : steps) logs.push_back((logs.empty() ? 0 : logs.back()) + std::log(step));
    return logs;
}

int highest_order(const Cluster& cluster) {
    return std::ranges::max_element(cluster.shapes, {}, &Shape::order)->order;
}

/// The scale that all bodies share.
std::vector<double> common_log_scale(const System& system, int order) {
    const double radius = std::ranges::max_element(system.cluster().shapes, {}, &Shape::radius)->radius;
    return log_scale(scale_steps(std::abs(system.k()) * radius, order));
}

/// For each shape, s_n / h_n for n >= 0. It takes the shape's outgoing coefficients to the common scale, and the common
/// arriving ones to its own.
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

enum class Taper { none, linear };

/// The spectra of H_j(kd) exp(ij phi) / s_j over all differences of two sites, for j = -widest..widest.
std::vector<SplitVector> translation_spectra(const LatticePlan& plan, Complex k, std::span<const double> steps,
                                             Taper taper) {
    const Lattice& lattice = plan.lattice();
    const GridTransform& transform = plan.transform();
    const Index columns = lattice.counts[0];
    const Index rows = lattice.counts[1];
    const Index widest = std::ssize(steps) - 1;
    std::vector<SplitVector> spectra(2 * widest + 1, SplitVector(transform.size()));
    const auto cell = [&](Index x, Index y) {
        return (x + transform.width()) % transform.width() +
               (y + transform.height()) % transform.height() * transform.width();
    };
    // Half of the differences: the term of the opposite one is (-1)^j times as large.
    parallel_for(rows, [&](Index y) {
        const Index first = y == 0 ? 1 : 1 - columns;
        const auto offset = [&](Index x) {
            return static_cast<double>(x) * lattice.steps[0] + static_cast<double>(y) * lattice.steps[1];
        };
        std::vector<double> distances;
        for (Index x = first; x < columns; ++x) distances.push_back(length(offset(x)));
        RealMatrix real(std::ssize(distances), widest + 1);
        RealMatrix imag = real;
        tabulate_hankel(k, distances, steps, {real, imag});
        for (Index i = 0; i < real.rows(); ++i) {
            const Index x = first + i;
            const Index here = cell(x, y);
            const Index opposite = cell(-x, -y);
            const Complex turn = Complex(offset(x).x, offset(x).y) / distances[i];
            const double fade = (1 - static_cast<double>(std::abs(x)) / columns) * (1 - static_cast<double>(y) / rows);
            Complex phase = taper == Taper::linear ? fade : 1;
            for (Index j = 0; j <= widest; ++j, phase *= turn) {
                const Complex radial(real(i, j), imag(i, j));
                const double sign = j % 2 == 0 ? 1 : -1;
                spectra[widest + j].set(here, radial * phase);
                spectra[widest + j].set(opposite, sign * radial * phase);
                spectra[widest - j].set(here, sign * radial * std::conj(phase));
                spectra[widest - j].set(opposite, radial * std::conj(phase));
            }
        }
    });
    parallel_for(std::ssize(spectra), [&](Index j) { transform.forward(spectra[j], transform.width()); });
    return spectra;
}

/// G in the common scale. Each spectrum is scaled to 1 at the nearest site, so the weights are G's largest entries.
Symbol translation_symbol(const LatticePlan& plan, const System& system, int order, Taper taper) {
    GEMSEM_ASSERT(order >= 1);
    const std::vector<double> steps = scale_steps(std::abs(system.k()) * length(plan.lattice().steps[0]), 2 * order);
    const std::vector<double> nearest = log_scale(steps);
    const std::vector<double> common = common_log_scale(system, order);
    Symbol symbol{order, translation_spectra(plan, system.k(), steps, taper), {}};
    const double negligible = negligible_pair_share * product_tolerance(system.cluster());
    const auto sign = [](int n) { return n < 0 && n % 2 != 0 ? -1 : 1; };
    for (int m = -order; m <= order; ++m) {
        for (int n = -order; n <= order; ++n) {
            const double size = std::exp(nearest[std::abs(n - m)] - common[std::abs(m)] - common[std::abs(n)]);
            if (size < negligible) continue;
            symbol.entries.push_back({m + order, n + order, n - m + 2 * order, sign(m) * sign(n) * size});
        }
    }
    return symbol;
}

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

/// The product with a symbol. An object belongs to one thread, as its System does.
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

/// The mean of T over the bodies, in the common scale.
ComplexMatrix mean_scattering(const System& system, const ScatteringMatrices& scattering, int order) {
    const Cluster& cluster = system.cluster();
    const std::vector<std::vector<Complex>> factors = common_scale_factors(system, order);
    ComplexMatrix mean(2 * order + 1, 2 * order + 1);
    for (Index b = 0; b < cluster.size(); ++b) {
        const std::vector<Complex>& own = factors[cluster.members[b].shape];
        const int kept = std::min(order, cluster.shape_of(b).order);
        ComplexMatrix entries(2 * kept + 1, 2 * kept + 1);
        scattering.of(b).write_to(entries);
        for (int n = -kept; n <= kept; ++n) {
            const Complex column_factor = own[std::abs(n)] / static_cast<double>(cluster.size());
            for (int m = -kept; m <= kept; ++m) {
                mean(order + m, order + n) += own[std::abs(m)] * entries(kept + m, kept + n) * column_factor;
            }
        }
    }
    return mean;
}

}  // namespace

LatticePlan::LatticePlan(Lattice lattice)
    : lattice_(std::move(lattice)),
      transform_(smooth_size(2 * lattice_.counts[0] - 1), smooth_size(2 * lattice_.counts[1] - 1)) {}

bool suits_fft(const System& system) {
    return -system.k().imag() * system.cluster().extent <= most_lattice_growth;
}

std::unique_ptr<const Coupling> LatticePlan::make_coupling(const System& system) const {
    if (!suits_fft(system)) return MultipolePlan(system.cluster()).make_coupling(system);
    Symbol symbol = translation_symbol(*this, system, highest_order(system.cluster()), Taper::none);
    return std::make_unique<LatticeConvolution>(*this, system, std::move(symbol));
}

std::unique_ptr<const Coupling> LatticePlan::make_periodic_response(const System& system,
                                                                    const ScatteringMatrices& scattering,
                                                                    int order) const {
    const Index size = 2 * order + 1;
    const Symbol translation = translation_symbol(*this, system, order, Taper::linear);
    ComplexMatrix negated = mean_scattering(system, scattering, order);
    negate(negated);
    const Block minus_mean(std::move(negated));
    Symbol response{order, std::vector(size * size, SplitVector(transform_.size())), {}};
    for (Index i = 0; i < size * size; ++i) response.entries.push_back({i % size, i / size, i, 1});
    parallel_pieces(transform_.size(), modes_at_once, [&](Index first, Index count) {
        ComplexMatrix block;
        std::vector<int> swaps(size);
        for (Index q = first; q < first + count; ++q) {
            block.reset(size, size);
            for (const auto& [row, column, spectrum, weight] : translation.entries) {
                block(row, column) = weight * translation.spectra[spectrum].get(q);
            }
            ComplexMatrix matrix = minus_mean.right_multiply(block);
            for (Index i = 0; i < size; ++i) matrix(i, i) += 1;
            kernels::factorise_lu(matrix, swaps);
            kernels::solve_lu(matrix, swaps, block, Form::plain);
            for (Index i = 0; i < size * size; ++i) response.spectra[i].set(q, block.values()[i]);
        }
    });
    return std::make_unique<LatticeConvolution>(*this, system, std::move(response));
}

}  // namespace gemsem
