#include "output/study_tables.hpp"

#include "gemsem/errors.hpp"
#include "model/frequency.hpp"
#include "output/csv.hpp"
#include "output/names.hpp"
#include "output/tables.hpp"

namespace gemsem {
namespace {

namespace fs = std::filesystem;

/// Puts the parameters among the columns. One that has a column's name becomes "parameters.NAME".
std::vector<std::string> with_parameters(std::vector<std::string> columns, Index place, const StoredStudy& study) {
    for (const std::string& name : study.parameters) {
        const bool taken = std::ranges::find(columns, name) != columns.end();
        columns.insert(columns.begin() + place++, taken ? "parameters." + name : name);
    }
    return columns;
}

}  // namespace

void write_sweep(const StoredStudy& study, const fs::path& folder) {
    std::vector<std::string> columns{"folder", "status"};
    for (const LabelledValue& result : study.runs.front().headline) columns.push_back(result.label);
    columns.emplace_back("message");
    CsvWriter csv(folder / files::sweep, with_parameters(columns, 0, study));
    for (const StudyRun& run : study.runs) {
        for (const double value : run.values) csv.number(value);
        csv.text(run.folder).text(run.status);
        for (const LabelledValue& result : run.headline) csv.text(result.value);
        csv.text(run.message).end_row();
    }
    csv.close();
}

void write_tracks(const StoredStudy& study, const fs::path& folder) {
    CsvWriter csv(folder / files::tracks, with_parameters({"track", "omega_real", "omega_imag", "multiplicity",
                                                           "q_factor", "run", "folder", "frequency"},
                                                          1, study));
    for (const Track& track : study.tracks) {
        for (const TrackPoint& point : track.points) {
            const StudyRun& run = study.runs[point.run];
            csv.number(track.label);
            for (const double value : run.values) csv.number(value);
            csv.numbers({point.omega.real(), point.omega.imag()}).number(point.multiplicity);
            csv.number(finite_q_factor({point.omega})).number(point.run).text(run.folder);
            csv.number(cycles(point.omega.real())).end_row();
        }
    }
    csv.close();
}

std::vector<Track> read_tracks(const StoredStudy& study) {
    const fs::path file = study.folder / files::tracks;
    const Index first = 1 + std::ssize(study.parameters);
    const RealMatrix rows = read_csv_rows(file, first + 5);
    std::vector<Track> tracks;
    for (Index r = 0; r < rows.columns(); ++r) {
        const Index label = std::lround(rows(0, r));
        const Index run = std::lround(rows(first + 4, r));
        if (run < 0 || run >= std::ssize(study.runs)) {
            throw InputError(file.string() + " does not belong to the summary beside it. Run the study again.");
        }
        if (tracks.empty() || tracks.back().label != label) tracks.push_back({label});
        tracks.back().points.push_back(
            {run, {rows(first, r), rows(first + 1, r)}, static_cast<int>(std::lround(rows(first + 2, r)))});
    }
    return tracks;
}

}  // namespace gemsem
