#include "methods/gem/real/real_timing.hpp"

namespace gemsem {
namespace {

/// The accuracy is also judged over the data themselves, so they count as results.
double data_delay(const Case& problem, const Survey& data) {
    std::vector<Rectangle> results = result_regions(problem);
    results.push_back(data.support);
    constexpr double occupied_share = 0.75;  // the corners of the rectangles hold next to nothing
    return occupied_share * travel_times(problem, data.support, results).latest;
}

}  // namespace

RealTiming real_timing(const Case& problem, const GemPart& part) {
    const double filter_reach = Lowpass(problem).reach(part.budget.negligible());
    if (part.data != nullptr) return {0, data_delay(problem, *part.data) + filter_reach};

    Interval arrivals{std::numeric_limits<double>::infinity(), -std::numeric_limits<double>::infinity()};
    for (const Signal& signal : part.signals) {
        const TravelTimes& travel = signal.travel();
        arrivals.low =
            std::min(arrivals.low, signal.onset() + std::min(travel.earliest, travel.nearest) - filter_reach);
        arrivals.high = std::max(arrivals.high, signal.onset() + signal.window().duration().width() + travel.latest);
    }
    // A band-limited field has no first arrival, and a sampled rule's period counts from t = 0.
    if (problem.gem->omega_max || problem.gem->frequency_quadrature_stated) {
        return {0, std::max(std::abs(arrivals.low), std::abs(arrivals.high))};
    }
    const double lead = 0.15 * arrivals.width();  // so that points a little upstream can be evaluated later
    return {arrivals.low - lead, arrivals.width() + lead, lead};
}

}  // namespace gemsem
