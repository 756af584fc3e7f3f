#include "methods/data/survey.hpp"

#include <fmt/core.h>

#include <array>

#include "gemsem/errors.hpp"
#include "gemsem/linalg.hpp"
#include "support/parallel.hpp"

namespace gemsem {
namespace {

constexpr double most_radians = 600;  // across the data; a finer band is taken for a lack of smoothness

/// The data at the centres of nx by ny cells, or off them by a share of a cell.
struct Samples {
    Rectangle box;
    Index nx = 0;
    Index ny = 0;
    std::vector<Point> points;
    RealMatrix values;
    std::vector<Material> materials;
    std::array<double, 2> largest{};  ///< in the fluid

    Samples(const Case& problem, Rectangle area, Index across, Index up, Point offset = {})
        : box(area), nx(across), ny(up) {
        for (Index j = 0; j < ny; ++j) {
            for (Index i = 0; i < nx; ++i) {
                points.push_back({box.x.low + (i + 0.5 + offset.x) * box.x.width() / nx,
                                  box.y.low + (j + 0.5 + offset.y) * box.y.width() / ny});
            }
        }
        values = sample_data(problem, points);
        materials.resize(points.size());
        parallel_pieces(values.rows(), 4096, [&](Index first, Index count) {
            for (Index i = first; i < first + count; ++i) materials[i] = locate(problem.bodies, points[i]).material;
        });
        for (Index i = 0; i < values.rows(); ++i) {
            if (materials[i].kind == Material::Kind::solid) continue;
            for (const int f : {0, 1}) largest[f] = std::max(largest[f], std::abs(values(i, f)));
        }
    }

    bool empty() const { return largest[0] == 0 && largest[1] == 0; }
    bool exceeds(Index i, double share) const {
        return std::abs(values(i, 0)) > share * largest[0] || std::abs(values(i, 1)) > share * largest[1];
    }
    /// What a formula gives in a solid continues the data smoothly, unless it runs wild there.
    bool is_wild(Index i) const { return exceeds(i, 1000); }

