// A function that is bounded by B on the Bernstein ellipse rho differs from a polynomial of degree n by about B rho^-n.
// Waves, sources and corners each give a degree in this way, and a panel that would need a high one is split.
#include "panel_layout.hpp"

#include <algorithm>
#include <limits>
#include <optional>

#include "corner_terms.hpp"

namespace gemsem::outline {
namespace {

constexpr int highest_power = 8;
/// A source that is closer than this ellipse is cheaper to resolve by a split than by the degree.
constexpr double least_source_radius = 2.2;
/// The size of the Legendre coefficients of the field beside a line source, and beside a sharp corner, without rho^-n.
constexpr double source_strength = 0.3;
constexpr double corner_strength = 0.03;
/// Corners that are farther from a panel's middle than this many times its size do not raise its degree.
constexpr double corner_reach = 3;
/// How far the search for the cheapest panels at a corner looks ahead. Below this degree no split pays.
constexpr int most_corner_splits = 4;
constexpr double least_split_degree = 16;
/// A panel is at most this many times as long as its distance from a sharp corner that is not its own.
constexpr double longest_beside_corner = 6;
constexpr double sharp_turn = 0.3;
/// The split of the Green function grows like exp(Im k r), and its rounding with it.
constexpr double most_decay_per_panel = 3;
/// Below this size the ends of a panel are too coarsely rounded.
constexpr double least_panel_size = 1e-11;
/// The ellipses on which a wave is bounded have radii 1 + first_excess growth^i.
constexpr int ellipses = 28;
constexpr double first_excess = 0.1;
constexpr double excess_growth = 1.35;

struct Ellipse {
    double log_radius = 0;
    double height = 0;  ///< the largest |Im t^power| on it
};

const std::array<Ellipse, ellipses>& ellipses_for(int power) {
    static const auto table = [] {
        constexpr int samples = 32;
        std::array<std::array<Ellipse, ellipses>, highest_power + 1> all{};
        for (int p = 1; p <= highest_power; ++p) {
            for (int i = 0; i < ellipses; ++i) {
                const double radius = 1 + first_excess * std::pow(excess_growth, i);
                all[p][i].log_radius = std::log(radius);
                for (int j = 1; j < samples; ++j) {
                    const Complex z = std::polar(radius, pi * j / samples);
                    const Complex t = 0.5 + (z + 1.0 / z) / 4.0;
                    all[p][i].height = std::max(all[p][i].height, std::abs(std::pow(t, p).imag()));
                }
            }
        }
        return all;
    }();
    return table[power];
}

class Layout {
public:
    Layout(const Chain& chain, const WallModel& wall, const Demands& demands, const Neighbours& neighbours)
        : chain_(chain),
          demands_(demands),
          neighbours_(neighbours),
          is_two_sided_(!chain.is_closed() || wall.kind() == WallModel::Kind::penetrable) {
        for (const Joint& joint : chain.joints()) {
            terms_.push_back(corner_terms(joint, chain.is_closed(), wall.kind(), wall.inside().density));
        }
    }

    std::vector<Panel> panels() && {
        std::vector<int> powers;
        for (Index j = 0; j < std::ssize(chain_.joints()); ++j) powers.push_back(best_power(j));
        for (Index s = 0; s < std::ssize(chain_.segments()); ++s) {
            const int start_power = powers[s];
            const int end_power = powers[chain_.end_joint(s)];
            if (start_power > 1 && end_power > 1) {
                add(from_end(s, -1, 1, start_power));
                add(from_end(s, 1, 1, end_power));
            } else {
                add(end_power > 1 ? from_end(s, 1, 2, end_power) : from_end(s, -1, 2, start_power));
            }
        }
        return std::move(panels_);
    }

private:
    /// The half (width 1) or the whole (width 2) of a segment, anchored at x = end.
    Panel from_end(Index s, double end, double width, int power) const {
        const Segment& segment = chain_.segments()[s];
        const Point other_end = end < 0 ? segment.end() : segment.start();
        return {.segment = &segment,
                .anchor = end,
                .width = -end * width,
                .power = power,
                .first = end < 0 ? segment.start() : segment.end(),
                .last = width == 2 ? other_end : segment.point(0)};
    }

