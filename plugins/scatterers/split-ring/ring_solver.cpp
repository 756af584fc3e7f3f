#include "ring_solver.hpp"

namespace split_ring {
namespace {

/// The factor of s_n in mu_n.
double pair_share(int n) {
    return n == 0 ? 1 : 1 / std::numbers::sqrt2;
}

/// The factor of s_|n| (parity 0) or d_|n| (parity 1) in mu_n.
double share_in_order(int parity, int n) {
    return parity == 1 && n < 0 ? -pair_share(n) : pair_share(n);
}

}  // namespace

RingSolver::RingSolver(double radius, double alpha, const Resolution& resolution)
    : BesselSolver(radius, resolution.order, 1),
      alpha_(alpha),
      largest_z_(resolution.wavenumber * radius),
      tolerance_(resolution.tolerance),
      functions_(function_count(alpha, largest_z_, order(), tolerance_)),
      fourier_(fourier_coefficients(alpha, 0, order() + 1, functions_)) {}

Index RingSolver::jump_unknown(int parity, int n) const {
    return parity == 0 ? std::abs(n) : order() + count_of_parity(functions_, 0) + std::abs(n);
}

template <class Visit>
void RingSolver::for_each_jump(Visit visit) const {
    for (const int parity : parities) {
        for (int n = -order(); n <= order(); ++n) {
            if (std::abs(n) >= parity) visit(n, jump_unknown(parity, n), share_in_order(parity, n));
        }
    }
}

void RingSolver::blocks(Complex k, const Blocks& blocks) const {
    std::call_once(tail_made_, [&] { tail_.emplace(alpha_, functions_, order(), largest_z_); });
    const Waves waves(k, radius(), tail_->exact_order());
    for (const int parity : parities) {
        const ConstRealView fourier = columns_of_parity(fourier_, parity);
        const Index flow = first_flow_unknown(parity);
        for (int n = parity; n <= order(); ++n) {
            const Index jump = jump_unknown(parity, n);
            const Complex scale = row_scale(n, k);
            const double pair_weight = 1 / pair_share(n);
            blocks.system(jump, jump) = scale * waves.arriving_slope(n) * waves.outgoing_slope(n);
            for (Index j = 0; j < fourier.columns; ++j) {
                blocks.system(jump, flow + j) = -scale * (pair_weight * fourier(n, j));
                blocks.system(flow + j, jump) = pair_weight * fourier(n, j);
            }
        }
        tail_->add_to(blocks.system.block(flow, flow, fourier.columns, fourier.columns), parity, k * radius(), waves);
    }
    for_each_jump([&](int n, Index jump, double share) {
        const Complex slope = share * waves.arriving_slope(n);
        blocks.forcing(jump, order() + n) = -row_scale(n, k) * slope;
        blocks.outgoing(order() + n, jump) = slope;
    });
}

void RingSolver::interior(Complex k, ComplexView coefficients) const {
    const Waves waves(k, radius(), order());
    for_each_jump(
        [&](int n, Index jump, double share) { coefficients(order() + n, jump) = share * waves.outgoing_slope(n); });
}

void RingSolver::add_remainder(Complex k, std::span<const Point> points, ComplexView field) const {
    std::vector<Point> in_radii;
    in_radii.reserve(points.size());
    for (const Point point : points) in_radii.push_back((1 / radius()) * point);
    const auto flow_columns = [&](int parity) {
        return field.middle_columns(first_flow_unknown(parity), count_of_parity(functions_, parity));
    };
    std::call_once(high_orders_made_,
                   [&] { high_orders_.emplace(alpha_, functions_, order(), largest_z_, tolerance_); });
    high_orders_->add_field(k * radius(), in_radii, {flow_columns(0), flow_columns(1)});
}

void RingSolver::source_forcing(Complex k, Point position, std::span<Complex> forcing) const {
    const Complex strength = imaginary_unit / 4.0;
    // The eliminated orders of the source load the opening with their remainder at its mirror image.
    ComplexMatrix remainder(1, unknowns());
    add_remainder(k, std::array{Point{position.x, -position.y}}, remainder);
    for (Index i = 0; i < unknowns(); ++i) forcing[i] = strength * remainder(0, i);

    const Waves on_circle(k, radius(), order());
    Waves at_source = on_circle;
    at_source.move_to(length(position));
    for_each_jump([&](int n, Index jump, double share) {
        const Complex slope = is_inside(length(position), radius())
                                  ? at_source.arriving(n) * on_circle.outgoing_slope(n)
                                  : at_source.outgoing(n) * on_circle.arriving_slope(n);
        forcing[jump] -= share * strength * row_scale(n, k) * slope * std::polar(1.0, -n * angle(position));
    });
}

const void* RingSolver::extension(std::string_view name) const {
    return name == NearSource::id ? static_cast<const NearSource*>(this) : BesselSolver::extension(name);
}

}  // namespace split_ring
