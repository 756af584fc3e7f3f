// Whether the pressure at the probes is saved as sound.
#include <fmt/format.h>

#include "case/builder/builder.hpp"

namespace gemsem {
namespace {

/// Without the key, sound is saved for a few probes whose times are at a rate of audio equipment.
constexpr std::size_t most_unasked_sounds = 16;
constexpr Interval audio_rates{3000, 192000};
/// A WAV file's rate is a whole number of hertz, and its bytes in a second must fit 32 bits.
constexpr Interval possible_rates{100, 5e8};

/// Nothing unless the times rise evenly.
std::optional<double> even_rate(std::span<const double> times) {
    if (times.size() < 2) return std::nullopt;
    const double step = (times.back() - times.front()) / static_cast<double>(times.size() - 1);
    for (std::size_t n = 1; n < times.size(); ++n) {
        if (!(std::abs(times[n] - times[n - 1] - step) < 1e-3 * step)) return std::nullopt;
    }
    return 1 / step;
}

}  // namespace

bool saves_sound(const Value& root, const Case& problem, Reading& reading) {
    const std::optional<double> rate = even_rate(problem.probes.times);
    const std::optional<bool> asked = root.get<bool>("probes.wav");
    if (!asked) {
        return problem.si_units && rate && audio_rates.contains(*rate) &&
               problem.probes.points.size() <= most_unasked_sounds;
    }
    if (!*asked || !root.find("probes")->sound) return false;
    const Place& place = root.place_of("probes.wav");
    if (!problem.si_units) {
        reading.refuse(place, R"(sound needs seconds and pascals; add "units": "SI", or a "medium" such as "air")");
    } else if (!rate || !possible_rates.contains(*rate)) {
        reading.refuse(place,
                       fmt::format(R"(sound needs evenly spaced times, from {:g} to {:g} a second; give "times" )"
                                   R"(as {{"from": 0, "to": 0.1, "step": "1/48000"}})",
                                   possible_rates.low, possible_rates.high));
    }
    return true;
}

}  // namespace gemsem
