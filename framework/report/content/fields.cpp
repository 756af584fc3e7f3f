#include "report/content/fields.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "report/content/chart.hpp"
#include "report/content/sampler.hpp"
#include "report/drawing/numbers.hpp"
#include "support/parallel.hpp"

namespace gemsem::report {
namespace {

constexpr Index most_snapshots = 250;
constexpr Index most_modes = 300;
constexpr Index most_frequencies = 60;

/// The fewer the pictures, the finer they may be.
int most_pixels(Index pictures) {
    constexpr double all_pixels = 12e6;
    return std::clamp(static_cast<int>(std::sqrt(all_pixels / std::max<Index>(pictures, 1))), 240, 900);
}

template <class Part>
std::vector<double> parts(const std::vector<Complex>& values, Part part) {
    std::vector<double> result(values.size());
    std::ranges::transform(values, result.begin(), part);
    return result;
}

double real_part(Complex z) {
    return z.real();
}

class FieldReader {
public:
    FieldReader(const Scene& scene, const StoredFields& fields)
        : scene_(&scene),
          fields_(&fields),
          grid_{{fields.x().front(), fields.x().back()}, {fields.y().front(), fields.y().back()}} {
        // The field of a line source is infinite there, and must not set the scale.
        if (const std::optional<Point> source = scene.line_source) {
            const double reach = 0.015 * std::min(grid_.x.width(), grid_.y.width());
            singular_ = {{source->x - reach, source->x + reach}, {source->y - reach, source->y + reach}};
        }
    }

    FieldSequence snapshots() const {
        std::vector<Method> methods;
        FieldSequence sequence = empty_sequence(grid_, "φ");
        for (const Method method : {Method::gem, Method::sem}) {
            if (!fields_->has_snapshots(method)) continue;
            methods.push_back(method);
            sequence.panel_names.emplace_back(method == Method::gem ? "GEM" : "SEM");
        }
        if (methods.empty()) return {};
        if (methods.size() == 2) sequence.panel_names.emplace_back("GEM − SEM");
        sequence.shared_panels = std::ssize(methods);

        const std::vector<double>& times = fields_->times();
        const std::vector<std::string> labels = distinct_numbers(times);
        const std::vector<Index> order = ordered(std::ssize(times), [&](Index i) { return times[i]; });
        for (const Index i : evenly_chosen(std::ssize(times), most_snapshots)) {
            sequence.frames.push_back({order[i], {"t = " + labels[order[i]]}});
        }
        sequence.stored = std::ssize(times);
        add_snapshot_panels(sequence, methods);
        return sequence;
    }

    FieldSequence modes() const {
        const std::vector<Complex>& omega = fields_->mode_omega();
        const auto q_factor = [&](Index i) { return Resonance{.omega = omega[i]}.q_factor(); };
        // Modes grow exponentially with distance, so the view and the scale keep near the bodies.
        FieldSequence sequence = empty_sequence(near_bodies(0.505), "Re φ");
        const Rectangle near = near_bodies(0.2);
        sequence.panel_names = {"Re φ"};
        sequence.stored = std::ssize(omega);
        for (const Index i : ordered(sequence.stored, [&](Index mode) { return -std::abs(q_factor(mode)); })) {
            if (std::ssize(sequence.frames) < most_modes) {
                sequence.frames.push_back(
                    {i, {fmt::format("Mode {}, Q = {}", i, number(q_factor(i), 3)), "ω = " + number(omega[i])}});
            }
        }

        const Sampler sampler = sampler_for(sequence);
        for (Frame& frame : sequence.frames) {
            throw_if_interrupted();
            std::vector<double> values = parts(fields_->mode(frame.index), real_part);
            const double scale = round_scale(sampler.peak(values, near, nowhere));
            frame.panels = {{sampler.image(std::move(values), scale), scale}};
        }
        return sequence;
    }

    FieldSequence harmonic() const {
        const std::vector<std::string> labels = distinct_numbers(fields_->harmonic_omega());
        FieldSequence sequence = empty_sequence(grid_, "φ");
        sequence.panel_names = {"Re φ", "|φ|"};
        sequence.shared_panels = 2;
        sequence.stored = std::ssize(labels);
        for (const Index i : evenly_chosen(sequence.stored, most_frequencies)) {
            sequence.frames.push_back({i, {"ω = " + labels[i]}});
        }

        const Sampler sampler = sampler_for(sequence);
        for (Frame& frame : sequence.frames) {
            throw_if_interrupted();
            const std::vector<Complex> values = fields_->harmonic(frame.index);
            std::vector<double> modulus = parts(values, [](Complex z) { return length({z.real(), z.imag()}); });
            const double scale = round_scale(sampler.peak(modulus, grid_, singular_));
            frame.panels = {{sampler.image(parts(values, real_part), scale), scale},
                            {sampler.image(std::move(modulus), scale), scale}};
        }
        return sequence;
    }

private:
    static constexpr Rectangle nowhere{{1, -1}, {1, -1}};

