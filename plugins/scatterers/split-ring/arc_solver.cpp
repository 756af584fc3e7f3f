#include "arc_solver.hpp"

#include <array>

#include "gemsem/assert.hpp"
#include "gemsem/linalg.hpp"
#include "interleaved.hpp"
#include "opening.hpp"

namespace split_ring {
namespace {

/// The distance to the neighbours is asked for at this many points of the wall.
constexpr int neighbour_samples = 600;
/// Nodes beyond the degree of the integrands, for the curvature of the wall.
constexpr Index spare_nodes = 12;
/// Of the tolerance: the error that the plain rule may leave in the highest function.
constexpr double plain_rule_share = 0.01;

Index arc_function_count(const Ring& ring, const Resolution& resolution, double added) {
    const double phase = resolution.wavenumber * ring.radius * ring.half_wall();
    const double for_waves = std::max<double>(negligible_order(phase, resolution.tolerance), phase + added);
    return 2 + static_cast<Index>(std::max(for_waves, ring.half_wall() * resolution.order));
}

/// Even, and enough to interpolate a function of the basis times the Bessel function in G.
Index arc_node_count(const Ring& ring, const Resolution& resolution, Index functions) {
    const int kernel = negligible_order(resolution.wavenumber * ring.radius * ring.half_wall(), resolution.tolerance);
    return (functions + kernel + spare_nodes) / 2 * 2;
}

/// The plain rule is exact to twice the degree that the nodes interpolate, less that of the waves.
double plain_rate(const Resolution& resolution, Index functions) {
    return -std::log(plain_rule_share * resolution.tolerance) / static_cast<double>(functions + spare_nodes);
}

}  // namespace

double ArcSolver::added_functions(const Ring& ring, const Resolution& resolution, const Surroundings* surroundings) {
    const double beta = ring.half_wall();
    // Each tip faces the other across the opening.
    double rate = chebyshev_rate(2 * pi / beta - 1);
    for (const Point source : resolution.sources) {
        rate = std::min(rate, chebyshev_rate(preimage(beta, (1 / ring.radius) * source)));
    }
    for (int i = 0; surroundings != nullptr && i <= neighbour_samples; ++i) {
        const double s = std::cos(pi * i / neighbour_samples);
        const double distance = surroundings->source_distance(polar_point(ring.radius, pi + beta * s));
        if (std::isfinite(distance)) rate = std::min(rate, chebyshev_rate({s, distance / (ring.radius * beta)}));
    }
    return -std::log(resolution.tolerance) / rate;
}

ArcSolver::ArcSolver(const Ring& ring, const Resolution& resolution, double added)
    : ring_(ring),
      order_(resolution.order),
      functions_(arc_function_count(ring, resolution, added)),
      rule_(ring.half_wall(), arc_node_count(ring, resolution, functions_), plain_rate(resolution, functions_)),
      density_(rule_.size(), functions_),
      jump_slope_(ring.soft ? 0 : rule_.size(), functions_),
      fourier_(orders(), functions_),
      on_wall_(rule_.weights(rule_.nodes().first(rule_.size() / 2))) {
    const double beta = ring.half_wall();
    for (Index j = 0; j < rule_.size(); ++j) {
        const double tau = rule_.tau(j);
        nodes_.push_back({ring.radius * rule_.nodes()[j], rule_.nodes()[j]});
        for (Index p = 0; p < functions_; ++p) {
            density_(j, p) = ring.soft ? std::cos(p * tau) : beta * std::sin(tau) * std::sin((p + 1) * tau);
            if (!ring.soft) jump_slope_(j, p) = -(p + 1) * std::cos((p + 1) * tau);
        }
    }
    // DLMF 10.9.2, and for a hard wall an integration by parts.
    const RealMatrix bessel = fourier_coefficients(beta, 0, order_ + 1, functions_ + 1);
    constexpr std::array<Complex, 4> powers_of_i{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
    for (Index p = 0; p < functions_; ++p) {
        for (int n = 0; n <= order_; ++n) {
            const double hard = n > 0 ? (p + 1) * bessel(n, p + 1) / n : (p == 0 ? beta / 2 : 0);
            fourier_(order_ + n, p) = pi * powers_of_i[(p + 2 * n) % 4] * (ring.soft ? bessel(n, p) : hard);
            fourier_(order_ - n, p) = std::conj(fourier_(order_ + n, p));
        }
    }
}

Complex ArcSolver::row_scale(Index q, Complex k) const {
    const Complex size = 1.0 + static_cast<double>(q) + k * ring_.radius * ring_.half_wall();
    return ring_.soft ? -size : 1.0 / size;
}

// soft: M = integral of sigma_q G sigma_p.  hard: M = integral of mu_q' G mu_p' - z^2 mu_q G mu_p n(x) . n(y).
void ArcSolver::fill_system(Complex k, ComplexView system) const {
    const Complex z = k * ring_.radius;
    const GreenTable green(z, Radiation::outgoing, 2);
    const Index half = rule_.size() / 2;
    ComplexMatrix kernel(half, rule_.size());
    for (Index j = 0; j < rule_.size(); ++j) {
        for (Index i = 0; i < half; ++i) {
            kernel(i, j) = green.split(on_wall_.distance(i, j), on_wall_.logarithm(i, j), rule_.weight()).value;
        }
    }
    ComplexMatrix transposed(functions_, functions_);
    const auto add_form = [&](const RealMatrix& basis) {
        ComplexMatrix potentials(half, functions_);
        add_mixed_product(kernel, basis, potentials);
        ComplexMatrix rows(functions_, half);
        for (Index p = 0; p < functions_; ++p) {
            for (Index i = 0; i < half; ++i) rows(p, i) = potentials(i, p);
        }
        add_mixed_product(rows, basis.view().middle_rows(0, half), transposed);
    };
    if (!ring_.soft) {
        add_form(jump_slope_);
        for (Index j = 0; j < rule_.size(); ++j) {
            for (Index i = 0; i < half; ++i) kernel(i, j) *= -z * z * dot(nodes_[i].normal, nodes_[j].normal);
        }
    }
    add_form(density_);
    // The other half of the wall doubles the integral, or cancels it between an even and an odd function.
    for (Index q = 0; q < functions_; ++q) {
        const Complex scale = (ring_.soft ? -2 : 2) * rule_.weight() * row_scale(q, k);
        for (Index p = q % 2; p < functions_; p += 2) system(q, p) = scale * transposed(p, q);
    }
}

// G = (i/4) sum outgoing_n(the larger radius) arriving_n(the smaller) exp(in (theta - theta')).
void ArcSolver::fill_series(Complex k, bool inside, ComplexView coefficients) const {
    const Waves waves(k, ring_.radius, order_);
    for (int n = -order_; n <= order_; ++n) {
        const Complex value = inside ? waves.outgoing(n) : waves.arriving(n);
        const Complex slope = inside ? waves.outgoing_slope(n) : waves.arriving_slope(n);
        const Complex factor = imaginary_unit / 4.0 * (ring_.soft ? value : slope);
        for (Index p = 0; p < functions_; ++p) coefficients(order_ + n, p) = factor * fourier_(order_ - n, p);
    }
}

void ArcSolver::blocks(Complex k, const Blocks& blocks) const {
    fill_system(k, blocks.system);
    fill_series(k, false, blocks.outgoing);
    // By reciprocity, B is the transpose of C with its orders reversed.
    for (Index q = 0; q < functions_; ++q) {
        const Complex scale = -4.0 * imaginary_unit * row_scale(q, k);
        for (Index n = 0; n < orders(); ++n) blocks.forcing(q, n) = scale * blocks.outgoing(orders() - 1 - n, q);
    }
}

void ArcSolver::interior(Complex k, ComplexView coefficients) const {
    fill_series(k, true, coefficients);
}

// By reciprocity, a source loads each function as much as that function's field is at the source.
void ArcSolver::source_forcing(Complex k, Point position, std::span<Complex> forcing) const {
    ComplexMatrix field(1, functions_);
    near_field(k, std::array{position}, field);
    for (Index q = 0; q < functions_; ++q) forcing[q] = row_scale(q, k) * field(0, q);
}

void ArcSolver::wall_forcing(Complex k, WallField<const Complex> arriving, ComplexView forcing) const {
    const ConstComplexView given = ring_.soft ? arriving.values : arriving.slopes;
    GEMSEM_ASSERT(given.rows == rule_.size() && given.columns == forcing.columns);
    ComplexMatrix rows(given.columns, given.rows);
    for (Index c = 0; c < given.columns; ++c) {
        for (Index j = 0; j < given.rows; ++j) rows(c, j) = given(j, c);
    }
    ComplexMatrix integrals(given.columns, functions_);
    add_mixed_product(rows, density_, integrals);
    for (Index q = 0; q < functions_; ++q) {
        const Complex scale = row_scale(q, k) * rule_.weight() * (ring_.soft ? 1 : ring_.radius);
        for (Index c = 0; c < given.columns; ++c) forcing(q, c) = scale * integrals(c, q);
    }
}

// A soft wall bears no pressure, and a hard one the jump.
void ArcSolver::wall_force(Complex /*k*/, ComplexView force) const {
    for (Index p = 0; !ring_.soft && p < functions_; ++p) {
        force(0, p) = -ring_.radius * fourier_(order_ + 1, p).real();
        force(1, p) = -ring_.radius * fourier_(order_ + 1, p).imag();
    }
}

const void* ArcSolver::extension(std::string_view name) const {
    if (name == BesselField::id) return static_cast<const BesselField*>(this);
    if (name == NearSource::id) return static_cast<const NearSource*>(this);
    if (name == DirectCoupling::id) return static_cast<const DirectCoupling*>(this);
    return name == WallForce::id ? static_cast<const WallForce*>(this) : nullptr;
}

}  // namespace split_ring
