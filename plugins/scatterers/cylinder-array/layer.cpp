// The scale s_n must be about 1 / J_n(z), z = kappa r, analytic in k and free of zeros.
//
// For a real index that is the host's own scale, H^(2)_n(z). Loss moves z up, to where H^(2)_n grows and has its zeros.
// Above the real axis of k, H^(1)_n(z) serves instead. Below it, z may lie on either side, so the scale is
//
//     s_n = H^(2)_n(w) (w / z)^n,        w(k) = conj z(conj k).
//
// This w is analytic in k, lies below the real axis for a passive fluid, and equals z for a real index. The power
// restores the growth z^-n of the high orders.
#include "layer.hpp"

#include "gemsem/waves.hpp"

namespace gemsem::cylinder {

Index layer_at(std::span<const Layer> layers, double r) {
    return std::ranges::count_if(layers, [&](const Layer& layer) { return is_inside(r, layer.radius); }) - 1;
}

Amplitudes RadialBasis::decompose(RadialValue function) const {
    return {(function.value * singular.slope - function.slope * singular.value) * inverse_wronskian,
            (function.slope * regular.value - function.value * regular.slope) * inverse_wronskian};
}

RadialValue RadialBasis::combine(Amplitudes amplitudes) const {
    return {amplitudes.regular * regular.value + amplitudes.singular * singular.value,
            amplitudes.regular * regular.slope + amplitudes.singular * singular.slope};
}

LayerWaves::LayerWaves(const WallModel& wall, Interval radii, Complex k, int order, bool damped)
    : radii_(radii),
      order_(order),
      wavenumber_(wall.index(k) * k),
      density_(wall.density(k)),
      scaled_by_first_kind_(damped && wall.has_lossy_fluid()),
      scale_wavenumber_(damped ? wavenumber_ : std::conj(wall.index(std::conj(k))) * k),
      outer_(make_end(radii.high)),
      inner_(is_core() ? End{} : make_end(radii.low)) {}

Complex LayerWaves::decaying_hankel(const BesselSequence& bessel, int n) const {
    return wavenumber_.imag() >= 0 ? bessel.scaled_h(n) : bessel.scaled_h2(n);
}

std::vector<LayerWaves::Scale> LayerWaves::scales_at(double r, const BesselSequence& bessel) const {
    std::vector<Scale> scales(order_ + 1);
    if (scale_wavenumber_ == wavenumber_) {
        for (int n = 0; n <= order_; ++n) {
            scales[n] = {scaled_by_first_kind_ ? bessel.scaled_h(n) : bessel.scaled_h2(n), bessel.exponent(n)};
        }
        return scales;
    }
    const BesselSequence mirrored(scale_wavenumber_ * r, order_);
    const Complex ratio = scale_wavenumber_ / wavenumber_;
    Scale power{1};
    for (int n = 0; n <= order_; ++n) {
        scales[n] = {mirrored.scaled_h2(n) * power.mantissa, mirrored.exponent(n) + power.exponent};
        const int shift = std::ilogb(std::abs(power.mantissa));
        power = {BesselSequence::unscale(power.mantissa * ratio, -shift), power.exponent + shift};
    }
    return scales;
}

LayerWaves::End LayerWaves::make_end(double r) const {
    const Complex z = wavenumber_ * r;
    const BesselSequence bessel(z, order_ + 1);
    // z (J_n H_n' - J_n' H_n) = 2i / pi for the first kind, and the opposite for the second (DLMF 10.5.3, 10.5.4).
    const Complex inverse_wronskian(0, wavenumber_.imag() >= 0 ? -pi / 2 : pi / 2);
    End end{scales_at(r, bessel), {}};
    end.bases.reserve(order_ + 1);
    for (int n = 0; n <= order_; ++n) {
        const auto [mantissa, exponent] = end.scales[n];
        const Complex times = BesselSequence::unscale(mantissa, exponent - bessel.exponent(n));
        const Complex over = 1.0 / times;
        const Complex hankel = decaying_hankel(bessel, n);
        const Complex next =
            BesselSequence::unscale(decaying_hankel(bessel, n + 1), bessel.exponent(n + 1) - bessel.exponent(n));
        end.bases.push_back({{times * bessel.scaled_j(n), times * z * bessel.scaled_j_derivative(n)},
                             {over * hankel, over * (static_cast<double>(n) * hankel - z * next)},
                             inverse_wronskian});
    }
    return end;
}

Complex LayerWaves::fall(int n) const {
    if (is_core()) return 1;
    const Scale& outer = outer_.scales[n];
    const Scale& inner = inner_.scales[n];
    return BesselSequence::unscale(outer.mantissa / inner.mantissa, outer.exponent - inner.exponent);
}

std::vector<Amplitudes> LayerWaves::values(double r) const {
    // So close to the centre, the regular waves have their limits to all digits.
    constexpr double least_radius = 1e-30;
    const BesselSequence bessel(wavenumber_ * std::max(r, least_radius * radii_.high), order_);
    std::vector<Amplitudes> waves(order_ + 1);
    for (int n = 0; n <= order_; ++n) {
        const Scale& outer = outer_.scales[n];
        waves[n].regular =
            BesselSequence::unscale(bessel.scaled_j(n) * outer.mantissa, outer.exponent - bessel.exponent(n));
        if (is_core()) continue;
        const Scale& inner = inner_.scales[n];
        waves[n].singular =
            BesselSequence::unscale(decaying_hankel(bessel, n) / inner.mantissa, bessel.exponent(n) - inner.exponent);
    }
    return waves;
}

}  // namespace gemsem::cylinder
