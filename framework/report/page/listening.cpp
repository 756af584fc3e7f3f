#include "report/page/listening.hpp"

#include <algorithm>

#include "output/sound.hpp"
#include "report/content/charts.hpp"
#include "report/drawing/numbers.hpp"

namespace gemsem::report {
namespace {

/// Browsers play these sample rates. A sound with another is played at the usual one, and so at another pitch.
constexpr Interval playable_rates{3000, 192000};
constexpr int usual_rate = 44100;
constexpr double loudest_sample = 0.7;

}  // namespace

Listening make_listening(const StoredRun& run, std::size_t budget) {
    constexpr Index most_probes = 8;
    const Results& results = run.results;
    if (!run.has_sounds || results.probe_times.size() < 2 || !(results.gem || results.sem)) return {};
    const int rate = sample_rate_of(results.probe_times);
    const bool playable = playable_rates.contains(rate);
    // A sample takes two bytes, and a third more as text.
    const std::size_t room = budget * 3 / 8;
    const std::size_t length = std::min(results.probe_times.size(), room);
    const Index probes = std::ssize(results.probe_points);

    std::vector<std::pair<Index, std::vector<double>>> sounds;
    double peak = noise_in_time(run) * 1000;  // so that noise stays inaudible
    for (const Index probe : evenly_chosen(probes, std::min(most_probes, static_cast<Index>(room / length)))) {
        std::vector<double> samples = probe_sound(results, probe);
        if (samples.empty()) continue;
        samples.resize(length);
        for (const double sample : samples) peak = std::max(peak, std::abs(sample));
        sounds.emplace_back(probe, std::move(samples));
    }

    Html players;
    for (auto& [probe, samples] : sounds) {
        for (double& sample : samples) sample *= peak > 0 ? loudest_sample / peak : 0;
        const std::string wav = encode_wav(samples, playable ? rate : usual_rate, SampleFormat::integer_16);
        players += fmt::format(R"(<figure><figcaption>{}</figcaption><audio controls src="{}"></audio></figure>)",
                               escaped(probe_name(results, probe, {true})), data_address("audio/wav", wav));
    }
    std::string caption =
        omission(std::ssize(sounds), probes, "probes") + "The pressure, with one gain for all probes. ";
    if (!playable) caption += fmt::format("It plays at {} times its true speed. ", number(1.0 * usual_rate / rate, 3));
    if (length < results.probe_times.size()) caption += "Only its beginning is here. ";
    return {players.empty() ? "" : columns(players), caption + "The files probe-N.wav have it in pascals."};
}

}  // namespace gemsem::report
