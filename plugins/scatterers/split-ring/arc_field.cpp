// The field of ArcSolver's functions at points, by the integrals of arc_solver.hpp.
#include "arc_solver.hpp"
#include "gemsem/waves.hpp"
#include "interleaved.hpp"

namespace split_ring {
namespace {

/// In radii. Few points are this far from a node, so the table of G ends here.
constexpr double tabulated_distance = 6;
/// Points at a time, so that their matrices stay in the cache.
constexpr Index arc_batch = 64;

}  // namespace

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
            add_mixed_product(kernel, basis, part.middle_rows(first, count));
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

}  // namespace split_ring
