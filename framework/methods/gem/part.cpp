#include "methods/gem/part.hpp"

namespace gemsem {

double GemPart::body_tolerance() const {
    constexpr double loosest = 1e-3;  // for a part that is faint beside the other; fewer orders would save nothing
    constexpr double tightest = 1e-14;
    return std::clamp(budget.gem_orders() * peak / height, tightest, std::max(loosest, budget.gem_orders()));
}

double GemPart::edge_error(const Case& problem) const {
    return data == nullptr || Lowpass(problem).is_active() ? 0 : data->at_edge / 2 * data->peak / peak;
}

std::vector<Source> GemPart::sources() const {
    std::vector<Source> all;
    for (const Signal& signal : signals) all.push_back(signal.wave().source);
    return all;
}

double GemPart::content(const Case& problem, Interval omegas) const {
    double sum = 0;
    for (const Signal& signal : signals) sum += signal.content(omegas);
    if (data == nullptr) return sum;
    const SpectrumTail& tail = data->band.tail;
    const double above = std::isinf(omegas.high) ? 0 : tail.above(omegas.high / data->speed);
    // The sum of the moduli has no bound at a jump, but the data's own height is one.
    return std::min(tail.above(omegas.low / data->speed) - above, data->peak) * Lowpass(problem)(omegas.low).real();
}

double GemPart::left_out(const Case& problem, double omega) const {
    return content(problem, {omega, std::numeric_limits<double>::infinity()}) / peak;
}

bool GemPart::is_smooth() const {
    const auto is_known = [](const Band& band) { return band.smooth && std::isfinite(band.wanted); };
    if (data != nullptr) return is_known(data->band);
    return std::ranges::all_of(signals, is_known, &Signal::band);
}

Coverage coverage_of(const Case& problem, const Signal& signal) {
    const SignalWindow& window = signal.window();
    const double slack = std::max(window.true_until() - window.horizon(), 0.0);
    return {emitter_of(signal.wave().source), signal.travel().earliest, last_time(problem) + slack};
}

}  // namespace gemsem
