// Frames that are combined from key frames, against each wave summed at each point.
#include "field/key_frames.hpp"
#include "cluster/fit.hpp"
#include "cluster/response.hpp"
#include "field/point_field.hpp"
#include "support/arrays.hpp"
#include "support/catch.hpp"
#include "support/parsed_case.hpp"

namespace gemsem::test {
namespace {

constexpr Index combined_frames = 160;

/// exp(-ikt) for times up to 8.
ComplexMatrix oscillating_weights(std::span<const Wave> waves) {
    ComplexMatrix weights(std::ssize(waves), combined_frames);
    for (Index f = 0; f < combined_frames; ++f) {
        for (Index l = 0; l < weights.rows(); ++l) weights(l, f) = std::exp(-imaginary_unit * waves[l].k * (0.05 * f));
    }
    return weights;
}

TEST_CASE("Key frames give every frame, and are few where the frames are close or the waves are few") {
    const auto [wave_count, damping, most_keys] = GENERATE(table<Index, double, Index>({
        {90, 0.0, 45},  // picked from the frames
        {90, 0.8, 45},  // with weights that grow by a factor of 600
        {8, 0.0, 16},   // the parts of the waves
        {37, 0.8, 74},  // in more than one group of lanes
    }));
    CAPTURE(wave_count, damping);
    const Cluster cluster = fit_cluster(parsed_bodies(paper_ring), {.wavenumber = 4.1, .tolerance = 1e-9});
    const std::vector<Point> points = lattice_places(12, 12, {0.37, 0.01}, {0, 0.31});
    const PointField field(cluster, points);
    std::vector<Wave> waves;
    ComplexMatrix at_points(field.size(), wave_count);
    for (Index l = 0; l < wave_count; ++l) {
        const Complex k(4 * (l + 0.5) / wave_count, damping);
        waves.push_back(Response(cluster, k, 1).scatter({0.3, 1, imaginary_unit}, {}));
        std::ranges::copy(field(waves.back()), at_points.column(l).begin());
    }
    const ComplexMatrix weights = oscillating_weights(waves);
    const ComplexMatrix expected = product(at_points, weights);

    Synthesis synthesis(field.sites(), waves);
    KeyFrames keys(field.sites(), waves, weights, 80);
    CHECK(keys.count() <= most_keys);
    keys.sum(synthesis);
    RealMatrix work;
    const ConstRealView frames = keys.frames(10, combined_frames - 10, 3, field.size() - 3, work);
    double worst = 0;
    for (Index i = 0; i < frames.columns; ++i) {
        for (Index f = 0; f < frames.rows; ++f) {
            worst = std::max(worst, std::abs(frames(f, i) - expected(3 + i, 10 + f).real()));
        }
    }
    CHECK(worst < 1e-8 * largest_entry(expected));
}

TEST_CASE("No key frames are picked for waves that grow too much across the points") {
    const Cluster cluster = fit_cluster({}, {.wavenumber = 4.1, .tolerance = 1e-6});
    std::vector<Wave> waves;
    waves.reserve(200);
    for (int l = 0; l < 200; ++l) waves.push_back({.k = {0.02 * l, -0.5}, .incident = {1}});
    const ComplexMatrix weights = oscillating_weights(waves);
    CHECK(KeyFrames(Sites(cluster, {{1, 0}}), waves, weights, 0).count() < 45);
    CHECK(KeyFrames(Sites(cluster, {{60, 0}}), waves, weights, 0).count() == combined_frames);
}

}  // namespace
}  // namespace gemsem::test
