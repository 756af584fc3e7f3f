// Reads a folder of results back. It needs no plugin and no case.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "gemsem/results.hpp"
#include "model/case.hpp"

namespace gemsem {

/// One contour of a body, in the frame of the case.
struct Outline {
    Index body = 0;
    Material::Kind fill = Material::Kind::solid;  ///< what lies just inside it
    std::vector<Point> boundary;                  ///< all of it, anticlockwise; the last point repeats the first
    std::vector<Point> wall;                      ///< the part to draw: the boundary less any opening
};

/// What a picture of the case shows. The probes are in Results::probe_points.
struct Scene {
    std::vector<Outline> outlines;  ///< of one body, the outer ones come first
    std::optional<Rectangle> domain;
    std::vector<Point> line_sources;
    std::vector<double> plane_wave_directions;
    std::optional<Ground> ground;
};

/// A line of a table for people to read.
struct LabelledValue {
    std::string label;
    std::string value;
};

struct StoredRun {
    std::filesystem::path folder;
    std::string title;  ///< may be empty
    std::string version;
    std::vector<LabelledValue> settings;  ///< those used
    std::vector<LabelledValue> accuracy;
    Scene scene;
    Results results;                     ///< with the warnings and `converged()`, but without the modes' signatures
    std::vector<double> snapshot_times;  ///< of Results::snapshot_difference
    bool si_units = false;
    Medium medium;
    bool has_sounds = false;  ///< whether the probes' pressures were saved as WAV
};

/// Throws InputError if the folder holds no whole run.
StoredRun read_run(const std::filesystem::path& folder);

enum class FieldQuantity { potential, pressure };

/// The fields of a run, read one at a time. The value at (x[i], y[j]) has the index j * x.size() + i, and is NaN in
/// a solid. Not concurrent: netCDF allows one thread at a time in the whole process.
class StoredFields {
public:
    /// A run without fields gives an empty grid and empty lists.
    explicit StoredFields(const std::filesystem::path& folder);
    ~StoredFields();

    const std::vector<double>& x() const { return x_; }
    const std::vector<double>& y() const { return y_; }
    const std::vector<double>& times() const { return times_; }
    /// One entry per stored mode, in the order of ResonanceResults::found; a double resonance appears twice.
    const std::vector<Complex>& mode_omega() const { return mode_omega_; }
    const std::vector<double>& harmonic_omega() const { return harmonic_omega_; }

    bool has_snapshots(Method method, FieldQuantity quantity = FieldQuantity::potential) const;
    std::vector<double> snapshot(Method method, Index time, FieldQuantity quantity = FieldQuantity::potential) const;
    std::vector<Complex> mode(Index mode) const;
    std::vector<Complex> harmonic(Index frequency, FieldQuantity quantity = FieldQuantity::potential) const;

private:
    std::vector<double> frame(const std::string& variable, Index index) const;

    std::unique_ptr<class NetcdfFile> file_;
    std::vector<double> x_;
    std::vector<double> y_;
    std::vector<double> times_;
    std::vector<Complex> mode_omega_;
    std::vector<double> harmonic_omega_;
};

namespace run_status {
inline constexpr std::string_view done = "done";
inline constexpr std::string_view unconverged = "unconverged";
inline constexpr std::string_view failed = "failed";
}  // namespace run_status

struct StudyRun {
    std::vector<double> values;           ///< of StoredStudy::parameters
    std::string folder;                   ///< inside the study's; it has a report.html only if the file is there
    std::string status;                   ///< one of run_status
    std::string message;                  ///< why it failed
    std::vector<LabelledValue> headline;  ///< the same labels in every run; a value may be empty
};

struct TrackPoint {
    Index run = 0;  ///< in StoredStudy::runs
    Complex omega;
    int multiplicity = 1;
};

/// One mode, followed through the runs. The tracks of a double resonance coincide until it splits.
struct Track {
    Index label = 0;                 ///< from 1
    std::vector<TrackPoint> points;  ///< by rising run
};

struct StoredStudy {
    std::filesystem::path folder;
    std::string title;
    std::string version;
    /// The last varies fastest, so runs that differ in it alone are consecutive: draw a track as one line for each
    /// such stretch of runs.
    std::vector<std::string> parameters;
    std::vector<StudyRun> runs;
    std::vector<Track> tracks;  ///< none without a `resonances` stage
    bool si_units = false;
};

bool holds_study(const std::filesystem::path& folder);

/// Throws InputError if the folder holds no finished study.
StoredStudy read_study(const std::filesystem::path& folder);

}  // namespace gemsem
