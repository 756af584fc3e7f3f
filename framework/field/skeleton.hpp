// A body's near field at many points is costly, but changes slowly with the wavenumber: E(k) is a combination of the
// matrices at a few wavenumbers, the skeleton. The skeleton and the factors are found on a small sample of the points,
// and checked on others. So any body gets the speed of a Bessel expansion without offering one. This is an
// interpolative decomposition (Cheng, Gimbutas, Martinsson and Rokhlin, 2005), in the wavenumber.
#pragma once

#include "field/pivoted_qr.hpp"
#include "field/sites.hpp"

namespace gemsem {

class Skeleton {
public:
    /// Picks from the candidates, which should cover the wavenumbers that will be asked for.
    Skeleton(const Shape& shape, std::span<const Point> points, std::span<const Complex> candidates, double tolerance);

    std::span<const Complex> wavenumbers() const { return wavenumbers_; }
    /// The f with E(k) = sum f_q E(k_q), or nothing if the skeleton cannot give E(k). Concurrent.
    std::optional<std::vector<Complex>> factors(Complex k) const;

private:
    ComplexMatrix sketches(std::span<const Complex> wavenumbers, std::span<const Point> points) const;
    void pick(std::span<const Complex> candidates);
    bool holds_at(std::span<const Point> points, std::span<const Complex> candidates) const;

    const Shape& shape_;
    double tolerance_;
    std::vector<Point> sample_;  ///< empty where there is nothing to gain, and the skeleton with it
    std::vector<Complex> wavenumbers_;
    PivotedQr<Complex> picked_;  ///< of the candidates' sketches
};

}  // namespace gemsem
