#include "methods/gem/real/sharp_poles.hpp"

#include "cluster/response.hpp"

namespace gemsem {
namespace {

constexpr double least_dip = 0.15;  // a zero on the axis gives 0.4 or more; one two spacings deep, about this
constexpr Index zoom_steps = 8;
/// From here on a root search, which factorises the whole system many times, costs more than five further zooms.
constexpr Index many_unknowns = 500;
/// Poles closer than this, relatively, are one. Each is then polished to rounding.
constexpr double pole_separation = 1e-9;

/// Three samples around a dip.
struct Dip {
    ModulusSample left, middle, right;

    double spacing() const { return (right.k - left.k) / 2; }
};

std::vector<Dip> dips_in(std::span<const ModulusSample> samples) {
    std::vector<double> depths(samples.size());
    for (std::size_t i = 1; i + 1 < samples.size(); ++i) {
        const double share = (samples[i].k - samples[i - 1].k) / (samples[i + 1].k - samples[i - 1].k);
        depths[i] = std::lerp(samples[i - 1].log_modulus, samples[i + 1].log_modulus, share) - samples[i].log_modulus;
    }
    std::vector<Dip> dips;
    for (std::size_t i = 1; i + 1 < samples.size(); ++i) {
        if (depths[i] < least_dip) continue;
        // A zero between two samples makes both dip; the deeper one's interval holds it.
        const bool shadowed =
            (depths[i - 1] > depths[i] && depths[i + 1] < least_dip && depths[i - 1] < 2 * depths[i]) ||
            (depths[i + 1] >= depths[i] && depths[i - 1] < least_dip && depths[i + 1] < 2 * depths[i]);
        // The modulus steps where more orders are factorised. A step dips on one side as it rises on the other.
        const auto [rise, flat] = std::minmax(depths[i - 1], depths[i + 1]);
        const bool is_step = std::abs(rise + depths[i]) + std::abs(flat) < 0.05 * depths[i];
        if (shadowed || is_step) continue;
        dips.push_back({samples[i - 1], samples[i], samples[i + 1]});
    }
    return dips;
}

/// Samples each dip four times as finely, one step past its ends. Those that fade are listed in `narrow`.
std::vector<Dip> zoom(Run& run, const Cluster& cluster, std::span<const Dip> dips, std::vector<Complex>* narrow) {
    constexpr Index count = zoom_steps + 3;
    const auto position = [&](Index i) {
        const Dip& dip = dips[i / count];
        const double k = dip.left.k + (dip.right.k - dip.left.k) * static_cast<double>(i % count - 1) / zoom_steps;
        return std::max(k, dip.left.k / 2);
    };
    const std::vector<Record> records = run.distribute("sharp resonances", std::ssize(dips) * count, [&](Index i) {
        const Dip& dip = dips[i / count];
        if (i % count == 1) return Record{{dip.left.log_modulus}};
        if (i % count == count - 2) return Record{{dip.right.log_modulus}};
        return Record{{Response(cluster, position(i)).log_modulus()}};
    });
    std::vector<Dip> finer;
    for (Index d = 0; d < std::ssize(dips); ++d) {
        std::vector<ModulusSample> samples;
        for (Index i = d * count; i < (d + 1) * count; ++i) samples.push_back({position(i), records[i][0][0].real()});
        const std::vector<Dip> found = dips_in(samples);
        finer.insert(finer.end(), found.begin(), found.end());
        if (found.empty() && narrow != nullptr) narrow->emplace_back(dips[d].middle.k, -dips[d].spacing());
    }
    return finer;
}

std::vector<Interval> surroundings(std::vector<Dip> dips, double margin) {
    std::ranges::sort(dips, {}, [](const Dip& dip) { return dip.middle.k; });
    std::vector<Interval> merged;
    for (const Dip& dip : dips) {
        const Interval range{std::max(dip.middle.k - margin, dip.middle.k / 3), dip.middle.k + margin};
        if (merged.empty() || merged.back().high < range.low) merged.push_back(range);
        merged.back().high = range.high;
    }
    return merged;
}

/// Where modes lie about as close as the samples, dips hide each other. By Weyl's law a fluid area A of index n has
/// A n^2 k / (2 pi) of them per unit of k; several bodies may enclose all the area between them.
double crowded_from(const Cluster& cluster, double spacing) {
    double area = cluster.size() > 2 ? pi * cluster.extent * cluster.extent : 0;
    for (const PlacedBody& placed : cluster.bodies) {
        area += pi * std::pow(placed.radius * placed.body->largest_index(), 2);
    }
    constexpr double crowded_modes_per_sample = 0.25;
    return crowded_modes_per_sample * 2 * pi / (area * spacing);
}

/// Makes one range of all from `start`, or from a little before the first dip if that comes later, to `end`.
void join_from(std::vector<Interval>& ranges, double start, double end) {
    constexpr double before_first_dip = 0.7;  // of its wavenumber; lower modes are too broad to need the search
    Interval rest{std::max(start, before_first_dip * ranges.front().low), std::max(end, ranges.back().high)};
    for (; !ranges.empty() && ranges.back().high >= rest.low; ranges.pop_back()) {
        rest.low = std::min(rest.low, ranges.back().low);
    }
    if (rest.width() > 0) ranges.push_back(rest);
}

}  // namespace

SharpPoles find_sharp_poles(Run& run, const Cluster& cluster, std::span<const ModulusSample> samples,
                            PoleSearch search) {
    SharpPoles poles;
    if (cluster.size() == 0 || samples.size() < 3) return poles;
    std::vector<Dip> dips = dips_in(samples);
    // Nothing lies beyond the last sample to show a dip at it.
    const double end = 2 * cluster.wavenumber - samples[samples.size() - 2].k;
    dips.push_back({samples[samples.size() - 2], samples.back(), {end, Response(cluster, end).log_modulus()}});

    const bool is_large = search == PoleSearch::checked_later && cluster.size() > 1 && cluster.unknowns > many_unknowns;
    // Each level is four times finer. Below a sixteenth of the spacing, a frequency rule finds a resonance too slowly.
    constexpr int usual_levels = 2;
    constexpr int levels_if_large = 7;
    const int levels = is_large ? levels_if_large : usual_levels;
    for (int level = 0; level < levels && !dips.empty(); ++level) {
        dips = zoom(run, cluster, dips, level > 0 ? &poles.narrow : nullptr);
    }
    const double spacing = cluster.wavenumber / static_cast<double>(samples.size());
    // In spacings: wide enough for a resonance that a neighbour's dip has hidden, or else just around the dip itself.
    constexpr double usual_margin = 1.5;
    constexpr double margin_if_large = 0.01;
    poles.margin = (is_large ? margin_if_large : usual_margin) * spacing;
    std::vector<Interval> ranges = surroundings(dips, poles.margin);
    if (!ranges.empty() && !is_large) {
        join_from(ranges, crowded_from(cluster, spacing), cluster.wavenumber + poles.margin);
    }
    std::vector<ConfirmedRoot> roots;
    for (const Interval range : ranges) {
        const SearchResult found =
            search_cluster(cluster, {range, {-poles.margin, 0}}, pole_separation, run.problem.defaults.finders);
        poles.complete = poles.complete && found.unconfirmed.empty();
        std::ranges::copy_if(found.roots, std::back_inserter(roots),
                             [&](const ConfirmedRoot& root) { return range.contains(root.position.real()); });
    }
    poles.sharpest = find_modes(cluster, roots, pole_separation);
    return poles;
}

}  // namespace gemsem