    /// The indices below `count`, by rising key.
    static std::vector<Index> ordered(Index count, const std::function<double(Index)>& key) {
        std::vector<Index> order(count);
        std::iota(order.begin(), order.end(), 0);
        std::ranges::stable_sort(order, {}, key);
        return order;
    }

    FieldSequence empty_sequence(const Rectangle& view, std::string quantity) const {
        return {.view = view, .shapes = scene_shapes(*scene_, view), .quantity = std::move(quantity)};
    }

    Sampler sampler_for(FieldSequence& sequence) const {
        Sampler sampler(fields_->x(), fields_->y(), sequence.view,
                        most_pixels(std::ssize(sequence.frames) * std::ssize(sequence.panel_names)));
        for (const Outline& outline : scene_->outlines) {
            if (outline.fill != Material::Kind::solid) sampler.add_wall(outline.wall);
        }
        sequence.reduced = sampler.reduces();
        return sampler;
    }

    /// The part of the grid around the bodies, or all of it if that part has too few points to show anything.
    Rectangle near_bodies(double margin) const {
        const std::optional<Rectangle> bodies = bounds(*scene_);
        if (!bodies) return grid_;
        const Rectangle wanted = widened(*bodies, margin);
        const Rectangle near{{std::max(wanted.x.low, grid_.x.low), std::min(wanted.x.high, grid_.x.high)},
                             {std::max(wanted.y.low, grid_.y.low), std::min(wanted.y.high, grid_.y.high)}};
        const double cell = std::max(fields_->x()[1] - grid_.x.low, fields_->y()[1] - grid_.y.low);
        return std::min(near.x.width(), near.y.width()) >= 8 * cell ? near : grid_;
    }

    /// The scale of a frame is the largest value from then on. It follows a decay without flickering, and does not
    /// magnify the noise before a pulse arrives. The GEM sets it, since the early SEM is huge far from the bodies.
    void add_snapshot_panels(FieldSequence& sequence, const std::vector<Method>& methods) const {
        const Sampler sampler = sampler_for(sequence);
        const Rectangle region = methods.front() == Method::gem ? grid_ : near_bodies(0.2);
        double peak = 0;
        double peak_difference = 0;
        for (Index time = std::ssize(sequence.frames) - 1; time >= 0; --time) {
            Frame& frame = sequence.frames[time];
            std::vector<std::vector<double>> values;
            values.reserve(3);
            for (const Method method : methods) values.push_back(fields_->snapshot(method, frame.index));
            peak = std::max(peak, sampler.peak(values[0], region, singular_));
            frame.panels.resize(methods.size(), {.scale = round_scale(peak)});
            if (methods.size() == 2) {
                std::vector<double>& difference = values.emplace_back(values[0].size());
                std::ranges::transform(values[0], values[1], difference.begin(), std::minus());
                peak_difference = std::max(peak_difference, sampler.peak(difference, grid_, singular_));
                frame.panels.push_back({.scale = round_scale(std::min(peak_difference, peak))});
            }
            parallel_for(std::ssize(values), [&](Index i) {
                frame.panels[i].image = sampler.image(std::move(values[i]), frame.panels[i].scale);
            });
        }
    }

    const Scene* scene_;
    const StoredFields* fields_;
    Rectangle grid_;
    Rectangle singular_ = nowhere;
};

}  // namespace

RunFields read_fields(const StoredRun& run) {
    const StoredFields fields(run.folder);
    if (fields.x().size() < 2 || fields.y().size() < 2) return {};
    const FieldReader reader(run.scene, fields);
    return {reader.snapshots(), reader.modes(), reader.harmonic()};
}

std::vector<const Frame*> sharpest_modes(const FieldSequence& modes, Index most) {
    std::vector<const Frame*> frames(std::min(most, std::ssize(modes.frames)));
    for (std::size_t i = 0; i < frames.size(); ++i) frames[i] = &modes.frames[i];
    std::ranges::sort(frames, {}, &Frame::index);
    return frames;
}

}  // namespace gemsem::report
