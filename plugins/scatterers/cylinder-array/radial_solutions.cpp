// The transfer-matrix method. At an interface, density x potential and r d(potential)/dr are continuous.
//
// The regular solution U is followed outwards and the outgoing one V inwards, the directions in which each grows and
// so is stable. At each step the solution is multiplied by an analytic factor that has no zeros and keeps it near 1.
// A line source at r0 has the field -U(min(r, r0)) V(max(r, r0)) / (2 pi W) in each order, where W = r (U V' - U' V).
#include "radial_solutions.hpp"

#include "gemsem/assert.hpp"

namespace gemsem::cylinder {
namespace {

/// Takes a solution across an interface, and returns the factor by which that has multiplied it.
Complex cross_interface(RadialValue& solution, Complex from_density, Complex to_density) {
    const Complex factor = to_density / (from_density + to_density);
    solution = {solution.value * (from_density / (from_density + to_density)), solution.slope * factor};
    return factor;
}

/// The solution on a solid layer's wall, in a fluid of this density.
RadialValue on_solid(const Layer& solid, Complex k, int n, Complex density) {
    const Complex z = k * solid.radius;
    const Complex slope_over_value = 1.0 + n + z;
    if (solid.wall->kind() == WallModel::Kind::soft) return {0, 1};
    if (solid.wall->kind() == WallModel::Kind::hard) return {1.0 / slope_over_value, 0};
    // The impedance is relative to the ambient fluid, so the condition is met there and then carried over.
    const Complex size = z + solid.wall->impedance_scale(k) * slope_over_value;
    RadialValue solution{solid.wall->impedance(k) / size, -imaginary_unit * z / size};
    cross_interface(solution, 1, density);
    return solution;
}

}  // namespace

RadialSolutions::RadialSolutions(std::span<const Layer> layers, Complex k, int order, bool damped)
    : layers_(layers), k_(k), order_(order), outside_(k, layers.front().radius, order) {
    for (std::size_t j = 0; j < layers.size() && layers[j].is_fluid(); ++j) {
        const double inner = j + 1 < layers.size() ? layers[j + 1].radius : 0;
        fluids_.emplace_back(*layers[j].wall, Interval{inner, layers[j].radius}, k, order, damped);
    }
    outwards_.reset(fluid_count(), order + 1);
    regular_outside_.resize(order + 1);
    for (int n = 0; n <= order; ++n) follow_outwards(n);
}

RadialBasis RadialSolutions::ambient(int n) const {
    return {{outside_.arriving(n), outside_.arriving_slope(n)},
            {outside_.outgoing(n), outside_.outgoing_slope(n)},
            Complex(0, -pi / 2)};
}

void RadialSolutions::follow_outwards(int n) {
    RadialValue& solution = regular_outside_[n];
    if (!layers_.back().is_fluid()) {
        solution = on_solid(layers_.back(), k_, n, fluids_.empty() ? 1.0 : fluids_.back().density());
    }
    for (Index j = fluid_count() - 1; j >= 0; --j) {
        const LayerWaves& waves = fluids_[j];
        Passage& passage = outwards_(j, n);
        if (j + 1 < fluid_count()) {
            passage.crossing = cross_interface(solution, fluids_[j + 1].density(), waves.density());
        }
        passage.entry = waves.is_core() ? Amplitudes{1, 0} : waves.at_inner(n).decompose(solution);
        const Complex fall = waves.fall(n);
        solution = waves.at_outer(n).combine({passage.entry.regular, passage.entry.singular * fall * fall});
    }
    if (!fluids_.empty()) exit_crossing_ = cross_interface(solution, fluids_.front().density(), 1);
}

std::vector<RadialSolutions::Passage> RadialSolutions::follow_inwards(int n, Index last) const {
    std::vector<Passage> passages(last + 1);
    RadialValue solution = ambient(n).singular;
    for (Index j = 0; j <= last; ++j) {
        const LayerWaves& waves = fluids_[j];
        passages[j].crossing = cross_interface(solution, j == 0 ? 1.0 : fluids_[j - 1].density(), waves.density());
        const Amplitudes entry = passages[j].entry = waves.at_outer(n).decompose(solution);
        const Complex fall = waves.fall(n);
        solution = waves.at_inner(n).combine({entry.regular * fall * fall, entry.singular});
    }
    return passages;
}

/// Writes U from the layer `first` inwards, times `factor` over the factors that the layers outside put on it.
void RadialSolutions::fill_inner_layers(int n, Index first, Complex factor, Profile& profile) const {
    for (Index j = first; j < fluid_count(); ++j) {
        const auto [crossing, entry] = outwards_(j, n);
        const Complex fall = fluids_[j].fall(n);
        profile(j, n) = {factor * entry.regular, factor * entry.singular * fall};
        factor *= fall * crossing;
    }
}

Profile RadialSolutions::regular_profile() const {
    Profile profile(fluid_count(), order_ + 1);
    for (int n = 0; n <= order_; ++n) fill_inner_layers(n, 0, exit_crossing_, profile);
    return profile;
}

SourceSolution RadialSolutions::line_source(double r) const {
    const Index own = layer_at(layers_, r);
    GEMSEM_ASSERT(own >= 0 && own < fluid_count());
    const LayerWaves& waves = fluids_[own];
    const std::vector<Amplitudes> at_source = waves.values(r);
    SourceSolution solution{Profile(fluid_count(), order_ + 1), {}, {}};
    for (int n = 0; n <= order_; ++n) {
        const std::vector<Passage> inwards = follow_inwards(n, own);
        const Amplitudes u = outwards_(own, n).entry;
        const Amplitudes v = inwards[own].entry;
        const Complex fall = waves.fall(n);
        const Complex u_at_source = u.regular * at_source[n].regular + u.singular * fall * at_source[n].singular;
        const Complex v_at_source = v.regular * fall * at_source[n].regular + v.singular * at_source[n].singular;
        // W and the product U V both hold one factor `fall`, which is left out of each.
        const Complex determinant = u.regular * v.singular - u.singular * v.regular * fall * fall;
        solution.excitation.push_back(-waves.at_outer(n).inverse_wronskian / (2 * pi * determinant));

        solution.profile(own, n) = {v.regular * u_at_source, u.singular * v_at_source};
        fill_inner_layers(n, own + 1, v_at_source * outwards_(own, n).crossing, solution.profile);
        Complex factor = u_at_source * inwards[own].crossing;
        for (Index j = own - 1; j >= 0; --j) {
            const auto [crossing, entry] = inwards[j];
            solution.profile(j, n) = {factor * entry.regular * fluids_[j].fall(n), factor * entry.singular};
            factor *= fluids_[j].fall(n) * crossing;
        }
        solution.outgoing.push_back(factor);
    }
    return solution;
}

}  // namespace gemsem::cylinder
