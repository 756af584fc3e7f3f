// No neighbour reaches into the circle, so its field is a sum of arriving waves there. With u_n and s_n the Fourier
// coefficients of the field and of R d/dr of it on the circle, the Wronskian (DLMF 10.5.3) gives
//
//     a_n = (u_n outgoing_slope(n) - s_n outgoing(n)) / (2i / pi),
//
// which has no poles in k. The right-hand side is then B a.
#include "gemsem/round_coupling.hpp"

#include <memory>
#include <vector>

#include "gemsem/assert.hpp"
#include "gemsem/linalg.hpp"
#include "gemsem/waves.hpp"

namespace gemsem {
namespace {

/// With this many nodes per order, only orders above 2N fold back onto those that are kept.
constexpr int round_nodes_per_order = 3;

class CoupledRoundSolver final : public Solver, public DirectCoupling {
public:
    CoupledRoundSolver(Solver* solver, double radius, int order)
        : solver_(solver), radius_(radius), order_(order), to_orders_(orders(), round_nodes_per_order * order + 1) {
        const Index count = to_orders_.columns();
        for (Index j = 0; j < count; ++j) {
            const double theta = 2 * pi * j / count;
            nodes_.push_back({polar_point(radius, theta), polar_point(1, theta)});
            for (int n = -order; n <= order; ++n) to_orders_(n + order, j) = std::polar(1.0 / count, -n * theta);
        }
    }

    Index unknowns() const override { return solver_->unknowns(); }
    void blocks(Complex k, const Blocks& blocks) const override { solver_->blocks(k, blocks); }
    void near_field(Complex k, std::span<const Point> points, ComplexView field) const override {
        solver_->near_field(k, points, field);
    }
    const void* extension(std::string_view name) const override {
        return name == DirectCoupling::id ? static_cast<const DirectCoupling*>(this) : solver_->extension(name);
    }

    std::span<const WallNode> wall_nodes() const override { return nodes_; }

    void wall_forcing(Complex k, WallField<const Complex> arriving, ComplexView forcing) const override {
        GEMSEM_ASSERT(arriving.values.rows == std::ssize(nodes_) && arriving.slopes.rows == std::ssize(nodes_));
        ComplexMatrix coefficients = product(to_orders_, arriving.values);
        const ComplexMatrix slopes = product(to_orders_, arriving.slopes);
        const Waves waves(k, radius_, order_);
        const Complex wronskian(0, 2 / pi);
        for (int n = -order_; n <= order_; ++n) {
            const Complex of_value = waves.outgoing_slope(n) / wronskian;
            const Complex of_slope = -radius_ * waves.outgoing(n) / wronskian;
            const Index row = n + order_;
            for (Index j = 0; j < coefficients.columns(); ++j) {
                coefficients(row, j) = of_value * coefficients(row, j) + of_slope * slopes(row, j);
            }
        }
        kernels::add_product(outer_blocks(k).forcing, coefficients, forcing);
    }

    void scattered_field(Complex k, std::span<const WallNode> nodes, WallField<Complex> field) const override {
        ComplexMatrix values(std::ssize(nodes), orders());
        ComplexMatrix slopes(std::ssize(nodes), orders());
        Waves waves(k, radius_, order_);
        for (Index i = 0; i < std::ssize(nodes); ++i) {
            const auto [position, normal] = nodes[i];
            const double r = length(position);
            const double radial = dot(normal, position) / (r * radius_);
            const double angular = dot(normal, {-position.y, position.x}) / (r * r);
            waves.move_to(r);
            const Complex turn(position.x / r, position.y / r);
            Complex phase = std::polar(1.0, -order_ * angle(position));
            for (int n = -order_; n <= order_; ++n) {
                const Complex value = waves.outgoing(n);
                values(i, n + order_) = phase * value;
                slopes(i, n + order_) = phase * (radial * waves.outgoing_slope(n) + Complex(0, n * angular) * value);
                phase *= turn;
            }
        }
        const ComplexMatrix outgoing = outer_blocks(k).outgoing;
        if (field.values.rows > 0) kernels::add_product(values, outgoing, field.values);
        if (field.slopes.rows > 0) kernels::add_product(slopes, outgoing, field.slopes);
    }

private:
    struct OuterBlocks {
        ComplexMatrix forcing;
        ComplexMatrix outgoing;
    };

    Index orders() const { return 2 * order_ + 1; }

    OuterBlocks outer_blocks(Complex k) const {
        ComplexMatrix system(unknowns(), unknowns());
        OuterBlocks result{{unknowns(), orders()}, {orders(), unknowns()}};
        solver_->blocks(k, {system, result.forcing, result.outgoing});
        return result;
    }

    std::unique_ptr<const Solver> solver_;
    double radius_;
    int order_;
    ComplexMatrix to_orders_;  ///< takes values at the nodes to Fourier coefficients
    std::vector<WallNode> nodes_;
};

}  // namespace

Solver* couple_round_solver(Solver* solver, double radius, int order) {
    return new CoupledRoundSolver(solver, radius, order);
}

}  // namespace gemsem
