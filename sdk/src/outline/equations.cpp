#include "equations.hpp"

#include <stdexcept>

namespace gemsem::outline {
namespace {

/// No false root lies within this Im k R of the real axis, where k is the wavenumber of its own side.
constexpr double false_root_distance = 0.3;
/// A plain solver must hold up to Im k R = 0.1, which leaves this for a fluid's own decay.
constexpr double weak_decay = false_root_distance - 0.1;

}  // namespace

double inner_decay_rate(const WallModel& wall, double wavenumber) {
    return wall.has_lossy_fluid() ? wavenumber * wall.index(wavenumber).imag() : 0;
}

Equations::Equations(const Mesh& mesh, const WallModel& wall, double wavenumber, Region region)
    : mesh_(mesh),
      wall_(wall),
      region_(region),
      absorbs_strongly_(inner_decay_rate(wall, wavenumber) * mesh.chain().disc().radius > weak_decay) {}

Index Equations::unknowns() const {
    if (wall_.kind() == WallModel::Kind::penetrable) return mesh_.size(continuous) + mesh_.size(discontinuous);
    return mesh_.size(wall_.kind() == WallModel::Kind::soft ? discontinuous : continuous);
}

Side Equations::closed_side(Complex k, double sign, Basis test, Complex scale, Radiation radiation,
                            bool roots_above) const {
    const Complex coupling = imaginary_unit * (roots_above ? sign : -sign) * scale;
    const bool follows_potential = test == discontinuous && wall_.kind() == WallModel::Kind::penetrable;
    return {.k = k,
            .radiation = radiation,
            .sign = sign,
            .test = test,
            .first_row = follows_potential ? mesh_.size(continuous) : 0,
            .value_factor = test == continuous ? coupling : 1.0,
            .slope_factor = test == continuous ? 1.0 : 1.0 / coupling};
}

std::vector<Side> Equations::sides(Complex k) const {
    const Complex z = k * mesh_.chain().disc().radius;
    const bool is_soft = wall_.kind() == WallModel::Kind::soft;
    const Trace rigid_or_soft = is_soft ? Trace{discontinuous, 0, 0, 1} : Trace{continuous, 0, 1, 0};
    if (!mesh_.chain().is_closed()) {
        return {{.k = z,
                 .sign = 0,
                 .traces = {rigid_or_soft},
                 .test = rigid_or_soft.basis,
                 .value_factor = rigid_or_soft.flux,
                 .slope_factor = rigid_or_soft.value}};
    }

    // The denser side is the more like a hard wall to the other, which therefore tests the slope.
    const bool is_penetrable = wall_.kind() == WallModel::Kind::penetrable;
    const Basis outer_test = is_soft || (is_penetrable && wall_.inside().density < 1) ? discontinuous : continuous;
    Side outside = closed_side(z, 1, outer_test, 1.0 + z, Radiation::outgoing, region_ == Region::resonances);
    outside.traces = {rigid_or_soft};
    if (wall_.kind() == WallModel::Kind::impedance) {
        // Neither u nor q is divided by the impedance, whose zeros would be poles.
        const Complex scale = 1.0 + wall_.impedance_scale(k);
        outside.traces = {{continuous, 0, wall_.impedance(k) / scale, -imaginary_unit * z / scale}};
    }
    if (!is_penetrable) return {outside};

    // The inside's false roots are resonances of the space around the body. With incoming waves there they lie above
    // the axis. But a strongly absorbing fluid has its own wavenumber up there, and takes outgoing waves.
    const auto [index, density] = wall_.fluid(k);
    const bool roots_above = region_ == Region::resonances && !absorbs_strongly_;
    if (!roots_above && (index * z).imag() < -false_root_distance) {
        throw std::runtime_error(
            "so far below the real axis, false resonances of an outline with this much loss cannot be ruled out; keep "
            "the window above Im omega = " +
            std::to_string(k.imag() * false_root_distance / -(index * z).imag()) + " times the speed");
    }
    Side inside = closed_side(index * z, -1, outer_test == continuous ? discontinuous : continuous,
                              1.0 + wall_.inside().index * z, roots_above ? Radiation::incoming : Radiation::outgoing,
                              roots_above);
    const Trace flux{discontinuous, mesh_.size(continuous), 0, 1};
    outside.traces = {{continuous, 0, density / (1.0 + density), 0}, flux};
    inside.traces = {{continuous, 0, 1.0 / (1.0 + density), 0}, flux};
    return {outside, inside};
}

}  // namespace gemsem::outline
