#include "methods/gem/damped/drives.hpp"

namespace gemsem {

std::vector<Source> advanced_sources(const Case& problem, const GemPart& part) {
    std::vector<Source> sources = part.sources();
    for (std::size_t s = 0; s < sources.size(); ++s) {
        auto* plane = std::get_if<PlaneWave>(&sources[s]);
        if (plane == nullptr) continue;
        const double distance = problem.medium.speed * part.signals[s].travel().earliest;
        plane->through = plane->through + polar_point(distance, plane->direction);
    }
    return sources;
}

Drives signal_drives(const GemPart& part, const DampedLine& line) {
    Drives drives;
    for (const Signal& signal : part.signals) {
        const auto transform = signal.transform(std::abs(line.omega(line.count)));
        std::vector<Complex> drive = transform->along(line);
        const double delay = signal.onset() + signal.travel().earliest - line.origin;
        for (Index j = 0; j < line.count; ++j) {
            const Complex omega = line.omega(j);
            drive[j] *= signal.factor(omega) * line.taper(j, part.omega_max) * std::exp(imaginary_unit * omega * delay);
        }
        drives.channels.push_back({std::move(drive)});
        drives.error += signal.field_error(*transform);
    }
    drives.scatter = [&part](Response& response, Complex omega, Index channel) {
        const Signal& signal = part.signals[channel];
        const double advance = std::holds_alternative<LineSource>(signal.wave().source) ? signal.travel().earliest : 0;
        std::vector<Complex> factors(part.signals.size());
        factors[channel] = std::exp(-imaginary_unit * omega * advance);
        return response.scatter({}, std::move(factors));
    };
    return drives;
}

Drives data_drives(const Case& problem, const GemPart& part, const DampedLine& line, const DataSources& sources) {
    const Lowpass lowpass(problem);
    std::vector<Complex> drive;
    for (Index j = 0; j < line.count; ++j) {
        const Complex delay = std::exp(imaginary_unit * line.omega(j) * (line.data_lag - line.origin));
        drive.push_back(lowpass(line.omega(j)) * line.taper(j, part.omega_max) * delay);
    }
    Drives drives;
    if (!lowpass.is_active()) drives.channels.push_back({drive, 0});
    if (lowpass.is_active() && problem.initial->potential) drives.channels.push_back({drive, 1});
    if (lowpass.is_active() && problem.initial->rate) drives.channels.push_back({drive, -1});
    std::vector<double> signs;
    signs.reserve(drives.channels.size());
    for (const Channel& channel : drives.channels) signs.push_back(channel.mirror_sign);
    drives.scatter = [&sources, signs, lag = line.data_lag, speed = problem.medium.speed](
                         Response& response, Complex omega, Index channel) {
        const Complex factor = std::exp(-imaginary_unit * omega * lag) / (speed * speed);
        return sources.scatter(response, signs[channel] < 0 ? 0 : -imaginary_unit * omega * factor,
                               signs[channel] > 0 ? 0 : factor);
    };
    return drives;
}

}  // namespace gemsem
