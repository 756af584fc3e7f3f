// The sums of one series' terms against data at fixed points. With the radial function interpolated from its nodes r_j,
//
//     sum_i d_i Z_n(k r_i) exp(in theta_i) = sum_j Z_n(k r_j) m_jn,      m_jn = sum_i d_i L_j(r_i) exp(in theta_i)
//
// where L_j is the Lagrange polynomial of node j. The moments m do not depend on k.
#pragma once

#include "field/panels.hpp"

namespace gemsem {

class SeriesMoments {
public:
    SeriesMoments() = default;
    /// `data` has a row per point and a column per function.
    SeriesMoments(const Series& series, std::span<const Panel> panels, ConstRealView data);

    const Series& series() const { return series_; }
    bool empty() const { return groups_.empty(); }
    /// Adds the sum of each term -n..n against this mixture of the functions. Concurrent.
    void add_integrals(Complex k, std::span<const Complex> mixture, std::span<Complex> integrals) const;

private:
    /// A few neighbouring panels, whose radial functions are tabulated together.
    struct Group {
        int order = 0;
        std::vector<double> radii;
        std::vector<RealMatrix> moments;  ///< per function: radii x angular functions
    };

    static Group make_group(std::span<const Panel> panels, ConstRealView data);

    Series series_;
    std::vector<Group> groups_;
};

}  // namespace gemsem
