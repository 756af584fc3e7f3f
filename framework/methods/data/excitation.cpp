#include "methods/data/excitation.hpp"

#include <fmt/format.h>

namespace gemsem {
namespace {

std::string describe_silence(const Case& problem, const Signal& signal) {
    const Incident& wave = signal.wave();
    const double arrival = signal.travel().earliest + wave.delay - wave.distance / problem.medium.speed;
    const auto* plane = std::get_if<PlaneWave>(&wave.source);
    const Point start = plane != nullptr ? plane->through : std::get<LineSource>(wave.source).position;
    return fmt::format(
        "The pulse {} ({:.6g}, {:.6g}) reaches no probe or snapshot in the times asked for, directly or by way of a "
        "body, so it adds nothing: the signal is negligible up to its own time {:.6g}, and needs {:.6g} to arrive. Ask "
        "for later times, or {}.",
        plane != nullptr ? "that passes through" : "from the line source at", start.x, start.y,
        last_time(problem) - arrival, arrival,
        plane != nullptr ? "set incident.through to a point near the bodies" : "check the signal");
}

}  // namespace

Excitation survey_excitation(const Case& problem) {
    Excitation excitation;
    if (problem.initial) excitation.survey = survey_data(problem);
    for (const Incident& wave : problem.incident) {
        if (!problem.gem || !wave.signal || wave.amplitude == 0) continue;
        Signal signal(problem, wave);
        (signal.is_silent() ? excitation.silent_signals : excitation.signals).push_back(std::move(signal));
    }
    return excitation;
}

std::vector<Warning> Excitation::warnings(const Case& problem) const {
    std::vector<Warning> found;
    if (survey && survey->at_edge > problem.tolerance) {
        const std::string effect = Lowpass(problem).is_active() ? "so the solution is that of the data as cut off"
                                                                : "which makes an error of about half that";
        found.push_back({"data-cut-off", fmt::format("The domain cuts the initial data off where they are {:.1e} of "
                                                     "their peak, {}. Enlarge `domain`.",
                                                     survey->at_edge, effect)});
    }
    // Over a ground each wave comes with its reflection, which may well arrive too late when the wave does not.
    const std::size_t own_waves = problem.ground ? problem.incident.size() / 2 : problem.incident.size();
    for (const Signal& signal : silent_signals) {
        if (&signal.wave() >= problem.incident.data() + own_waves) continue;
        found.push_back({"pulse-never-arrives", describe_silence(problem, signal)});
    }
    return found;
}

}  // namespace gemsem
