// The split ring in its own frame, where the opening is |theta| < alpha.
//
// With j_n and g_n the slopes of the arriving and the outgoing wave on the circle, the scattered field has the
// coefficients mu_n j_n outside and mu_n g_n inside. Its slope is then continuous, and mu_n is its jump. The unknowns
// are mu_n for |n| <= N and the amplitudes B_p of the flow through the opening:
//
//     j_n (a_n + g_n mu_n) = sum_p J_p(n alpha) B_p      the flow is that through the opening
//     sum_n J_q(n alpha) mu_n = 0                        there is no jump across the opening
//
// Only the orders above N are eliminated. There j_n g_n has no zeros, so the matrix has no poles.
//
// The ring is symmetric about its axis, so M has two diagonal blocks. With mu_(+-n) = (s_n +- d_n) / sqrt(2) and
// mu_0 = s_0, the first joins the s_n to the even functions, and the second the d_n to the odd ones.
#pragma once

#include <mutex>
#include <optional>

#include "high_orders.hpp"
#include "opening.hpp"

namespace split_ring {

class RingSolver final : public BesselSolver, public NearSource {
public:
    RingSolver(double radius, double alpha, const Resolution& resolution);

    Index unknowns() const override { return 2 * order() + 1 + functions_; }
    void blocks(Complex k, const Blocks& blocks) const override;
    void interior(Complex k, ComplexView coefficients) const override;
    bool has_remainder() const override { return true; }
    void add_remainder(Complex k, std::span<const Point> points, ComplexView field) const override;
    void source_forcing(Complex k, Point position, std::span<Complex> forcing) const override;
    const void* extension(std::string_view name) const override;

private:
    /// Of s_|n| for the parity 0, and of d_|n| for 1.
    Index jump_unknown(int parity, int n) const;
    Index first_flow_unknown(int parity) const { return jump_unknown(parity, order()) + 1; }
    /// Calls visit(n, unknown, factor) for each term of each mu_n.
    template <class Visit>
    void for_each_jump(Visit visit) const;
    Complex row_scale(int n, Complex k) const { return 1.0 / (1.0 + std::abs(n) + k * radius()); }

    double alpha_;
    double largest_z_;
    double tolerance_;
    Index functions_;
    RealMatrix fourier_;  ///< J_p(n alpha) for n = 0..N
    // These hold long sums and tables, and are made when they are first needed.
    mutable std::once_flag tail_made_;
    mutable std::optional<KernelTail> tail_;
    mutable std::once_flag high_orders_made_;
    mutable std::optional<HighOrders> high_orders_;
};

}  // namespace split_ring