    Rectangle support(double share) const {
        Rectangle found{{box.x.high, box.x.low}, {box.y.high, box.y.low}};
        const Point cell{box.x.width() / nx, box.y.width() / ny};
        for (Index i = 0; i < values.rows(); ++i) {
            if (!exceeds(i, share) || is_wild(i)) continue;
            found.x = {std::min(found.x.low, points[i].x - cell.x), std::max(found.x.high, points[i].x + cell.x)};
            found.y = {std::min(found.y.low, points[i].y - cell.y), std::max(found.y.high, points[i].y + cell.y)};
        }
        return {{std::max(found.x.low, box.x.low), std::min(found.x.high, box.x.high)},
                {std::max(found.y.low, box.y.low), std::min(found.y.high, box.y.high)}};
    }
};

/// The Fourier coefficients of one function, as ny x (nx / 2 + 1): for real data the other half is the conjugate.
ComplexMatrix coefficients_of(const Samples& samples, int f) {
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

/// Leaves out a function whose peak is given as 0. f goes as cos(omega t) and g as sin(omega t) / omega,
/// so the spectrum is |f^| + |g^| / (speed k).
SpectrumTail spectrum_of(const Case& problem, const Survey& survey, Index count, std::array<double, 2> peaks) {
    const Rectangle& box = survey.support;
    const auto along = [&](const Interval& side) {
        return 16 *
               static_cast<Index>(std::ceil(count * side.width() / std::max(box.x.width(), box.y.width()) / 16 - 1e-9));
    };
    constexpr Point offset{0.191, 0.141};
    const Samples before(problem, box, along(box.x), along(box.y), -1 * offset);
    const Samples after(problem, box, before.nx, before.ny, offset);
    const Point spacing{2 * pi / box.x.width(), 2 * pi / box.y.width()};
    const double finest = std::min(spacing.x, spacing.y);
    SpectrumTail tail(finest / 4, std::min(spacing.x * before.nx, spacing.y * before.ny) / 2);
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

/// Closes in on the data, which may be narrow beside their domain.
Samples find_data(const Case& problem) {
    Samples samples(problem, *problem.domain, 200, 200);
    if (samples.empty()) samples = Samples(problem, *problem.domain, 1500, 1500);
    for (int zoom = 0; zoom < 4 && !samples.empty(); ++zoom) {
        const Rectangle support = samples.support(Survey::negligible(problem.tolerance));
        if (support.x.width() > samples.box.x.width() / 6 && support.y.width() > samples.box.y.width() / 6) break;
        samples = Samples(problem, support, 200, 200);
    }
    return samples;
}

double largest_size(const Case& problem, const Survey& survey, std::span<const Point> points) {
    const RealMatrix values = sample_data(problem, points);
    double largest = 0;
    for (Index i = 0; i < values.rows(); ++i) largest = std::max(largest, survey.size_of(values(i, 0), values(i, 1)));
    return largest;
}

/// The walls themselves, and a little off them: data that vanish on a hard wall may still slope across it.
std::vector<Point> wall_points(const Case& problem, double wavenumber) {
    constexpr int count = 256;
    std::vector<Point> points;
    for (const PlacedContour& contour : placed_contours(problem.bodies)) {
        for (int j = 0; j <= count; ++j) {
            const double s = contour.wall().low + contour.wall().width() * j / count;
            const Point velocity = contour.velocity(s);
            const Point outward = 1 / (wavenumber * length(velocity)) * Point{velocity.y, -velocity.x};
            points.insert(points.end(), {contour.point(s), contour.point(s) + 0.3 * outward});
        }
    }
    return points;
}

std::vector<Point> edge_points(const Case& problem) {
    constexpr int count = 400;
    const Rectangle& box = *problem.domain;
    std::vector<Point> points;
    for (int j = 0; j < count; ++j) {
        const double x = box.x.low + box.x.width() * j / count;
        const double y = box.y.low + box.y.width() * j / count;
        points.insert(points.end(), {{x, box.y.low}, {x, box.y.high}, {box.x.low, y}, {box.x.high, y}});
    }
    std::erase_if(points, [&](Point p) { return locate(problem.bodies, p).material.kind == Material::Kind::solid; });
    return points;
}

}  // namespace

RealMatrix sample_data(const Case& problem, std::span<const Point> points) {
    RealMatrix values(std::ssize(points), 2);
    parallel_pieces(values.rows(), 4096, [&](Index first, Index count) {
        for (const int f : {0, 1}) {
            const SpaceFunction& function = f == 0 ? problem.initial->potential : problem.initial->rate;
            if (!function) continue;
            function(points.subspan(first, count), values.column(f).subspan(first, count));
            for (Index i = first; i < first + count; ++i) {
                if (!problem.domain->contains(points[i])) values(i, f) = 0;
                if (std::isfinite(values(i, f))) continue;
                if (locate(problem.bodies, points[i]).material.kind != Material::Kind::solid) {
                    throw InputError(
                        fmt::format("initial.{}: it is not finite at x = {:.6g}, y = {:.6g}. Make it finite "
                                    "throughout the domain.",
                                    f == 0 ? "potential" : "rate", points[i].x, points[i].y));
                }
                values(i, f) = 0;
            }
        }
    });
    return values;
}

Survey survey_data(const Case& problem) {
    const Samples found = find_data(problem);
    if (found.empty()) {
        throw InputError(
            "initial: the potential and the rate are zero wherever they were sampled in the fluid. Check the "
            "formulas, or shrink `domain` around them.");
    }
    Survey survey{.support = found.support(Survey::negligible(problem.tolerance))};
    for (Index i = 0; i < found.values.rows(); ++i) {
        if (found.materials[i].kind == Material::Kind::solid || !found.exceeds(i, 3 * problem.tolerance)) continue;
        survey.speed = std::max(survey.speed, problem.medium.speed / found.materials[i].index);
    }
    const double longer = std::max(survey.support.x.width(), survey.support.y.width());
    survey.rate_time = longer / survey.speed;
    if (found.largest[1] > 0) {
        // For a Gaussian this gives two thirds of the true peak.
        survey.rate_time =
            0.3 / (survey.speed * spectrum_of(problem, survey, 128, {0, found.largest[1]}).energy_band(0.1));
    }
    survey.peak = std::max(found.largest[0], survey.rate_time * found.largest[1]);

    survey.at_edge = std::min(1.0, largest_size(problem, survey, edge_points(problem)));
    // No band does better than the jump at which the domain cuts the data off.
    const double allowed = std::max(problem.tolerance, 10 * std::min(survey.at_edge, 1e-3)) * survey.peak;
    survey.band = choose_band([&](Index count) { return spectrum_of(problem, survey, count, found.largest); }, allowed,
                              64, 512, most_radians / longer);
    survey.at_walls = largest_size(problem, survey, wall_points(problem, survey.band.limit));
    return survey;
}

}  // namespace gemsem
