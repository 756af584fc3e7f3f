#include "methods/data/data_spectrum.hpp"

#include "gemsem/linalg.hpp"
#include "methods/data/data_samples.hpp"
#include "methods/transforms/piecewise.hpp"
#include "model/error_budget.hpp"

namespace gemsem {
namespace {

// The samples along the longer side. The first are as fine as those that found the data, so that they lose nothing.
constexpr Index first_samples = 192;
constexpr Index most_samples_if_rough = 768;
constexpr Index most_samples = 3072;
/// Near the Nyquist wavenumber a coefficient and its alias are too alike to be told apart.
constexpr double trusted_share = 0.8;

/// The Fourier coefficients of one function, as ny x (nx / 2 + 1): for real data the other half is the conjugate.
ComplexMatrix coefficients_of(const CellSamples& samples, int f) {
    ComplexMatrix rows(samples.nx, samples.ny);
    for (Index i = 0; i < samples.values.rows(); ++i) {
        rows.values()[i] = samples.is_wild(i) ? 0 : samples.values(i, f) / samples.values.rows();
    }
    fourier_transform(rows);
    ComplexMatrix columns(samples.ny, samples.nx / 2 + 1);
    for (Index i = 0; i < columns.columns(); ++i) {
        for (Index j = 0; j < samples.ny; ++j) columns(j, i) = rows(i, j);
    }
    fourier_transform(columns);
    return columns;
}

/// Looks along a few lines across the support for a jump or a kink.
bool is_smooth_on_lines(const Case& problem, const Survey& survey) {
    constexpr int lines = 12;
    const Rectangle& box = survey.support;
    // No breakpoint is a round number, where a jump is most likely to be and would not show.
    const double allowed = survey.budget.smoothness_test();
    for (int line = 0; line < 2 * lines; ++line) {
        const double across = (line % lines + 0.41) / lines;
        const auto sampler = [&](std::span<const double> shares) {
            std::vector<Point> points;
            for (const double along : shares) {
                const Point share = line < lines ? Point{along, across} : Point{across, along};
                points.push_back({box.x.low + share.x * box.x.width(), box.y.low + share.y * box.y.width()});
            }
            RealMatrix values = sample_data(problem, points);
            for (double& potential : values.column(0)) potential /= survey.peak;
            for (double& rate : values.column(1)) rate *= survey.rate_time / survey.peak;
            return values;
        };
        const std::vector<PolynomialPiece> pieces =
            resolve_piecewise(sampler, even_breakpoints({0.0017, 0.9991}, 31), {allowed, 1e-6 * allowed});
        if (has_singularity(pieces, 1.0 / most_samples)) return false;
    }
    return true;
}

}  // namespace

SpectrumTail data_spectrum(const Case& problem, const Survey& survey, Index count, std::array<double, 2> peaks) {
    const Rectangle& box = survey.support;
    const auto along = [&](const Interval& side) {
        return 16 *
               static_cast<Index>(std::ceil(count * side.width() / std::max(box.x.width(), box.y.width()) / 16 - 1e-9));
    };
    constexpr Point offset{0.191, 0.141};
    const CellSamples before(problem, box, along(box.x), along(box.y), -1 * offset);
    const CellSamples after(problem, box, before.nx, before.ny, offset);
    const Point spacing{2 * pi / box.x.width(), 2 * pi / box.y.width()};
    const double finest = std::min(spacing.x, spacing.y);
    SpectrumTail tail(finest / 4, trusted_share * std::min(spacing.x * before.nx, spacing.y * before.ny) / 2);
    for (const int f : {0, 1}) {
        if (peaks[f] == 0) continue;
        const auto weight = [&](double k) { return f == 0 ? 1 : 1 / (survey.speed * std::max(k, finest)); };
        // A peak that both sets of samples step over.
        if (std::max(before.largest[f], after.largest[f]) < peaks[f] / 2) tail.add_unseen(peaks[f] * weight(0));
        const std::array coefficients{coefficients_of(before, f), coefficients_of(after, f)};
        for (Index j = 0; j < before.ny; ++j) {
            Complex turn = std::polar(1.0, 2 * pi * offset.y * signed_index(j, before.ny) / before.ny);
            const Complex step = std::polar(1.0, 2 * pi * offset.x / before.nx);
            for (Index i = 0; i <= before.nx / 2; ++i, turn *= step) {
                const double k = length({spacing.x * i, spacing.y * signed_index(j, before.ny)});
                const double share = (i == 0 ? 1 : 2) * weight(k);
                tail.add(k, share * turn * coefficients[0](j, i), share * std::conj(turn) * coefficients[1](j, i));
            }
        }
    }
    return tail;
}

Band data_band(const Case& problem, const Survey& survey, std::array<double, 2> peaks) {
    // No band does better than the jump at which the domain cuts the data off.
    const ErrorBudget budget = survey.budget.with_jump(survey.at_edge);
    const double aim = budget.band_aim() * survey.peak;
    Band band{.tail = data_spectrum(problem, survey, first_samples, peaks)};
    band.smooth = band.tail.falls_fast(aim) || is_smooth_on_lines(problem, survey);
    const Index most = band.smooth && survey.at_edge < budget.band_aim() ? most_samples : most_samples_if_rough;
    for (Index count = 2 * first_samples; count <= most && !band.tail.resolves(aim); count *= 2) {
        band.tail = data_spectrum(problem, survey, count, peaks);
    }
    band.settle(aim, budget.band_allowance() * survey.peak);
    return band;
}

}  // namespace gemsem
