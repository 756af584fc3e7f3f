#include "specimen.hpp"

#include <stdexcept>

#include "gemsem/bessel.hpp"
#include "gemsem/linalg.hpp"
#include "gemsem/transition.hpp"

namespace gemsem::conformance {

Specimen::Specimen(const Body& body, double tolerance, int extra_orders, std::span<const Point> sources,
                   const std::function<Solver*(const Resolution&)>& make_solver)
    : body_(body), order_(body.order(wavenumber(reach).real(), tolerance) + extra_orders) {
    if (order_ < 0 || order_ > 1000) throw std::range_error("Body::order gave " + std::to_string(order_));
    const Resolution resolution{wavenumber(reach).real(), tolerance, order_, sources};
    solver_.reset(make_solver ? make_solver(resolution) : body.make_solver(resolution));
    if (!solver_ || solver_->unknowns() < 1) throw std::range_error("Body::make_solver gave no solver with unknowns");
}

ComplexFluid Specimen::fluid(Point point, Complex z) const {
    const Material material = body_.material(point);
    if (losses() == nullptr || material.kind != Material::Kind::own_fluid) return {material.index, material.density};
    return losses()->fluid(point, wavenumber(z));
}

std::string Specimen::name(Complex z) const {
    return "k R = " + to_text(z / body_.largest_index());
}

OwnedBlocks Specimen::blocks(Complex z) const {
    const Index size = solver_->unknowns();
    OwnedBlocks result{{size, size}, {size, 2 * order_ + 1}, {2 * order_ + 1, size}};
    solver_->blocks(wavenumber(z), {result.system, result.forcing, result.outgoing});
    return result;
}

ComplexMatrix Specimen::near_matrix(Complex z, std::span<const Point> points) const {
    ComplexMatrix field(std::ssize(points), solver_->unknowns());
    solver_->near_field(wavenumber(z), points, field);
    return field;
}

std::vector<Complex> Specimen::scales(Complex z) const {
    const BesselSequence bessel(wavenumber(z) * body_.radius(), order_);
    std::vector<Complex> scale(2 * order_ + 1);
    for (int n = 0; n <= order_; ++n) {
        // Held below overflow. So high an order carries nothing.
        const Complex h = BesselSequence::unscale(bessel.scaled_h2(n), std::min(bessel.exponent(n), 200));
        scale[order_ - n] = scale[order_ + n] = h;
    }
    return scale;
}

ComplexMatrix Specimen::transition(Complex z) const {
    return transition_matrix(*solver_, wavenumber(z), body_.radius(), order_);
}

ComplexMatrix Specimen::plane_wave_unknowns(double z) const {
    std::vector<Complex> arriving = scales(z);
    for (int n = -order_; n <= order_; ++n) {
        arriving[n + order_] = plane_wave_coefficient(n) / arriving[n + order_];
    }
    OwnedBlocks at = blocks(z);
    ComplexMatrix unknowns = product(at.forcing, as_column(arriving));
    Lu(std::move(at.system)).solve(unknowns);
    return unknowns;
}

std::vector<Complex> Specimen::total_field(double z, std::span<const Point> points) const {
    const ComplexMatrix near = product(near_matrix(z, points), plane_wave_unknowns(z));
    std::vector<Complex> field(near.values().begin(), near.values().end());
    for (std::size_t i = 0; i < points.size(); ++i) {
        if (body_.material(points[i]).kind != Material::Kind::ambient) continue;
        field[i] += std::polar(1.0, dot(polar_point(wavenumber(z).real(), direction), points[i]));
    }
    return field;
}

}  // namespace gemsem::conformance
