#include "line_rule.hpp"

#include <algorithm>
#include <stdexcept>

namespace gemsem::panels {
namespace {

/// The first term of exp(izu) that n nodes get wrong is J_2n(z) T_2n(u). This is the logarithm of Kapteyn's bound on
/// J_m(m ratio), over m.
double kapteyn(double ratio) {
    const double root = std::sqrt(1 - ratio * ratio);
    return std::log(ratio / (1 + root)) + root;
}

int total_nodes(const std::vector<Panel>& panels) {
    int sum = 0;
    for (const Panel& panel : panels) sum += panel.nodes;
    return sum;
}

}  // namespace

std::vector<Sample> sample_line(Interval line, const std::function<double(double)>& wavenumber) {
    std::vector<Sample> samples;
    for (double position = line.low;;) {
        const double k = wavenumber(position);
        if (!(k > 0 && position + pi / k > position)) throw std::domain_error("the wavenumber is out of range");
        samples.push_back({position, k});
        if (position >= line.high) return samples;
        position = std::min(position + pi / k, line.high);
    }
}

LineRule::LineRule(double tolerance) {
    for (int n = 1; n <= most_nodes; ++n) {
        Interval ratio{0, 1};
        for (int step = 0; step < 30; ++step) {
            (2 * n * kapteyn(ratio.middle()) < std::log(tolerance) ? ratio.low : ratio.high) = ratio.middle();
        }
        reach_[n] = 4 * n * ratio.low;
    }
}

double LineRule::nodes_for(double phase) const {
    const double pieces = std::max(1.0, std::ceil(phase / reach_.back()));
    const auto* enough = std::lower_bound(reach_.data() + 1, &reach_.back(), phase / pieces);
    return pieces * (enough - reach_.data());
}

std::vector<Panel> LineRule::panels(std::span<const Sample> samples) const {
    const Interval line{samples.front().position, samples.back().position};
    const auto [slowest, fastest] = std::ranges::minmax(samples, {}, &Sample::wavenumber);
    const double phase = fastest.wavenumber * line.width();

    if (samples.size() > 2 && fastest.wavenumber > 1.2 * slowest.wavenumber) {
        const std::size_t middle = samples.size() / 2;
        std::vector<Panel> halves = panels(samples.first(middle + 1));
        for (const Panel& panel : panels(samples.subspan(middle))) halves.push_back(panel);
        if (total_nodes(halves) < nodes_for(phase)) return halves;
    }
    const int pieces = std::max(1, static_cast<int>(std::ceil(phase / reach_.back())));
    const int nodes = static_cast<int>(nodes_for(phase)) / pieces;
    const auto edge = [&](int i) { return i == pieces ? line.high : line.low + line.width() * i / pieces; };
    std::vector<Panel> equal(pieces);
    for (int i = 0; i < pieces; ++i) equal[i] = {{edge(i), edge(i + 1)}, nodes, fastest.wavenumber};
    return equal;
}

}  // namespace gemsem::panels