    /// The half of a segment, or as much of it as one panel can cover at this wavenumber.
    Panel first_stretch(Index s, double end, int power) const {
        const Panel half = from_end(s, end, 1, power);
        const double fraction = highest_degree / (half.size() * (1 + demands_.wavenumber));
        return fraction < 1 ? half.split(fraction)[end < 0 ? 0 : 1] : half;
    }

    /// Both panels of a joint take the same power, for the integrals over the pair are then smooth.
    int best_power(Index joint) const {
        const Index count = std::ssize(chain_.segments());
        const bool has_before = chain_.is_closed() || joint > 0;
        int best = 1;
        double least = std::numeric_limits<double>::infinity();
        for (int power = 1; power <= highest_power; ++power) {
            double cost = 0;
            if (has_before) cost += corner_cost(first_stretch((joint + count - 1) % count, 1, power));
            if (joint < count) cost += corner_cost(first_stretch(joint, -1, power));
            if (cost >= least) continue;
            least = cost;
            best = power;
        }
        return best;
    }

    /// The unknowns that a panel at a corner needs, with those of the panels that are split from it.
    double corner_cost(const Panel& panel, int splits_left = most_corner_splits) const {
        const double whole = body_degree(panel, true);
        if (splits_left == 0 || whole < least_split_degree) return whole;
        auto [inner, outer] = panel.split(corner_split);
        if (panel.width < 0) std::swap(inner, outer);
        const double split = corner_cost(inner, splits_left - 1) + body_degree(outer, true);
        return whole > highest_degree ? split : std::min(whole, split);
    }

    double singularity_degree(const Singularity& singularity, double strength) const {
        return std::log(strength / demands_.tolerance) / std::log(bernstein_radius(singularity));
    }

    /// Behind a wall that reflects, a corner of another segment is hidden.
    bool can_see(const Panel& panel, const Singularity& singularity, Index joint) const {
        const Index s = panel.segment - chain_.segments().data();
        if (is_two_sided_ || joint == s || joint == chain_.end_joint(s)) return true;
        const double t = std::max(singularity.t, 0.01);
        return dot(panel.offset_to({chain_.joints()[joint].point, {}}, t), panel.normal(t)) > 0;
    }

    /// For the wave and the corners. While a power is chosen, that at the panel's last end is still open.
    double body_degree(const Panel& panel, bool is_choosing) const {
        const double phase = panel.size() * (1 + demands_.wavenumber);
        const Point middle = panel.middle();
        const double reach = corner_reach * panel.size();
        double degree = wave_degree(panel, demands_.wavenumber, demands_.tolerance);
        for (Index j = 0; j < std::ssize(terms_); ++j) {
            const Joint& joint = chain_.joints()[j];
            if (dot(joint.point - middle, joint.point - middle) > reach * reach) continue;
            const auto on_panel = [&](int power) { return corner_degree(terms_[j], power, phase, demands_.tolerance); };
            if (joint.point == panel.first) {
                degree = std::max(degree, on_panel(panel.power));
            } else if (joint.point == panel.last) {
                if (!is_choosing) degree = std::max(degree, on_panel(1));
            } else if (on_panel(1) > degree) {
                const Singularity singularity = panel.singularity({joint.point, {}});
                const double sharpness = std::min(1.0, phase * (std::abs(joint.turn) + joint.curvature_jump));
                if (!can_see(panel, singularity, j)) continue;
                degree = std::max(degree,
                                  std::min(on_panel(1), singularity_degree(singularity, corner_strength * sharpness)));
            }
        }
        return degree;
    }

