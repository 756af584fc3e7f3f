// hp-refinement by the decay of the Legendre coefficients (Mavriplis, Comput. Methods Appl. Mech. Eng. 116, 1994). The
// first coefficient that a panel lacks, extrapolated from its last ones, estimates the error of the potential on the
// wall, where it is largest. A panel gets a higher degree if they fall quickly, and is split if they do not.
#include "refinement.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <limits>
#include <stdexcept>
#include <utility>

#include "galerkin.hpp"
#include "gemsem/linalg.hpp"

namespace gemsem::outline {
namespace {

/// The system then takes a gigabyte, and its factors half a minute.
constexpr Index most_unknowns = 8000;
constexpr int most_rounds = 16;
/// An odd number of directions lights every side and has no symmetry.
constexpr Index trial_directions = 5;
constexpr std::size_t most_trial_sources = 8;
/// Coefficients are not trusted to fall faster than this from one degree to the next, nor slower than that.
constexpr double fastest_decay = 0.25;
constexpr double slowest_decay = 0.9;
/// A refined panel aims this far below the tolerance, so that one round is mostly enough.
constexpr double aim = 0.2;
/// An error within this multiple of the tolerance is cured by the higher degrees, without a further trial.
constexpr double trusted_excess = 2;
/// Half a panel needs about this share of its degree.
constexpr double degree_after_split = 0.7;
/// An error that no longer falls is rounding, and is accepted up to this multiple of the tolerance.
constexpr double rounding_allowance = 10;
constexpr double rounding_level = 1e-10;

/// The largest coefficient of each degree on one panel, as a potential.
using Spectrum = std::vector<double>;

std::vector<Point> trial_sources(const Mesh& mesh, std::vector<Point> sources) {
    if (sources.size() <= most_trial_sources) return sources;
    std::vector<std::pair<double, std::size_t>> distances;
    for (std::size_t s = 0; s < sources.size(); ++s) {
        double least = std::numeric_limits<double>::infinity();
        for (const Point node : mesh.nodes().points) least = std::min(least, dot(node - sources[s], node - sources[s]));
        distances.emplace_back(least, s);
    }
    std::ranges::sort(distances);
    std::vector<Point> nearest;
    nearest.reserve(most_trial_sources);
    for (std::size_t s = 0; s < most_trial_sources; ++s) nearest.push_back(sources[distances[s].second]);
    return nearest;
}

ComplexMatrix solve_trials(const Mesh& mesh, Index unknowns, std::span<const Side> sides, const Demands& demands) {
    const std::vector<Point> sources = trial_sources(mesh, demands.sources);
    const Nodes& nodes = mesh.nodes();
    NodalFields arriving(trial_directions, mesh.node_count());
    for (Index f = 0; f < trial_directions; ++f) {
        const Point wavevector = polar_point(sides[0].k.real(), 0.4 + 2 * pi * f / trial_directions);
        for (Index a = 0; a < mesh.node_count(); ++a) {
            arriving.values(f, a) = std::polar(1.0, dot(wavevector, nodes.points[a]));
            arriving.slopes(f, a) = Complex(0, dot(wavevector, nodes.normals[a])) * arriving.values(f, a);
        }
    }

    ComplexMatrix solutions(unknowns, trial_directions + std::ssize(sources));
    write_forcing(mesh, sides[0], arriving, solutions.view().middle_columns(0, trial_directions));
    for (Index s = 0; s < std::ssize(sources); ++s) {
        const Side& side = mesh.chain().locate(sources[s]).is_inside ? sides.back() : sides.front();
        write_source_forcing(mesh, side, sources[s], solutions.column(trial_directions + s));
    }
    ComplexMatrix system(unknowns, unknowns);
    for (const Side& side : sides) add_equation(mesh, side, system);
    Lu(std::move(system)).solve(solutions);
    return solutions;
}

/// Calls visit(element, degree, size) for each coefficient of one solution. A flux counts as the potential that it
/// makes.
template <class Visit>
void for_each_coefficient(const Mesh& mesh, std::span<const Side> sides, std::span<const Complex> solution,
                          Visit visit) {
    for (const Side& side : sides) {
        for (const Trace& trace : side.traces) {
            for (Index e = 0; e < std::ssize(mesh.elements()); ++e) {
                const Element& element = mesh.elements()[e];
                const double flux_scale = trace.basis == continuous ? element.panel.size() / element.panel.degree : 1;
                const double scale = std::max(std::abs(trace.value), flux_scale * std::abs(trace.flux));
                const std::vector<Index>& indices = element.bases[trace.basis].indices;
                for (Index j = 0; j < std::ssize(indices); ++j) {
                    if (indices[j] < 0) continue;
                    visit(e, trace.basis == continuous ? j : j + 1,
                          scale * std::abs(solution[trace.first_unknown + indices[j]]));
                }
            }
        }
    }
}

void add_spectra(const Mesh& mesh, const Equations& equations, double k, const Demands& demands,
                 std::vector<Spectrum>& spectra) {
    const std::vector<Side> sides = equations.sides(k);
    const ComplexMatrix solutions = solve_trials(mesh, equations.unknowns(), sides, demands);
    for (Index f = 0; f < solutions.columns(); ++f) {
        // A wave of height 1 has coefficients up to about this. A trial that meets a resonance is judged by its own.
        constexpr double usual_peak = 4;
        double height = 1;
        for_each_coefficient(mesh, sides, solutions.column(f), [&](Index, Index, double size) {
            if (!std::isfinite(size)) throw std::runtime_error("the outline's equations have no finite solution");
            height = std::max(height, size / usual_peak);
        });
        for_each_coefficient(mesh, sides, solutions.column(f), [&](Index e, Index degree, double size) {
            spectra[e][degree] = std::max(spectra[e][degree], size / height);
        });
    }
}

/// The top of the band. For an impedance also where the wall is softest, for there the field on it varies fastest.
std::vector<double> trial_wavenumbers(const WallModel& wall, double wavenumber) {
    if (wall.kind() != WallModel::Kind::impedance) return {wavenumber};
    constexpr int samples = 200;
    double softest = wavenumber;
    const auto stiffness = [&](double k) { return std::abs(wall.impedance(k)) / k; };
    for (int i = 1; i < samples; ++i) {
        if (stiffness(wavenumber * i / samples) < stiffness(softest)) softest = wavenumber * i / samples;
    }
    return softest == wavenumber ? std::vector{wavenumber} : std::vector{wavenumber, softest};
}

struct Convergence {
    double error = 0;
    double decay = 0;  ///< from one degree to the next
};

Convergence judge(const Spectrum& spectrum) {
    // Pairs of degrees, because a symmetric function lacks every other one.
    const Index top = std::ssize(spectrum) - 1;
    const Index span = std::max<Index>(2, top / 4);
    const double last = std::max(spectrum[top], spectrum[top - 1]);
    const double earlier = std::max(spectrum[top - span], spectrum[top - span - 1]);
    const double decay =
        last < earlier ? std::clamp(std::pow(last / earlier, 1.0 / span), fastest_decay, slowest_decay) : slowest_decay;
    return {decay * std::max(spectrum[top], decay * spectrum[top - 1]), decay};
}

void add_refined(Panel panel, Convergence convergence, double tolerance, std::vector<Panel>& panels) {
    if (convergence.error <= tolerance) {
        panels.push_back(panel);
        return;
    }
    const int more = 1 + static_cast<int>(std::log(aim * tolerance / convergence.error) / std::log(convergence.decay));
    if (more <= panel.degree && panel.degree + more <= highest_degree) {
        panel.degree += more;
        panels.push_back(panel);
        return;
    }
    // A singularity at a corner looks the same on a shorter panel, so the degree rises there.
    for (Panel part : panel.split(panel.power > 1 ? corner_split : 0.5)) {
        const int degree = part.power > 1 ? panel.degree + 2 : 2 + static_cast<int>(degree_after_split * panel.degree);
        part.degree = std::clamp(degree, lowest_degree, highest_degree);
        panels.push_back(part);
    }
}

Index count_unknowns(std::span<const Panel> panels, const WallModel& wall) {
    Index count = 0;
    for (const Panel& panel : panels) count += panel.degree;
    return wall.kind() == WallModel::Kind::penetrable ? 2 * count : count;
}

[[noreturn]] void give_up(Index unknowns, double reached, double tolerance) {
    std::array<char, 160> cause{};
    if (unknowns > most_unknowns) {
        std::snprintf(cause.data(), cause.size(),
                      "the outline needs %td unknowns for an accuracy of %.1e, and takes at most %td", unknowns,
                      tolerance, most_unknowns);
    } else {
        std::snprintf(cause.data(), cause.size(),
                      "the outline's solver reaches an accuracy of %.1e only, where %.1e is needed", reached,
                      tolerance);
    }
    throw std::runtime_error(
        std::string(cause.data()) +
        "; loosen the tolerance, lower the frequency, or give the outline fewer corners and no hairline parts");
}

}  // namespace

std::shared_ptr<const Mesh> resolve_mesh(const Chain& chain, const WallModel& wall, double wavenumber,
                                         const Demands& demands, std::vector<Panel> panels) {
    std::shared_ptr<const Mesh> mesh;
    double error = std::numeric_limits<double>::infinity();
    for (int round = 0; round < most_rounds && count_unknowns(panels, wall) <= most_unknowns; ++round) {
        mesh = std::make_shared<const Mesh>(chain, panels, demands, mesh.get());
        std::vector<Spectrum> spectra;
        spectra.reserve(panels.size());
        for (const Panel& panel : panels) spectra.emplace_back(panel.degree + 1);
        const Equations equations(*mesh, wall, wavenumber, Region::damped);
        for (const double k : trial_wavenumbers(wall, wavenumber)) add_spectra(*mesh, equations, k, demands, spectra);

        const double previous_error = std::exchange(error, 0);
        std::vector<Panel> refined;
        for (std::size_t e = 0; e < panels.size(); ++e) {
            const Convergence convergence = judge(spectra[e]);
            error = std::max(error, convergence.error);
            add_refined(panels[e], convergence, demands.tolerance, refined);
        }
        if (error <= demands.tolerance) return mesh;
        if (error <= trusted_excess * demands.tolerance && refined.size() == panels.size() && error > rounding_level) {
            return std::make_shared<const Mesh>(chain, refined, demands, mesh.get());
        }
        if (error < rounding_level && error > previous_error / 2) {
            if (error <= rounding_allowance * demands.tolerance) return mesh;
            break;
        }
        panels = std::move(refined);
    }
    give_up(count_unknowns(panels, wall), error, demands.tolerance);
}

}  // namespace gemsem::outline
