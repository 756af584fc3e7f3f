// What a run found. Later releases may add members. A value at a point inside a solid is NaN.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gemsem/matrix.hpp"

namespace gemsem {

/// A row per probe and a column per time.
struct Traces {
    RealMatrix potential;
    RealMatrix pressure;
};

struct HarmonicResults {
    std::vector<double> omega;
    std::vector<double> angles;
    ComplexMatrix potential;  ///< the total field: probes x frequencies
    ComplexMatrix far_field;  ///< angles x frequencies
    ComplexMatrix force_x;    ///< per unit length: bodies x frequencies
    ComplexMatrix force_y;
    std::vector<double> cross_section;     ///< the integral of |far field|^2 over all angles
    std::vector<double> optical_residual;  ///< the power that goes missing, relative to that scattered
    double error_estimate = 0;
    std::vector<int> body_orders;
    ComplexMatrix pressure;          ///< the total field: probes x frequencies
    RealMatrix insertion_loss;       ///< in dB, likewise: the level with no bodies less the level with them
    std::vector<double> absorption;  ///< the power absorbed, as a width
};

struct Resonance {
    Complex omega;
    int multiplicity = 1;
    double residual = 0;  ///< |M x| / (|M| |x|)
    /// A column per mode: its values at points that move with the bodies. It tells modes apart between similar runs.
    ComplexMatrix signature;

    double q_factor() const { return omega.real() / (-2 * omega.imag()); }
};

struct ResonanceResults {
    std::vector<Resonance> found;  ///< by rising real part; the modes are numbered in this order
    bool complete = false;         ///< whether the winding number confirms the count
    Rectangle searched;            ///< the window, moved clear of omega = 0 and of roots on its edges
    Index evaluations = 0;         ///< by the finders
    Index check_evaluations = 0;   ///< for the host's winding number
    std::vector<int> body_orders;
};

/// Errors in the potential, relative to the solution's peak, at the points and times asked for.
struct ErrorEstimate {
    double band_limit = 0;  ///< not in the total when the case gives omega_max
    double orders = 0;
    double space = 0;
    double frequency = 0;
    double total = 0;
};

struct GemResults {
    Traces traces;
    std::optional<double> initial_error;  ///< the largest |f - potential at t = 0| over the space nodes
    ErrorEstimate error_estimate;
    double peak = 0;  ///< the scale of the estimate
    /// At each frequency node, the root of the sum of |A_m|^2; for a signal alone, the modulus of its transform.
    std::vector<double> spectrum_omega;
    std::vector<double> spectrum;

    double omega_max = 0;
    int incident_orders = 0;
    std::vector<int> body_orders;
    Index space_nodes = 0;
    Index frequency_evaluations = 0;
    Index subtracted_modes = 0;        ///< so sharp that they were integrated exactly
    std::optional<double> alias_time;  ///< of a sampled frequency rule
    std::string path;                  ///< of the integral over frequency: "real", "damped" or "both"
    double damping = 0;                ///< Im omega on that path
};

struct SemResults {
    Traces traces;
    Index modes = 0;
    Index branch_cut_nodes = 0;
    Index space_nodes = 0;
};

struct Warning {
    std::string code;     ///< fixed, for programs: "wall-condition"
    std::string message;  ///< the cause and the remedy
};

/// A solution at points and times that were asked for after the run.
struct Evaluation {
    Traces traces;
    std::vector<Warning> warnings;  ///< where the run's estimate does not reach
};

struct Timing {
    std::string stage;
    double seconds = 0;
};

struct Results {
    std::vector<Point> probe_points;
    std::vector<double> probe_times;
    std::optional<HarmonicResults> harmonic;
    std::optional<ResonanceResults> resonances;
    std::optional<GemResults> gem;
    std::optional<SemResults> sem;
    /// With both methods: the largest |GEM - SEM| in the potential over the probes, at each of their times.
    std::vector<double> probe_difference;
    /// The same over the grid, at each snapshot.
    std::vector<double> snapshot_difference;

    bool tolerance_met = true;  ///< by every stage's estimate
    std::vector<Warning> warnings;
    std::vector<Timing> timings;

    bool converged() const { return tolerance_met && (!resonances || resonances->complete); }
};

enum class Method { gem, sem };

/// Receives the fields on the grid one at a time, so that memory does not grow with their number. The value at
/// (x[i], y[j]) has the index j * x.size() + i. Calls come from the thread that started the run, with rising indices.
class FieldSink {
public:
    virtual ~FieldSink() = default;

    /// Comes first, if the case has a grid.
    virtual void grid(std::span<const double> /*x*/, std::span<const double> /*y*/, std::span<const double> /*times*/) {
    }
    virtual void snapshot(Method /*method*/, Index /*time*/, std::span<const double> /*potential*/) {}
    /// Normalised: the regularised integral of its square is 1.
    virtual void mode(Index /*mode*/, Complex /*omega*/, std::span<const Complex> /*potential*/) {}
    virtual void harmonic(Index /*frequency*/, double /*omega*/, std::span<const Complex> /*potential*/) {}

    /// Whether to give the pressure as well, which doubles the cost of the snapshots.
    virtual bool wants_pressure() const { return false; }
    virtual void pressure_snapshot(Method /*method*/, Index /*time*/, std::span<const double> /*pressure*/) {}
    virtual void harmonic_pressure(Index /*frequency*/, std::span<const Complex> /*pressure*/) {}
};

}  // namespace gemsem
