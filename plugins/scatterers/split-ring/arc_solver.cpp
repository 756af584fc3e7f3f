#include "arc_solver.hpp"

#include <array>

#include "gemsem/assert.hpp"
#include "gemsem/linalg.hpp"
#include "opening.hpp"

namespace split_ring {
namespace {

/// The distance to the neighbours is asked for at this many points of the wall.
constexpr int neighbour_samples = 600;
/// Nodes beyond the degree of the integrands, for the curvature of the wall.
constexpr Index spare_nodes = 12;
/// Of the tolerance: the error that the plain rule may leave in the highest function.
constexpr double plain_rule_share = 0.01;
/// In radii. Few points are this far from a node, so the table of G ends here.
constexpr double tabulated_distance = 6;
/// Points at a time, so that their matrices stay in the cache.
constexpr Index arc_batch = 64;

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

/// result += kernel basis
void add_integrals(ComplexMatrix& kernel, const RealMatrix& basis, ComplexView result) {
    kernels::add_product(interleaved(kernel), basis, interleaved(result));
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
        add_integrals(kernel, basis, potentials);
        ComplexMatrix rows(functions_, half);
        for (Index p = 0; p < functions_; ++p) {
            for (Index i = 0; i < half; ++i) rows(p, i) = potentials(i, p);
        }
        kernels::add_product(interleaved(rows), basis.view().middle_rows(0, half), interleaved(transposed));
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

// The matrices G, and grad G = radial (x - y) - laplace / (2 pi), each times the weights of the rule.
ArcSolver::Kernels ArcSolver::kernels_at(const GreenTable& table, std::span<const Point> points) const {
    const Index count = std::ssize(points);
    Kernels result{{count, rule_.size()}, {count, rule_.size()}, {count, rule_.size()}};
    std::vector<Point> close;
    std::vector<Index> rows;  // of each point among the close ones, or -1
    for (const Point point : points) {
        rows.push_back(rule_.is_close(point) ? std::ssize(close) : -1);
        if (rows.back() >= 0) close.push_back(point);
    }
    const ArcRule::Weights weights = rule_.weights(close);
    for (Index j = 0; j < rule_.size(); ++j) {
        for (Index i = 0; i < count; ++i) {
            if (const Index row = rows[i]; row >= 0) {
                const GreenValues green =
                    table.split(weights.distance(row, j), weights.logarithm(row, j), rule_.weight());
                result.value(i, j) = green.value;
                result.radial(i, j) = green.slope;
                result.laplace(i, j) = {weights.cauchy(row, j).real(), -weights.cauchy(row, j).imag()};
            } else {
                const GreenValues green = table.plain(length(points[i] - rule_.nodes()[j]));
                result.value(i, j) = rule_.weight() * green.value;
                result.radial(i, j) = rule_.weight() * green.slope;
            }
        }
    }
    return result;
}

void ArcSolver::scattered_field(Complex k, std::span<const WallNode> nodes, WallField<Complex> field) const {
    const Complex z = k * ring_.radius;
    std::vector<Point> all_points;
    double farthest = 0;
    double farthest_close = 0;
    for (const WallNode& node : nodes) {
        const Point point = all_points.emplace_back((1 / ring_.radius) * node.position);
        farthest = std::max(farthest, length(point));
        if (rule_.is_close(point)) farthest_close = std::max(farthest_close, length(point));
    }
    const GreenTable table(z, Radiation::outgoing, farthest_close + 1, std::min(farthest + 1, tabulated_distance));
    for (Index first = 0; first < std::ssize(nodes); first += arc_batch) {
        const Index count = std::min(arc_batch, std::ssize(nodes) - first);
        const std::span<const Point> points = std::span(all_points).subspan(first, count);
        const Kernels green = kernels_at(table, points);
        const auto derivative = [&](Index i, Index j, Point v) {
            return green.radial(i, j) * dot(points[i] - rule_.nodes()[j], v) - dot(green.laplace(i, j), v) / (2 * pi);
        };
        const auto direction = [&](Index i) { return (1 / ring_.radius) * nodes[first + i].normal; };
        ComplexMatrix kernel(count, rule_.size());
        const auto add = [&](ComplexView part, const RealMatrix& basis, auto entry) {
            if (part.rows == 0) return;
            for (Index j = 0; j < rule_.size(); ++j) {
                for (Index i = 0; i < count; ++i) kernel(i, j) = entry(i, j);
            }
            add_integrals(kernel, basis, part.middle_rows(first, count));
        };
        if (ring_.soft) {
            add(field.values, density_, [&](Index i, Index j) { return green.value(i, j); });
            add(field.slopes, density_, [&](Index i, Index j) { return derivative(i, j, direction(i)); });
            continue;
        }
        add(field.values, density_, [&](Index i, Index j) { return -derivative(i, j, rule_.nodes()[j]); });
        add(field.slopes, density_, [&, square = z * z](Index i, Index j) {
            return square * (dot(direction(i), rule_.nodes()[j]) * green.value(i, j));
        });
        add(field.slopes, jump_slope_, [&](Index i, Index j) {
            return derivative(i, j, {-direction(i).y, direction(i).x});
        });
    }
}

void ArcSolver::near_field(Complex k, std::span<const Point> points, ComplexView field) const {
    std::vector<WallNode> nodes;
    for (const Point point : points) nodes.push_back({point, {}});
    scattered_field(k, nodes, {.values = field});
}

void ArcSolver::add_remainder(Complex k, std::span<const Point> points, ComplexView field) const {
    near_field(k, points, field);
    // The outgoing waves are in the first columns, and those inside the circle in the others.
    ComplexMatrix series(2 * orders(), functions_);
    fill_series(k, false, series.view().middle_rows(0, orders()));
    fill_series(k, true, series.view().middle_rows(orders(), orders()));
    ComplexMatrix terms(std::ssize(points), 2 * orders());
    Waves waves(k, ring_.radius, order_);
    for (Index i = 0; i < std::ssize(points); ++i) {
        const bool inside = is_inside(length(points[i]), ring_.radius);
        waves.move_to(length(points[i]));
        const Complex turn = std::polar(1.0, angle(points[i]));
        Complex phase = std::polar(1.0, -order_ * angle(points[i]));
        for (int n = -order_; n <= order_; ++n) {
            terms(i, (inside ? orders() : 0) + order_ + n) = -phase * (inside ? waves.arriving(n) : waves.outgoing(n));
            phase *= turn;
        }
    }
    kernels::add_product(terms, series, field);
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
    add_integrals(rows, density_, integrals);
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
