#include "report/content/units.hpp"

#include <algorithm>

#include "model/frequency.hpp"
#include "report/drawing/numbers.hpp"

namespace gemsem::report {
namespace {

/// All under the prefix that suits the largest.
std::vector<std::string> titles_in(const std::string& symbol, std::vector<double> values, const std::string& unit) {
    double largest = 0;
    for (const double value : values) largest = std::max(largest, std::abs(value));
    const ScaledUnit scaled = unit.empty() ? ScaledUnit{} : scaled_unit(unit, largest);
    for (double& value : values) value /= std::pow(10.0, scaled.exponent);
    std::vector<std::string> titles = distinct_numbers(values);
    for (std::string& title : titles) {
        title.insert(0, symbol + " = ");
        if (!unit.empty()) title += " " + scaled.symbol;
    }
    return titles;
}

}  // namespace

double Units::frequency(double omega) const {
    return si ? cycles(omega) : omega;
}

std::vector<double> Units::frequencies(std::span<const double> omega) const {
    std::vector<double> values(omega.size());
    std::ranges::transform(omega, values.begin(), [&](double one) { return frequency(one); });
    return values;
}

std::vector<std::string> Units::time_titles(std::span<const double> times) const {
    return titles_in("t", {times.begin(), times.end()}, unit("s"));
}

std::vector<std::string> Units::frequency_titles(std::span<const double> omega) const {
    return titles_in(frequency_symbol(), frequencies(omega), unit("Hz"));
}

double noise_in_time(const StoredRun& run) {
    // A large estimate is a cautious bound, and must not hide what a rough run still shows.
    constexpr Interval relative_noise{1e-13, 1e-4};
    if (!run.results.gem) return 0;
    const GemResults& gem = *run.results.gem;
    const double potential = std::clamp(gem.error_estimate.total, relative_noise.low, relative_noise.high) * gem.peak;
    return run.si_units ? run.medium.density * gem.omega_max * potential : potential;
}

double reference_pressure(const Medium& medium) {
    constexpr double densest_gas = 100;  // kg/m^3
    return medium.density < densest_gas ? 20e-6 : 1e-6;
}

}  // namespace gemsem::report
