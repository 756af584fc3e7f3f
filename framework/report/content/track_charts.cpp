#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "case/tables/units.hpp"
#include "report/content/charts.hpp"
#include "report/drawing/colours.hpp"

namespace gemsem::report {
namespace {

double q_factor(const TrackPoint& point) {
    return Resonance{.omega = point.omega}.q_factor();
}

/// The tracks that reach the highest Q, by rising label.
std::vector<const Track*> sharpest(const StoredStudy& study) {
    constexpr std::size_t most_tracks = 200;
    std::vector<std::pair<double, const Track*>> ranked;
    for (const Track& track : study.tracks) {
        if (!track.points.empty()) ranked.emplace_back(-q_factor(std::ranges::max(track.points, {}, q_factor)), &track);
    }
    std::ranges::sort(ranked);
    std::vector<const Track*> tracks(std::min(ranked.size(), most_tracks));
    for (std::size_t i = 0; i < tracks.size(); ++i) tracks[i] = ranked[i].second;
    std::ranges::sort(tracks, {}, &Track::label);
    return tracks;
}

/// The last parameter that takes more than one value.
std::size_t running_parameter(const StoredStudy& study) {
    std::size_t parameter = study.parameters.size() - 1;
    const auto differs = [&](const StudyRun& run) { return run.values[parameter] != study.runs[0].values[parameter]; };
    while (parameter > 0 && std::ranges::none_of(study.runs, differs)) --parameter;
    return parameter;
}

class TrackLines {
public:
    explicit TrackLines(const StoredStudy& study)
        : study_(&study), tracks_(sharpest(study)), parameter_(running_parameter(study)) {}

    Index count() const { return std::ssize(tracks_); }
    const std::string& parameter_name() const { return study_->parameters[parameter_]; }
    double parameter(const TrackPoint& point) const { return study_->runs[point.run].values[parameter_]; }

    /// A series per track, without axes.
    Chart chart(const std::function<Point(const TrackPoint&)>& place) const {
        Chart chart{.legend = false};
        for (const Track* track : tracks_) {
            Series series{
                .label = std::to_string(track->label), .colour = track->label - 1, .key = std::to_string(track->label)};
            const TrackPoint* previous = nullptr;
            for (const TrackPoint& point : track->points) {
                if (previous != nullptr && !neighbours(previous->run, point.run)) series.points.push_back({NAN, NAN});
                series.points.push_back(place(point));
                previous = &point;
            }
            chart.series.push_back(std::move(series));
        }
        return chart;
    }

private:
    bool neighbours(Index run, Index next) const {
        const std::vector<double>& values = study_->runs[run].values;
        return next == run + 1 && std::equal(values.begin(), values.begin() + static_cast<Index>(parameter_),
                                             study_->runs[next].values.begin());
    }

    const StoredStudy* study_;
    std::vector<const Track*> tracks_;
    std::size_t parameter_;
};

/// Rings the first point of every line, to show which way it runs.
void mark_starts(Chart& chart) {
    std::vector<Series> starts;
    for (const Series& track : chart.series) {
        starts.push_back({.style = Style::rings, .colour = track.colour});
        for (std::size_t i = 0; i < track.points.size(); ++i) {
            if (i == 0 || std::isnan(track.points[i - 1].x)) starts.back().points.push_back(track.points[i]);
        }
    }
    chart.series.insert(chart.series.end(), starts.begin(), starts.end());
}

/// "slot (mm)" for slot_mm. A unit of one letter may be an index, as in radius_s.
std::string parameter_label(const std::string& name) {
    const std::string unit = parse_heading(name).unit;
    if (unit.size() < 2 || unit == name) return name;
    return fmt::format("{} ({})", name.substr(0, name.size() - unit.size() - 1), unit);
}

/// Charts against the parameter, each with no more tracks than there are colours. They still need their y axes.
std::vector<Chart> in_groups(const Chart& all, const std::string& parameter) {
    Axis x = linear_axis({parameter_label(parameter)}, all.series, &Point::x, 0.02);
    if (all.series.size() > 1) x.range.high += 0.1 * x.range.width();  // for the labels
    std::vector<Chart> charts;
    for (const Series& track : all.series) {
        if (charts.empty() || std::ssize(charts.back().series) == line_colour_count) {
            charts.push_back({.x = x, .legend = false});
        }
        charts.back().series.push_back(track);
    }
    if (charts.size() == 1) return charts;
    for (Chart& chart : charts) {
        const std::string& last = chart.series.back().label;
        chart.title = chart.series.size() == 1 ? "Track " + last
                                               : fmt::format("Tracks {} to {}", chart.series.front().label, last);
    }
    return charts;
}

}  // namespace

std::vector<ChartGroup> track_charts(const StoredStudy& study) {
    if (study.tracks.empty() || study.parameters.empty()) return {};
    const TrackLines lines(study);
    const std::string& name = lines.parameter_name();
    constexpr double margin = 0.04;
    const Units units{study.si_units};
    const std::string symbol = units.frequency_symbol();

    Chart paths = lines.chart([&](const TrackPoint& at) {
        return Point{units.frequency(at.omega.real()), units.frequency(at.omega.imag())};
    });
    paths.x = linear_axis(real_frequency_axis(units), paths.series, &Point::x, margin);
    paths.y = linear_axis({"Im " + symbol, units.unit("Hz")}, paths.series, &Point::y, margin);
    merge_coinciding(paths, "");
    mark_starts(paths);

    std::vector<Chart> frequency = in_groups(lines.chart([&](const TrackPoint& at) {
        return Point{lines.parameter(at), units.frequency(at.omega.real())};
    }),
                                             name);
    for (Chart& chart : frequency) {
        chart.y = linear_axis(real_frequency_axis(units), chart.series, &Point::y, 2 * margin);
        merge_coinciding(chart, "");
    }

    std::vector<Chart> quality = in_groups(lines.chart([&](const TrackPoint& at) {
        return Point{lines.parameter(at), q_factor(at)};
    }),
                                           name);
    for (Chart& chart : quality) {
        chart.y = logarithmic_axis({"Q"}, chart.series);
        merge_coinciding(chart, "");
    }

    std::string note = omission(lines.count(), std::ssize(study.tracks), "tracks, those of highest Q,");
    if (study.parameters.size() > 1) note += "A track has a line for each setting of the other parameters. ";
    return {{"tracks",
             "Paths of the resonances",
             note + "Each path starts at a ring and follows " + name + ". The numbers are the labels in tracks.csv.",
             {paths}},
            {"track-frequency", "Frequency", "The real part of each resonance against " + name + ".", frequency},
            {"track-q", "Quality factor", fmt::format("Q = Re {0} / (−2 Im {0}) against {1}.", symbol, name), quality}};
}

}  // namespace gemsem::report
