// Just outside the wall, the regular solution of order n is M_nn times the arriving wave plus C_nn times the outgoing
// one. So B is 1 there.
#include "cylinder_solver.hpp"

#include "gemsem/assert.hpp"

namespace gemsem::cylinder {
namespace {

constexpr Complex line_source_factor(0, 0.25);

/// Writes radial(|n|) exp(in theta) for n = -N..N along the one row of `terms`.
template <class Radial>
void write_terms(Point point, Radial radial, ComplexView terms) {
    const int order = static_cast<int>(terms.columns / 2);
    const Complex turn = std::polar(1.0, angle(point));
    Complex phase = 1;
    for (int n = 0; n <= order; ++n) {
        const Complex value = radial(n);
        terms(0, order + n) = value * phase;
        terms(0, order - n) = value * std::conj(phase);
        phase *= turn;
    }
}

}  // namespace

CylinderSolver::CylinderSolver(std::span<const Layer> layers, const Resolution& resolution, bool damped)
    : layers_(layers), order_(resolution.order), damped_(damped) {
    for (const Point source : resolution.sources) {
        const Index layer = layer_at(layers, length(source));
        if (layer >= 0 && layers[layer].is_fluid() && std::ranges::count(sources_, source) == 0) {
            sources_.push_back(source);
        }
    }
}

const void* CylinderSolver::extension(std::string_view name) const {
    const bool is_plain = layers_.size() == 1 && !layers_.front().wall->has_lossy_fluid() && sources_.empty();
    if (name == BesselField::id && is_plain) return static_cast<const BesselField*>(this);
    if (name == DecoupledOrders::id) return static_cast<const DecoupledOrders*>(this);
    if (name == ExteriorSeries::id) return static_cast<const ExteriorSeries*>(this);
    if (name == InteriorSource::id) return static_cast<const InteriorSource*>(this);
    if (name == WallFlux::id) return static_cast<const WallFlux*>(this);
    return nullptr;
}

void CylinderSolver::order_blocks(Complex k, const Blocks& blocks) const {
    const RadialSolutions solutions = solutions_at(k);
    for (int n = 0; n <= order_; ++n) {
        const Complex arriving = solutions.ambient(n).decompose(solutions.regular_outside(n)).regular;
        for (const int m : {-n, n}) {
            blocks.system(0, regular_unknown(m)) = arriving;
            blocks.forcing(0, order_ + m) = 1;
            for (Index i = 1; i < unknowns_per_order(); ++i) blocks.system(i, regular_unknown(m) + i) = 1;
        }
    }
    outgoing_block(k, solutions, blocks.outgoing);
}

void CylinderSolver::outgoing_block(Complex k, const RadialSolutions& solutions, ComplexView outgoing) const {
    for (int n = 0; n <= order_; ++n) {
        const Complex amplitude = solutions.ambient(n).decompose(solutions.regular_outside(n)).singular;
        for (const int m : {-n, n}) outgoing(0, regular_unknown(m)) = amplitude;
    }
    for (Index s = 0; s < std::ssize(sources_); ++s) {
        const SourceSolution source = solutions.line_source(length(sources_[s]));
        // The host adds the source's free field in the ambient fluid. Graf's theorem gives the waves that take it away.
        Waves direct(k, layers_.front().radius, order_);
        direct.move_to(length(sources_[s]));
        for (int n = -order_; n <= order_; ++n) {
            outgoing(0, source_unknown(s, n)) = source.outgoing[std::abs(n)];
            outgoing(0, strength_unknown(s, n)) =
                -line_source_factor * direct.arriving(n) * std::polar(1.0, -n * angle(sources_[s]));
        }
    }
}

void CylinderSolver::order_interior(Complex k, ComplexView coefficients) const {
    const Profile profile = solutions_at(k).regular_profile();
    for (int n = -order_; n <= order_; ++n) coefficients(0, regular_unknown(n)) = profile(0, std::abs(n)).regular;
}

void CylinderSolver::near_field(Complex k, std::span<const Point> points, ComplexView field) const {
    const RadialSolutions solutions = solutions_at(k);
    field_outside(k, solutions, points, field);
    field_inside(solutions, points, field);
}

void CylinderSolver::field_outside(Complex k, const RadialSolutions& solutions, std::span<const Point> points,
                                   ComplexView field) const {
    const auto is_outside = [&](Point point) { return layer_at(layers_, length(point)) < 0; };
    if (std::ranges::none_of(points, is_outside)) return;
    ComplexMatrix outgoing(1, unknowns());
    outgoing_block(k, solutions, outgoing);
    ComplexMatrix terms(1, orders());
    Waves waves(k, layers_.front().radius, order_);
    const auto radial = [&](int n) { return waves.outgoing(n); };
    for (Index i = 0; i < std::ssize(points); ++i) {
        if (!is_outside(points[i])) continue;
        waves.move_to(length(points[i]));
        write_terms(points[i], radial, terms);
        for (Index j = 0; j < unknowns(); ++j) field(i, j) = terms(0, j / unknowns_per_order()) * outgoing(0, j);
    }
}

void CylinderSolver::field_inside(const RadialSolutions& solutions, std::span<const Point> points,
                                  ComplexView field) const {
    const Profile regular = solutions.regular_profile();
    std::vector<Profile> of_sources;
    of_sources.reserve(sources_.size());
    for (const Point source : sources_) of_sources.push_back(solutions.line_source(length(source)).profile);

    for (Index i = 0; i < std::ssize(points); ++i) {
        const Index layer = layer_at(layers_, length(points[i]));
        if (layer < 0 || !layers_[layer].is_fluid()) continue;
        const LayerWaves& fluid = solutions.fluid(layer);
        const std::vector<Amplitudes> waves = fluid.values(length(points[i]));
        const auto write = [&](const Profile& profile, Index first) {
            const auto radial = [&](int n) {
                return profile(layer, n).regular * waves[n].regular + profile(layer, n).singular * waves[n].singular;
            };
            write_terms(points[i], radial, {&field(i, first), 1, orders(), unknowns_per_order() * field.stride});
        };
        write(regular, regular_unknown(-order_));
        for (Index s = 0; s < std::ssize(sources_); ++s) {
            write(of_sources[s], source_unknown(s, -order_));
            if (layer_at(layers_, length(sources_[s])) != layer) continue;
            // The field is infinite on the source; a grid point that meets it gets the value just beside it.
            constexpr double coincident = 1e-13;
            constexpr double beside = 1e-3;
            const double radius = layers_.front().radius;
            const double distance = length(points[i] - sources_[s]);
            const Complex z = fluid.wavenumber() * (distance < coincident * radius ? beside * radius : distance);
            field(i, strength_unknown(s, 0)) = line_source_factor * low_orders(z).h0;
        }
    }
}

void CylinderSolver::interior_forcing(Complex k, Point position, std::span<Complex> forcing) const {
    const Index s = std::ranges::find(sources_, position) - sources_.begin();
    GEMSEM_ASSERT(s < std::ssize(sources_) && k.imag() >= 0);
    const SourceSolution source = solutions_at(k).line_source(length(position));
    for (int n = -order_; n <= order_; ++n) {
        forcing[source_unknown(s, n)] = source.excitation[std::abs(n)] * std::polar(1.0, -n * angle(position));
        forcing[strength_unknown(s, n)] = 1;
    }
}

// Beyond the orders that propagate, the series fall as the ratio of the source's radius to that of an interface.
int CylinderSolver::interior_source_order(Point position, double wavenumber, double tolerance) const {
    const double r = length(position);
    const Index layer = layer_at(layers_, r);
    GEMSEM_ASSERT(layer >= 0);
    constexpr double slowest_rate = 0.9999;  // keeps the order finite for a source on an interface
    double rate = r / layers_[layer].radius;
    if (layer + 1 < std::ssize(layers_)) rate = std::max(rate, layers_[layer + 1].radius / r);
    const double propagating = r * std::max(wavenumber, layers_[layer].wall->inner_wavenumber(wavenumber));
    return static_cast<int>(std::ceil(propagating + std::log(tolerance) / std::log(std::min(rate, slowest_rate))));
}

double CylinderSolver::wall_flux(double k, std::span<const Complex> unknowns) const {
    const RadialSolutions solutions = solutions_at(k);
    std::vector<Complex> radiated(orders());
    for (Index s = 0; s < std::ssize(sources_); ++s) {
        const SourceSolution source = solutions.line_source(length(sources_[s]));
        for (int n = -order_; n <= order_; ++n) {
            radiated[order_ + n] += source.outgoing[std::abs(n)] * unknowns[source_unknown(s, n)];
        }
    }
    double flux = 0;
    for (int n = -order_; n <= order_; ++n) {
        const RadialBasis parts{solutions.regular_outside(std::abs(n)), solutions.ambient(std::abs(n)).singular, {}};
        const RadialValue total = parts.combine({unknowns[regular_unknown(n)], radiated[order_ + n]});
        flux -= 2 * pi * (std::conj(total.value) * total.slope).imag();
    }
    return flux;
}

}  // namespace gemsem::cylinder
