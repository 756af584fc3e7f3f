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
#pragma once

#include "opening.hpp"
#include "tip_series.hpp"

namespace split_ring {

class RingSolver final : public BesselSolver, public NearSource {
public:
    RingSolver(double radius, double alpha, const Resolution& resolution);

    Index unknowns() const override { return orders() + functions_; }
    void blocks(Complex k, const Blocks& blocks) const override;
    void interior(Complex k, ComplexView coefficients) const override;
    bool has_remainder() const override { return true; }
    void add_remainder(Complex k, std::span<const Point> points, ComplexView field) const override;
    void source_forcing(Complex k, Point position, std::span<Complex> forcing) const override;
    const void* extension(std::string_view name) const override;

private:
    /// How the orders above N are summed at one point: this many, at this stride through the filter; 0 for none.
    struct Series {
        int terms = 0;
        int stride = 0;
        bool at_tip = false;
    };

    Index orders() const { return 2 * order() + 1; }
    Complex row_scale(int n, Complex k) const { return 1.0 / (1.0 + std::abs(n) + k * radius()); }
    Series series_at(Point point) const;
    /// Adds the closed form's orders above N to one point's row of the field.
    void add_tip_sums(const TipSeries& tip, double theta, ComplexView row) const;

    double alpha_;
    double largest_z_;
    double decay_;  ///< the remainder must fall by exp(-decay)
    Index functions_;
    KernelTail tail_;
    RealMatrix fourier_;          ///< J_p(n alpha) from n = 0
    std::vector<double> filter_;  ///< falls from 1 to 0
};

}  // namespace split_ring
