#include "report/report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "output/file.hpp"
#include "report/drawing/gif.hpp"
#include "report/drawing/png.hpp"
#include "report/figures/figures.hpp"
#include "report/page/pages.hpp"
#include "support/parallel.hpp"

namespace gemsem::report {
namespace {

namespace fs = std::filesystem;

constexpr double print_resolution = 300;  // dots per inch
constexpr double animation_resolution = 110;
/// A crowd of bodies needs a finer animation, or they blur and hide the field between them.
constexpr std::size_t least_crowd = 100;
constexpr double crowd_resolution = 200;
constexpr Index most_snapshots_in_print = 10;  // with more, there is an animation too
constexpr Index most_frequencies_in_print = 8;
constexpr Index most_level_maps_in_print = 6;
constexpr Index modes_per_sheet = 12;
constexpr Index most_modes_in_print = 4 * modes_per_sheet;

/// The figures of one report.
class Portfolio {
public:
    void add(std::string name, Figure figure) { figures_.emplace_back(std::move(name), std::move(figure)); }

    void add(const ChartGroup& group) {
        if (!group.charts.empty()) add(group.name, chart_figure(group));
    }

    void add(std::string name, const FieldSequence& sequence, Index most_frames, Index most_columns) {
        std::vector<const Frame*> frames;
        for (const Index i : evenly_chosen(std::ssize(sequence.frames), most_frames)) {
            frames.push_back(&sequence.frames[i]);
        }
        if (!frames.empty()) add(std::move(name), field_figure(sequence, frames, most_columns));
    }

    void write(const fs::path& folder) const {
        fs::create_directories(folder);
        parallel_for(2 * std::ssize(figures_), [&](Index task) {
            const auto& [name, figure] = figures_[task / 2];
            if (task % 2 == 0)
                write_file(folder / (name + ".png"), encode_png(render(figure, print_resolution), print_resolution));
            else
                write_file(folder / (name + ".pdf"), render_pdf(figure));
        });
    }

private:
    std::vector<std::pair<std::string, Figure>> figures_;
};

void add_modes(Portfolio& portfolio, const FieldSequence& modes) {
    const std::vector<const Frame*> frames = sharpest_modes(modes, most_modes_in_print);
    for (Index first = 0; first < std::ssize(frames); first += modes_per_sheet) {
        const auto start = frames.begin() + first;
        portfolio.add(fmt::format("modes-{}", first / modes_per_sheet + 1),
                      field_figure(modes, {start, start + std::min(modes_per_sheet, frames.end() - start)}, 4));
    }
}

std::string animation(const FieldSequence& snapshots, const Scene& scene) {
    std::vector<Figure> frames;
    frames.reserve(snapshots.frames.size());
    for (const Frame& frame : snapshots.frames) frames.push_back(animation_figure(snapshots, frame));
    const double seconds_per_frame = std::clamp(8.0 / static_cast<double>(frames.size()), 0.05, 0.4);
    return encode_gif(frames, scene.outlines.size() >= least_crowd ? crowd_resolution : animation_resolution,
                      seconds_per_frame);
}

}  // namespace
}  // namespace gemsem::report

namespace gemsem {

void write_report(const std::filesystem::path& results, const std::filesystem::path& target) {
    using namespace report;
    const StoredRun run = read_run(results);
    const RunCharts charts = run_charts(run);
    const RunFields fields = read_fields(run);

    // The largest come first, so that the threads end together.
    Portfolio portfolio;
    add_modes(portfolio, fields.modes);
    portfolio.add("snapshots", fields.snapshots, most_snapshots_in_print, 5);
    portfolio.add("harmonic-fields", fields.harmonic, most_frequencies_in_print, 4);
    portfolio.add("level-maps", fields.levels, most_level_maps_in_print, 3);
    for (const ChartGroup* group :
         {&charts.traces, &charts.resonances, &charts.difference, &charts.spectrum, &charts.insertion_loss,
          &charts.response, &charts.cross_section, &charts.forces, &charts.far_field}) {
        portfolio.add(*group);
    }
    for (const Chart& pattern : charts.far_field_pattern.charts) {
        portfolio.add(charts.far_field_pattern.name, polar_figure(pattern));
    }
    portfolio.add("geometry", geometry_figure(run));
    portfolio.write(target / "figures");

    if (std::ssize(fields.snapshots.frames) > most_snapshots_in_print) {
        write_file(target / "figures/animation.gif", animation(fields.snapshots, run.scene));
    }
    write_file(target / "report.html", run_page(run, charts, fields));
}

void write_study_report(const std::filesystem::path& results, const std::filesystem::path& target) {
    using namespace report;
    const StoredStudy study = read_study(results);
    const std::vector<ChartGroup> charts = track_charts(study);
    Portfolio portfolio;
    for (const ChartGroup& group : charts) portfolio.add(group);
    portfolio.write(target / "figures");
    write_file(target / "report.html", study_page(study, charts));
}

}  // namespace gemsem
