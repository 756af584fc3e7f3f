// A wave is a sum of a few series, each of terms (radial function) exp(in theta) about one centre.
#pragma once

#include "cluster/system.hpp"

namespace gemsem {

struct Series {
    /// A plane wave is a series of one term, whose "radius" is the distance along its direction.
    /// A local series is what the far bodies send to a patch of points (see patches.hpp).
    enum class Kind { incident, outgoing, interior, line_source, plane_wave, local };

    Kind kind = Kind::incident;
    Point centre;
    int order = 0;      ///< for the incident series, the most that any wave has
    Index body = -1;    ///< for outgoing and interior series
    Index first = 0;    ///< where its coefficients start in their vector
    double radius = 0;  ///< of the scale
    double index = 1;   ///< the series has the wavenumber index k
    Point direction;    ///< of a plane wave
    Index patch = -1;   ///< of a local series

    /// The coefficients of the orders -n..n, where n may be below `order`. Empty if the wave has no such part.
    /// `local` has those of the wave's local series.
    std::span<const Complex> coefficients(const Wave& wave, std::span<const Complex> local) const;
    /// The z of its scale H^(2)_n(z). A patch may be large, so it takes a real one, where the scale has no zeros.
    Complex scale_argument(Complex k) const { return kind == Kind::local ? std::abs(k) * radius : k * index * radius; }
};

Series outgoing_series(const Cluster& cluster, Index body);

/// Every series of the cluster's waves, and these local ones. A negative incident order leaves that series out.
std::vector<Series> list_series(const Cluster& cluster, int incident_order, bool with_source,
                                std::span<const Series> local);

/// A row per radius and a column per order n >= 0. Where the functions are real, `imag` is empty.
struct RadialTable {
    RealMatrix real;
    RealMatrix imag;
    std::vector<double> arguments;
};

/// The radial functions of one series at one wavenumber: function n is factor(n) times column n of the table.
/// Except for outgoing waves below the real axis, the table comes from recurrences that run across vector lanes.
class RadialFunctions {
public:
    RadialFunctions() = default;
    RadialFunctions(const Series& series, Complex k, int order);

    Complex factor(int n) const { return factors_[n]; }
    Complex wavenumber() const { return k_; }
    /// The ratio of the scales of the orders n and n - 1, for n up to one above the order.
    double step(int n) const { return steps_[n]; }
    /// Concurrent. The table gets at least the columns up to `order`.
    void tabulate(std::span<const double> radii, int order, RadialTable& table) const;

private:
    void tabulate_real(std::span<const double> radii, RadialTable& table) const;
    void tabulate_regular(std::span<const double> radii, RadialTable& table) const;
    void tabulate_one_by_one(std::span<const double> radii, int order, RadialTable& table) const;
    bool is_regular() const;

    Series::Kind kind_ = Series::Kind::incident;
    Complex k_;
    double radius_ = 0;
    std::vector<double> steps_;  ///< |h_n / h_(n-1)|
    std::vector<Complex> factors_;
};

}  // namespace gemsem
