#include "columns.hpp"

#include <algorithm>

#include "gemsem/gauss.hpp"
#include "gemsem/linalg.hpp"

namespace gemsem::panels {
namespace {

/// A Gauss rule of n nodes is exact to degree 2n - 1, so this many samples can judge rules of half as many nodes.
constexpr int trial_nodes = 64;
constexpr int directions = 6;

/// Near a vertical tangent an arc is a square root in x. It is smooth in the angle u of x = middle + half sin(u), if
/// middle +- half are the nearest tangents of the floor and the ceiling.
class CurvedStrip {
public:
    CurvedStrip(const Cell& cell, const Panel& panel, double tolerance)
        : cell_(cell), wavenumber_(panel.wavenumber), tolerance_(tolerance) {
        for (const std::optional<Arc>& arc : {cell.floor, cell.ceiling}) {
            if (arc) tangents_ = {std::max(tangents_.low, arc->x().low), std::min(tangents_.high, arc->x().high)};
        }
        tangents_ = {std::min(tangents_.low, panel.range.low), std::max(tangents_.high, panel.range.high)};
        angles_ = {angle_at(panel.range.low), angle_at(panel.range.high)};
    }

    std::vector<Column> columns() const {
        std::vector<Column> result;
        refine(angles_, result);
        return result;
    }

private:
    double angle_at(double x) const {
        return 2 * std::atan2(std::sqrt(x - tangents_.low), std::sqrt(tangents_.high - x)) - pi / 2;
    }

    /// The weight is dx/du times half the width of the angles.
    Column column_at(Interval angles, double node) const {
        const double u = angles.middle() + angles.width() / 2 * node;
        const double half = tangents_.width() / 2;
        return {tangents_.middle() + half * std::sin(u), half * std::cos(u) * angles.width() / 2};
    }

    void refine(Interval angles, std::vector<Column>& result) const {
        const int degree = degree_needed(angles);
        if (degree > trial_nodes - 4 && angles.width() > 1e-9 * angles_.width()) {
            refine({angles.low, angles.middle()}, result);
            refine({angles.middle(), angles.high}, result);
            return;
        }
        const GaussRule& rule = gauss_rule(degree / 2 + 1);
        for (std::size_t i = 0; i < rule.nodes.size(); ++i) {
            const Column column = column_at(angles, rule.nodes[i]);
            result.push_back({column.x, column.weight * rule.weights[i]});
        }
    }

    /// The degree of the polynomials that fit the integrals of plane waves along the columns.
    int degree_needed(Interval angles) const {
        const GaussRule& rule = gauss_rule(trial_nodes);
        RealMatrix integrals(trial_nodes, 2 * directions);
        double area = 0;
        for (int i = 0; i < trial_nodes; ++i) {
            const Column column = column_at(angles, rule.nodes[i]);
            const Interval section = cell_.section(column.x);
            for (int d = 0; d < directions; ++d) {
                const Complex integral = column.weight * wave_integral(column.x, section, d);
                integrals(i, 2 * d) = integral.real();
                integrals(i, 2 * d + 1) = integral.imag();
            }
            area += rule.weights[i] * column.weight * std::min(section.width(), layer());
        }
        // A small part may take more than its share, or the halving towards a singularity would never end.
        const double share = std::max(1.0, angles_.width() / angles.width() / 8);
        const double allowed = share * std::max(tolerance_ * area, rounding(angles));
        const RealMatrix coefficients = product(rule.to_legendre, integrals);
        for (int n = trial_nodes - 1; n > 0; --n) {
            for (Index j = 0; j < coefficients.columns(); ++j) {
                if (std::abs(coefficients(n, j)) > allowed) return n;
            }
        }
        return 0;
    }

    /// The integrand may be confined to a layer this thick, so a thicker cell earns no more error.
    double layer() const { return 4 / wavenumber_; }

    /// Of a plane wave in one of the directions. None is horizontal, so none is much larger than in a layer.
    Complex wave_integral(double x, Interval section, int direction) const {
        const Point k = polar_point(wavenumber_, pi * (direction + 0.5) / directions);
        const double height = 2 * std::sin(k.y * section.width() / 2) / k.y;
        const Point offset = Point{x, section.middle()} - cell_.box.centre();
        return height * std::polar(1.0, dot(k, offset));
    }

    /// What the rounding of the contour's points does to a coefficient.
    double rounding(Interval angles) const {
        const double size = magnitude(cell_.box.y) + magnitude(tangents_);
        const Interval first = cell_.section(column_at(angles, -1).x);
        const Interval last = cell_.section(column_at(angles, 1).x);
        const double rise = std::abs(last.low - first.low) + std::abs(last.high - first.high);
        return 32 * epsilon * size * (tangents_.width() * angles.width() + rise);
    }

    const Cell& cell_;
    double wavenumber_;
    double tolerance_;
    Interval tangents_{-std::numeric_limits<double>::infinity(), std::numeric_limits<double>::infinity()};
    Interval angles_;
};

}  // namespace

std::vector<Column> columns(const Cell& cell, const Panel& panel, double tolerance) {
    if (cell.floor || cell.ceiling) return CurvedStrip(cell, panel, tolerance).columns();
    const GaussRule& rule = gauss_rule(panel.nodes);
    const double half = panel.range.width() / 2;
    std::vector<Column> result(panel.nodes);
    for (int i = 0; i < panel.nodes; ++i) {
        result[i] = {panel.range.middle() + half * rule.nodes[i], half * rule.weights[i]};
    }
    return result;
}

}  // namespace gemsem::panels
