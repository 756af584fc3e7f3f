#include "cluster/fast/lattice_coupling.hpp"

#include "cluster/cylinder_functions.hpp"
#include "cluster/fast/lattice_convolution.hpp"
#include "cluster/fast/multipole_coupling.hpp"
#include "gemsem/assert.hpp"
#include "support/parallel.hpp"

namespace gemsem {
namespace {

/// Of -Im k times the cluster's extent. It costs the translations a factor exp(4 * this) of accuracy at most.
constexpr double most_lattice_growth = 1.5;
/// A pair of orders whose largest entry is below this share of the product's tolerance is left out. There are many
/// such.
constexpr double negligible_pair_share = 1e-3;

int highest_order(const Cluster& cluster) {
    return std::ranges::max_element(cluster.shapes, {}, &Shape::order)->order;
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
    return make_convolution(*this, system, std::move(symbol));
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
    return make_convolution(*this, system, std::move(response));
}

}  // namespace gemsem
