#include "methods/data/excitation.hpp"

#include <fmt/core.h>

#include "methods/run.hpp"

namespace gemsem {

Excitation survey_excitation(const Case& problem) {
    Excitation excitation;
    if (problem.initial) excitation.survey = survey_data(problem);
    if (problem.gem && !problem.incident.empty() && problem.incident[0].signal) excitation.signal.emplace(problem);
    return excitation;
}

std::vector<Warning> Excitation::warnings(const Case& problem) const {
    if (!survey || survey->at_edge <= problem.tolerance) return {};
    return {
        {"data-cut-off", fmt::format("The domain cuts the initial data off where they are {:.1e} of their peak, which "
                                     "makes an error of about half that. Enlarge `domain`.",
                                     survey->at_edge)}};
}

double Excitation::peak(const Case& problem) const {
    double largest = survey ? survey->peak : 0;
    // A few wavelengths from a line source the potential is about a tenth of the signal.
    if (signal) {
        largest = std::max(largest,
                           signal->peak() * (std::holds_alternative<PlaneWave>(problem.incident[0].source) ? 1 : 0.1));
    }
    return largest;
}

double Excitation::omega_max() const {
    return std::max(survey ? survey->band.limit * survey->speed : 0, signal ? signal->band().limit : 0);
}

double Excitation::delay(const Case& problem) const {
    std::vector<Point> starts;
    if (survey) starts = corners(survey->support);
    std::vector<Point> ends = outermost_points(problem);
    ends.insert(ends.end(), starts.begin(), starts.end());
    if (signal) {
        const auto* line = std::get_if<LineSource>(&problem.incident[0].source);
        starts.push_back(line != nullptr ? line->position : Point{});
    }
    Point centre = survey ? survey->support.centre() : starts.front();
    double across = 0;
    if (!problem.bodies.empty()) {
        const Rectangle box = bounding_box(problem.bodies);
        centre = box.centre();
        across = std::max(box.x.width(), box.y.width());
        double detour = 0;
        for (const PlacedBody& placed : problem.bodies) {
            detour = std::max(detour, placed.radius * (placed.body->largest_index() - 1));
        }
        across += 4 * detour;
    }
    const auto farthest = [&](std::span<const Point> points) {
        double distance = 0;
        for (const Point point : points) distance = std::max(distance, length(point - centre));
        return distance;
    };
    // The corners of the data's box hold next to nothing.
    return (0.7 * farthest(starts) + 0.8 * farthest(ends) + across) / problem.medium.speed +
           (signal ? signal->duration().high : 0);
}

}  // namespace gemsem
