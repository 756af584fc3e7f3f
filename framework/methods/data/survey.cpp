#include "methods/data/survey.hpp"

#include "gemsem/errors.hpp"
#include "methods/data/data_samples.hpp"
#include "methods/data/data_spectrum.hpp"
#include "methods/data/lowpass.hpp"
#include "methods/data/wall_contact.hpp"
#include "model/error_budget.hpp"

namespace gemsem {
namespace {

/// Closes in on the data, which may be narrow beside their domain.
CellSamples find_data(const Case& problem, double negligible) {
    constexpr Index usual_count = 200;
    constexpr Index last_resort = 1500;
    constexpr int most_zooms = 4;  // each gains a factor of 6 to 100
    CellSamples samples(problem, *problem.domain, usual_count, usual_count);
    if (samples.empty()) samples = CellSamples(problem, *problem.domain, last_resort, last_resort);
    for (int zoom = 0; zoom < most_zooms && !samples.empty(); ++zoom) {
        const Rectangle support = samples.support(negligible);
        if (support.x.width() > samples.box.x.width() / 6 && support.y.width() > samples.box.y.width() / 6) break;
        samples = CellSamples(problem, support, usual_count, usual_count);
    }
    return samples;
}

double size_at_edge(const Case& problem, const Survey& survey) {
    constexpr int count = 1000;
    const Rectangle& box = *problem.domain;
    std::vector<Point> points;
    // The data are negligible on the rest of the edge.
    for (int j = 0; j <= count; ++j) {
        const double x = std::lerp(survey.support.x.low, survey.support.x.high, static_cast<double>(j) / count);
        const double y = std::lerp(survey.support.y.low, survey.support.y.high, static_cast<double>(j) / count);
        points.insert(points.end(), {{x, box.y.low}, {x, box.y.high}, {box.x.low, y}, {box.x.high, y}});
    }
    const RealMatrix values = sample_data(problem, points);
    const std::vector<Location> locations = locate_all(problem, points);
    double largest = 0;
    for (Index i = 0; i < values.rows(); ++i) {
        if (locations[i].material.kind == Material::Kind::solid) continue;
        largest = std::max(largest, survey.size_of(values(i, 0), values(i, 1)));
    }
    return std::min(largest, 1.0);
}

/// The filter spreads a narrow bump out. The sum of the filtered moduli is the peak of one bump, and a rough
/// measure for other data.
double filtered_peak(const Case& problem, const Survey& data) {
    const Lowpass lowpass(problem);
    if (!lowpass.is_active()) return data.peak;
    const double sum = data.band.tail.weighted_sum([&](double k) { return lowpass(k * data.speed).real(); });
    // Data far narrower than the filter's wavelength fill its band evenly, and their transform has too few steps for
    // it.
    const double area = data.support.x.width() * data.support.y.width();
    const double corner = lowpass.cutoff(0.5) / data.speed;
    const double share_of_first_step = std::min(1.0, area * corner * corner / (4 * pi));
    const double mean = data.band.tail.weighted_sum([&](double k) { return k * k * area < 4 * pi ? 1.0 : 0.0; });
    constexpr double least_share = 1e-6;
    return std::clamp(share_of_first_step < 1 ? share_of_first_step * mean : sum, least_share * data.peak, data.peak);
}

Survey survey_within(const Case& problem, const ErrorBudget& budget) {
    const CellSamples found = find_data(problem, budget.negligible());
    if (found.empty()) {
        throw InputError(
            "initial: the potential and the rate are zero wherever they were sampled in the fluid. Check the "
            "formulas, or shrink `domain` around them.");
    }
    Survey survey{.budget = budget, .support = found.support(budget.negligible())};
    for (Index i = 0; i < found.values.rows(); ++i) {
        if (found.is_solid(i) || !found.exceeds(i, budget.total)) continue;
        survey.speed = std::max(survey.speed, problem.medium.speed / found.locations[i].material.index);
    }
    if (found.largest[1] > 0) {
        // For a Gaussian this gives two thirds of the true peak.
        const double bulk = data_spectrum(problem, survey, 128, {0, found.largest[1]}).bulk();
        survey.rate_time = 0.3 / (survey.speed * bulk);
    }
    survey.peak = std::max(found.largest[0], survey.rate_time * found.largest[1]);

    for (Index i = 0; i < found.values.rows(); ++i) {
        if (found.is_solid(i) || found.locations[i].body < 0) continue;
        const bool is_ambient = found.locations[i].material.kind == Material::Kind::ambient;
        double& size = is_ambient ? survey.in_circles : survey.in_bodies;
        size = std::max(size, survey.size_of(found.values(i, 0), found.values(i, 1)));
    }
    survey.at_edge = size_at_edge(problem, survey);
    survey.band = data_band(problem, survey, found.largest);
    survey.walls = measure_wall_contact(problem, survey);
    survey.filtered_peak = filtered_peak(problem, survey);
    return survey;
}

}  // namespace

Survey survey_data(const Case& problem) {
    const ErrorBudget budget{problem.tolerance};
    Survey survey = survey_within(problem, budget);
    const std::optional<ErrorBudget> tighter = budget.before_filter(survey.filtered_peak / survey.peak);
    return tighter ? survey_within(problem, *tighter) : survey;
}

}  // namespace gemsem
