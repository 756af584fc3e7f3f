#include "gemsem/root_tools.hpp"

#include "gemsem/detail/known_determinants.hpp"
#include "gemsem/host.hpp"
#include "gemsem/linalg.hpp"

namespace gemsem::rootfinding {

void evaluate_each(const MatrixFunction& function, std::span<const Complex> points,
                   const std::function<void(Index, ComplexView)>& visit) {
    struct Visitor final : MatrixVisitor {
        const std::function<void(Index, ComplexView)>* call = nullptr;
        void visit(Index point, ComplexView matrix) override { (*call)(point, matrix); }
    } visitor;
    visitor.call = &visit;
    if (!points.empty()) function.evaluate(points, visitor);
}

std::vector<Complex> log_determinants(const MatrixFunction& function, std::span<const Complex> points) {
    std::vector<Complex> values(points.size());
    const auto* known = host_service<detail::KnownDeterminants>();
    if (known != nullptr && known->look_up(function, points, values)) return values;
    evaluate_each(function, points, [&](Index point, ComplexView matrix) {
        values[point] = Lu(ComplexMatrix(matrix)).log_determinant();
    });
    return values;
}

double diameter(const Rectangle& cell) {
    return std::hypot(cell.x.width(), cell.y.width());
}

Rectangle box_around(Complex z, double reach) {
    return grown({{z.real(), z.real()}, {z.imag(), z.imag()}}, reach);
}

Rectangle intersection(const Rectangle& a, const Rectangle& b) {
    return {{std::max(a.x.low, b.x.low), std::min(a.x.high, b.x.high)},
            {std::max(a.y.low, b.y.low), std::min(a.y.high, b.y.high)}};
}

Rectangle grown(const Rectangle& cell, double margin) {
    return {{cell.x.low - margin, cell.x.high + margin}, {cell.y.low - margin, cell.y.high + margin}};
}

std::array<Rectangle, 2> halves(const Rectangle& cell) {
    const auto side = cell.x.width() >= cell.y.width() ? &Rectangle::x : &Rectangle::y;
    std::array parts{cell, cell};
    (parts[0].*side).high = (parts[1].*side).low = (cell.*side).low + std::numbers::sqrt2 / 3 * (cell.*side).width();
    return parts;
}

double local_scale(Complex z, const Rectangle& window) {
    return std::max(std::abs(z), 1e-4 * diameter(window));
}

}  // namespace gemsem::rootfinding