    /// The nearest of the line sources and of those that stand for the neighbours.
    Singularity nearest_source(const Panel& panel) const {
        Singularity nearest = panel.singularity_beside(0, neighbours_.graf_radius);
        const auto consider = [&](const Singularity& singularity) {
            if (bernstein_radius(singularity) < bernstein_radius(nearest)) nearest = singularity;
        };
        for (const Point source : demands_.sources) consider(panel.singularity({source, {}}));
        constexpr int samples = 8;
        const double radius = chain_.disc().radius;
        for (int i = 0; i <= samples; ++i) {
            const double fraction = static_cast<double>(i) / samples;
            const Point point = panel.segment->point(panel.anchor + fraction * panel.width);
            double distance = neighbours_.graf_radius - length(point);
            if (neighbours_.direct != nullptr) {
                distance = std::min(distance, neighbours_.direct->source_distance(radius * point) / radius);
            }
            consider(panel.singularity_beside(fraction, distance));
        }
        return nearest;
    }

    /// The fraction of the panel that is nearest to a sharp corner which it is too long for.
    std::optional<double> crowding_corner(const Panel& panel) const {
        const Point middle = panel.middle();
        for (const Joint& joint : chain_.joints()) {
            if (std::abs(joint.turn) < sharp_turn || length(joint.point - middle) > panel.size()) continue;
            if (joint.point == panel.first || joint.point == panel.last) continue;
            const Point offset = joint.point - panel.first;
            const Interval steps{std::min(panel.width, 0.0), std::max(panel.width, 0.0)};
            const double step = panel.segment->nearest_step(panel.anchor, offset, steps);
            const double distance = length(offset - panel.segment->chord(panel.anchor, step));
            if (longest_beside_corner * distance < panel.size()) return step / panel.width;
        }
        return std::nullopt;
    }

    void add(Panel panel) {
        double degree = body_degree(panel, false);
        std::optional<double> cut = crowding_corner(panel);
        if (!cut && panel.power > 1 && corner_cost(panel) < body_degree(panel, true)) cut = corner_split;
        const Singularity source = nearest_source(panel);

        if (bernstein_radius(source) < least_source_radius) cut = std::pow(source.t, panel.power);
        degree = std::max(degree, singularity_degree(source, source_strength));
        if (!cut && (degree > highest_degree || panel.size() * demands_.decay_rate > most_decay_per_panel)) {
            cut = panel.power > 1 ? corner_split : 0.5;
        }
        if (cut && panel.size() > least_panel_size && panels_.size() < most_panels) {
            for (const Panel& part : panel.split(std::clamp(*cut, 0.25, 0.75))) add(part);
            return;
        }
        panel.degree = static_cast<int>(std::clamp<double>(std::ceil(degree), lowest_degree, highest_degree));
        panels_.push_back(panel);
    }

    /// Far more than any solver can hold, which then refuses them.
    static constexpr std::size_t most_panels = 100'000;

    const Chain& chain_;
    const Demands& demands_;
    Neighbours neighbours_;
    bool is_two_sided_;
    std::vector<std::vector<CornerTerm>> terms_;
    std::vector<Panel> panels_;
};

}  // namespace

double wave_degree(const Panel& panel, double wavenumber, double tolerance) {
    // Even a static field varies on the scale of the body.
    const double phase = (wavenumber + 0.5) * panel.size();
    const double bend = panel.segment->bend() * std::abs(panel.width);
    double least = std::numeric_limits<double>::infinity();
    for (const auto& [log_radius, height] : ellipses_for(panel.power)) {
        // Along an arc, the imaginary part of the position grows like a sinh.
        const double growth = phase * (bend > 0 ? std::sinh(bend * height) / bend : height);
        least = std::min(least, (growth - std::log(tolerance)) / log_radius);
    }
    return least;
}

std::vector<Panel> lay_out_panels(const Chain& chain, const WallModel& wall, const Demands& demands,
                                  const Neighbours& neighbours) {
    return Layout(chain, wall, demands, neighbours).panels();
}

}  // namespace gemsem::outline
