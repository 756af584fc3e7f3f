#include "methods/gem/integrand.hpp"

#include "methods/harmonic/far_field.hpp"

namespace gemsem {
namespace {

/// An irregular lattice over the box, which no symmetry line passes through.
void add_scatter(const Rectangle& box, int count, std::vector<Point>& points) {
    for (int j = 1; j <= count; ++j) {
        points.push_back({box.x.low + box.x.width() * std::fmod(0.5 + j * 0.7548776662, 1.0),
                          box.y.low + box.y.width() * std::fmod(0.5 + j * 0.5698402910, 1.0)});
    }
}

/// Over the data, over the snapshots, and on both sides of each wall, where resonances are strongest.
std::vector<Point> monitor_points(const Case& problem, const Excitation& excitation, double wavenumber) {
    std::vector<Point> points;
    if (excitation.survey) {
        points.push_back(excitation.survey->support.centre());
        add_scatter(excitation.survey->support, 7, points);
    }
    if (!problem.snapshot_times.empty()) {
        const Rectangle box = grid_box(problem.grid);
        for (const Point corner : corners(box)) points.push_back(corner);
        add_scatter(box, 8, points);
    }
    double s = 0;
    for (const PlacedContour& contour : placed_contours(problem.bodies)) {
        for (int j = 0; j < (problem.bodies.size() > 3 ? 2 : 4); ++j) {
            const Point velocity = contour.velocity(s += 2 * pi / std::numbers::phi);
            const double offset = std::min(0.1, 2 / (wavenumber * length(velocity)));
            for (const double side : {offset, -offset}) {
                points.push_back(contour.point(s) + side * Point{velocity.y, -velocity.x});
            }
        }
    }
    const auto* line = excitation.signal ? std::get_if<LineSource>(&problem.incident[0].source) : nullptr;
    if (line != nullptr) points.push_back(line->position + Point{2 / wavenumber, 0});
    if (points.empty()) points.emplace_back();
    std::erase_if(points, [&](Point point) {
        return locate(problem.bodies, point).material.kind == Material::Kind::solid ||
               (line != nullptr && length(point - line->position) * wavenumber < 1);
    });
    return points;
}

}  // namespace

Record Sample::pack() && {
    Record record;
    for (auto* part : {&wave.incident, &wave.outgoing, &wave.interior, &wave.unknowns, &wave.sources, &values}) {
        record.push_back(std::move(*part));
    }
    record.push_back({wave.k, log_modulus, amplitude, dropped});
    return record;
}

Sample Sample::unpack(Record record) {
    const std::vector<Complex>& numbers = record[6];
    return {{numbers[0], std::move(record[4]), std::move(record[0]), std::move(record[1]), std::move(record[2]),
             std::move(record[3])},
            std::move(record[5]),
            numbers[1].real(),
            numbers[2].real(),
            numbers[3].real()};
}

Integrand::Integrand(const Case& problem, const Excitation& excitation, const Cluster& cluster)
    : problem_(problem),
      excitation_(excitation),
      cluster_(cluster),
      probes_(cluster, problem.probes.points),
      monitors_(cluster, monitor_points(problem, excitation, cluster.wavenumber), Remainders::without) {}

// An incident order matters if it reaches the data, or a body that passes it on to them.
int Integrand::full_order(double k, double data_extent) const {
    return 1 + negligible_order(k * std::max(data_extent, cluster_.extent), cluster_.tolerance);
}

int Integrand::incident_order(double k, const DataIntegrals& data) const {
    const int full = full_order(k, data.extent());
    return std::min(full, problem_.gem->incident_orders.value_or(full));
}

DataIntegrals Integrand::integrals(const SpaceNodes& nodes, std::span<const Complex> wavenumbers) const {
    const auto order_at = [&](double extent) { return full_order(cluster_.wavenumber, extent); };
    return {problem_, *excitation_.survey, cluster_, nodes, order_at, wavenumbers};
}

std::vector<Complex> Integrand::observe(const Wave& wave) const {
    std::vector<Complex> values = probes_(wave);
    for (const Complex value : monitors_(wave)) values.push_back(value);
    return values;
}

PoleTerm Integrand::pole_term(Complex k, const Wave& mode, const DataIntegrals* data) const {
    const double speed = problem_.medium.speed;
    Complex residue = 0;
    // Near the pole the source's field is phi(x) phi(source) / (k_j^2 - k^2).
    if (excitation_.signal) {
        residue = -excitation_.signal->transform(speed * k) * speed * at_source(cluster_, mode, cluster_.sources[0]) /
                  (4 * pi * k);
    }
    return {speed * k, data != nullptr ? integrate_mode(*data, mode) : ModeIntegrals{}, residue, observe(mode)};
}

Sample Integrand::operator()(double omega, const DataIntegrals* data) const {
    const double speed = problem_.medium.speed;
    const double k = omega / speed;
    const int full = data != nullptr ? full_order(k, data->extent()) : 0;
    Response response(cluster_, k, full);
    Sample sample{.log_modulus = response.log_modulus()};

    std::vector<Complex> amplitudes;
    int order = 0;
    if (data != nullptr) {
        amplitudes = response.project((*data)(k, omega, -imaginary_unit, full));
        order = incident_order(k, *data);
        for (int m = -full; m <= full; ++m) {
            Complex& amplitude = amplitudes[m + full];
            amplitude = std::conj(amplitude) / (4 * pi * speed * speed);
            if (std::abs(m) <= order) continue;
            sample.dropped += std::abs(amplitude) * 0.68 / std::cbrt(std::abs(m));  // the largest that J_m gets
            amplitude = 0;
        }
        sample.amplitude = frobenius_norm(as_column(amplitudes));
    }
    const Complex transform = excitation_.signal ? excitation_.signal->transform(omega) : 0;
    if (data == nullptr) sample.amplitude = std::abs(transform);
    sample.wave = response.scatter(amplitudes, std::vector(cluster_.sources.size(), transform / (2 * pi)));
    if (data != nullptr) {
        sample.wave.incident.assign(amplitudes.begin() + full - order, amplitudes.end() - full + order);
    }
    sample.values = observe(sample.wave);
    // Every sample is kept, and sent to the other ranks, so drop what no point will ask for.
    if (std::ranges::none_of(cluster_.shapes, &Shape::has_interior)) sample.wave.interior = std::vector<Complex>();
    if (std::ranges::none_of(cluster_.shapes, &Shape::has_near_field)) sample.wave.unknowns = std::vector<Complex>();
    return sample;
}

}  // namespace gemsem
