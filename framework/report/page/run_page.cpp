#include <algorithm>

#include "report/drawing/numbers.hpp"
#include "report/drawing/png.hpp"
#include "report/figures/figures.hpp"
#include "report/page/listening.hpp"
#include "report/page/pages.hpp"
#include "report/page/player.hpp"
#include "report/page/plots.hpp"

namespace gemsem::report {
namespace {

// With the charts, these keep a page under 10 MB. Snapshots get what the others leave.
constexpr std::size_t field_bytes = 8'300'000;
constexpr std::size_t mode_bytes = 2'000'000;
constexpr std::size_t harmonic_bytes = 1'500'000;  // and as many again for the levels
constexpr std::size_t sound_bytes = 1'500'000;

/// A figure of one column, which is as legible on a phone as in print.
Html picture(const Figure& figure, const std::string& description) {
    constexpr double dots_per_inch = 260;
    return fmt::format(R"(<img class="picture" alt="{}" src="{}">)", escaped(description),
                       data_address("image/png", encode_png(render(figure, dots_per_inch), dots_per_inch)));
}

Html warnings(const Results& results) {
    Html items;
    for (const Warning& warning : results.warnings) {
        items += fmt::format("<li><b>{}</b>: {}</li>\n", escaped(warning.code), escaped(warning.message));
    }
    return items.empty() ? "" : fmt::format(R"(<ul class="warnings">{}</ul>)", items);
}

std::string verdict(const Results& results) {
    std::string text = results.tolerance_met ? "Tolerance met" : "Tolerance missed";
    if (results.resonances) {
        text += results.resonances->complete ? "; resonance count confirmed" : "; resonance count unconfirmed";
    }
    if (const std::size_t count = results.warnings.size(); count > 0) {
        text += fmt::format("; {} warning{}", count, count > 1 ? "s" : "");
    }
    return text;
}

/// A button over each resonance, which knows the places of its modes on the player's slider.
Html resonance_buttons(const std::vector<Resonance>& found, const Chart& plane, const Player& modes,
                       const Units& units) {
    Html svg;
    Index mode = 0;
    for (const Resonance& resonance : found) {
        std::string places;
        for (int k = 0; k < resonance.multiplicity; ++k) {
            if (const auto place = std::ranges::find(modes.indices, mode++); place != modes.indices.end()) {
                places += fmt::format("{} ", place - modes.indices.begin());
            }
        }
        const Complex frequency = units.frequency(resonance.omega);
        const Point centre = plane.fractions({frequency.real(), frequency.imag()});
        svg += fmt::format(R"(<circle class="resonance" role="button" {} r="8" data-frames="{}">)",
                           circle_centre(centre), places);
        svg +=
            fmt::format("<title>{} = {}{}, Q = {}, multiplicity {}</title></circle>\n", units.frequency_symbol(),
                        number(frequency, 7), units.unit(" Hz"), number(resonance.q_factor()), resonance.multiplicity);
    }
    return svg;
}

Html resonance_table(const std::vector<Resonance>& found, const Units& units) {
    std::vector<std::vector<Html>> rows;
    rows.reserve(found.size());
    for (const Resonance& resonance : found) {
        const Complex frequency = units.frequency(resonance.omega);
        rows.push_back({number(frequency.real(), 8), number(frequency.imag(), 6), number(resonance.q_factor()),
                        std::to_string(resonance.multiplicity), number(resonance.residual, 2)});
    }
    const std::string symbol = units.frequency_symbol() + units.unit(" (Hz)");
    return table({"Re " + symbol, "Im " + symbol, "Q", "Multiplicity", "Residual"}, rows);
}

void add_resonances(Page& page, const ResonanceResults& results, const ChartGroup& charts, const Player& player,
                    const Units& units) {
    if (results.found.empty()) return page.add(charts.name, charts.heading, "", "<p>The window holds none.</p>");

    const Chart& plane = charts.charts.front();
    const Html picker =
        fmt::format(R"(<div><div class="picker">{}{}</div><p class="readout" aria-live="polite"></p></div>)",
                    legend_html(plane), chart_html(plane, resonance_buttons(results.found, plane, player, units)));
    const std::string advice = player.html.empty()
                                   ? "Click a resonance, or use the arrow keys, to read its value. "
                                   : "Click a resonance, or use the arrow keys, to see its mode; click a multiple one "
                                     "again for its next mode. The colours are scaled near the bodies. ";
    page.add(charts.name, charts.heading, advice + player.note,
             columns(picker + player.html) + folded("Quality factors", chart_html(charts.charts.back())) +
                 folded("Table of resonances", resonance_table(results.found, units)));
}

void add_snapshots(Page& page, const FieldSequence& snapshots, std::size_t budget, const Units& units) {
    const Player player = make_player(snapshots, "snapshots", budget, Thinning::evenly);
    const std::string scale = snapshots.shared_panels > 1
                                  ? "The SEM has the GEM's colour scale, which it exceeds at early times. "
                                  : "The colour scale follows its decay. ";
    page.add("waves", "Waves",
             fmt::format("The {} {}. {}{}", units.field_name(), units.field_symbol(), scale, player.note), player.html);
}

void add_harmonic(Page& page, const RunCharts& charts, const Player& player, const Player& levels, const Units& units) {
    add_charts(page, charts.insertion_loss);
    page.add("levels", "Sound pressure level", "Of the total pressure. " + levels.note, levels.html);
    page.add("harmonic", "Harmonic field", fmt::format("The total {}. {}", units.field_name(), player.note),
             player.html);
    for (const ChartGroup* group : {&charts.response, &charts.cross_section, &charts.forces, &charts.far_field}) {
        add_charts(page, *group);
    }
    if (const ChartGroup& pattern = charts.far_field_pattern; !pattern.charts.empty()) {
        page.add(pattern.name, pattern.heading, pattern.caption,
                 picture(polar_figure(pattern.charts.front()), "The far field in polar form"));
    }
}

}  // namespace

std::string run_page(const StoredRun& run, const RunCharts& charts, const RunFields& fields) {
    const Results& results = run.results;
    const Player modes = make_player(fields.modes, "modes", mode_bytes, Thinning::from_the_end);
    const Player harmonic = make_player(fields.harmonic, "frequencies", harmonic_bytes, Thinning::evenly);
    const Player levels = make_player(fields.levels, "frequencies", harmonic_bytes, Thinning::evenly);
    const Listening listening = make_listening(run, sound_bytes);
    const std::size_t taken = std::min(modes.html.size(), mode_bytes) + std::min(harmonic.html.size(), harmonic_bytes) +
                              std::min(levels.html.size(), harmonic_bytes) + listening.html.size();
    const Units units{run.si_units};
    Page page;
    page.add("warnings", "Warnings", "", warnings(results));
    add_snapshots(page, fields.snapshots, field_bytes - taken, units);
    if (results.resonances) add_resonances(page, *results.resonances, charts.resonances, modes, units);
    add_charts(page, charts.traces);
    page.add("sound", "Sound", listening.caption, listening.html);
    for (const ChartGroup* group : {&charts.difference, &charts.spectrum}) add_charts(page, *group);
    add_harmonic(page, charts, harmonic, levels, units);
    page.add("geometry", "Geometry",
             "Solids are grey, and penetrable bodies blue. Bodies count from 0, and probes from 1.",
             picture(geometry_figure(run), "The bodies and the probes"));
    page.add("accuracy", "Accuracy", "", pairs_table(run.accuracy));
    page.add("settings", "Settings", "Those that the run used. case.json repeats it.", pairs_table(run.settings));
    return page.finish(run.title.empty() ? "Results of a run" : run.title, run.version, verdict(results),
                       results.converged() && results.warnings.empty());
}

}  // namespace gemsem::report
