#include "gemsem/waves.hpp"

#include "gemsem/linalg.hpp"

namespace gemsem {

Waves::Waves(Complex k, double radius, int order) : k_(k), z_(k * radius), order_(order), at_(z_, order) {
    scale_.reserve(order + 1);
    for (int n = 0; n <= order; ++n) scale_.push_back({at_.scaled_h2(n), 1.0 / at_.scaled_h2(n), at_.exponent(n)});
}

void Waves::move_to(double r, int order) {
    // So close to the centre, the arriving waves have their limits to all digits.
    at_.compute(std::abs(k_) * r > 1e-30 * std::abs(z_) ? k_ * r : 1e-30 * z_, order);
}

void BesselSolver::near_field(Complex k, std::span<const Point> points, ComplexView field) const {
    const Index size = unknowns();
    const Index orders = 2 * order_ + 1;
    ComplexMatrix system(size, size);
    ComplexMatrix forcing(size, orders);
    ComplexMatrix outgoing(orders, size);
    ComplexMatrix inner(orders, size);
    blocks(k, {system, forcing, outgoing});
    if (index_ > 0) interior(k, inner);

    Waves outside(k, radius_, order_);
    Waves inside(index_ > 0 ? index_ * k : k, radius_, order_);
    ComplexMatrix row(1, orders);
    for (Index i = 0; i < std::ssize(points); ++i) {
        const double r = length(points[i]);
        const bool within = is_inside(r, radius_);
        (within ? inside : outside).move_to(r);
        for (int n = -order_; n <= order_; ++n) {
            row(0, n + order_) =
                (within ? inside.arriving(n) : outside.outgoing(n)) * std::polar(1.0, n * angle(points[i]));
        }
        kernels::add_product(row, within ? inner : outgoing, field.middle_rows(i, 1));
    }
    add_remainder(k, points, field);
}

const void* BesselSolver::extension(std::string_view name) const {
    return name == BesselField::id ? static_cast<const BesselField*>(this) : nullptr;
}

}  // namespace gemsem
