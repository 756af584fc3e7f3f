#include "report/content/fields.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "report/content/chart.hpp"
#include "report/content/sampler.hpp"
#include "report/content/units.hpp"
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

double imaginary_part(Complex z) {
    return z.imag();
}

double modulus_of(Complex z) {
    return length({z.real(), z.imag()});
}

/// Twice the area over the perimeter, which is the thickness of a thin wall.
double thickness(const std::vector<Point>& boundary) {
    double twice_area = 0;
    double perimeter = 0;
    for (std::size_t i = 1; i < boundary.size(); ++i) {
        const Point from = boundary[i - 1] - boundary.front();
        const Point to = boundary[i] - boundary.front();
        twice_area += from.x * to.y - from.y * to.x;
        perimeter += length(to - from);
    }
    return std::abs(twice_area) / perimeter;
}

class FieldReader {
public:
    FieldReader(const StoredRun& run, const StoredFields& fields)
        : run_(&run),
          fields_(&fields),
          units_{run.si_units},
          grid_{{fields.x().front(), fields.x().back()}, {fields.y().front(), fields.y().back()}} {
        // The field of a line source is infinite there, and must not set the scale.
        const double reach = 0.015 * std::min(grid_.x.width(), grid_.y.width());
        for (const auto [x, y] : run.scene.line_sources)
            singular_.push_back({{x - reach, x + reach}, {y - reach, y + reach}});
    }

    FieldSequence snapshots() const {
        std::vector<Method> methods;
        FieldSequence sequence = empty_sequence(grid_, {units_.field_symbol(), units_.unit("Pa")});
        for (const Method method : {Method::gem, Method::sem}) {
            if (!fields_->has_snapshots(method, units_.field())) continue;
            methods.push_back(method);
            sequence.panel_names.emplace_back(method == Method::gem ? "GEM" : "SEM");
        }
        if (methods.empty()) return {};
        if (methods.size() == 2) sequence.panel_names.emplace_back("GEM − SEM");
        sequence.shared_panels = std::ssize(methods);

        const std::vector<double>& times = fields_->times();
        const std::vector<std::string> titles = units_.time_titles(times);
        const std::vector<Index> order = ordered(std::ssize(times), [&](Index i) { return times[i]; });
        for (const Index i : evenly_chosen(std::ssize(times), most_snapshots)) {
            sequence.frames.push_back({order[i], {titles[order[i]]}});
        }
        sequence.stored = std::ssize(times);
        add_snapshot_panels(sequence, methods);
        return sequence;
    }

    FieldSequence modes() const {
        const std::vector<Complex>& omega = fields_->mode_omega();
        if (omega.empty()) return {};
        const auto q_factor = [&](Index i) { return Resonance{.omega = omega[i]}.q_factor(); };
        // Modes grow exponentially with distance, so the view and the scale keep near the bodies.
        // In one fluid, the pressure of a mode is its potential times a constant.
        const bool as_pressure =
            units_.si && std::ranges::count(run_->scene.outlines, Material::Kind::own_fluid, &Outline::fill) == 0;
        FieldSequence sequence = empty_sequence(near_bodies(0.505), {as_pressure ? "p / max" : "Re φ"});
        const Rectangle near = near_bodies(0.2);
        sequence.panel_names = {sequence.quantity.label};
        sequence.stored = std::ssize(omega);
        for (const Index i : ordered(sequence.stored, [&](Index mode) { return -std::abs(q_factor(mode)); })) {
            if (std::ssize(sequence.frames) < most_modes) sequence.frames.push_back({i, mode_titles(i)});
        }

        const Sampler sampler = sampler_for(sequence);
        for (Frame& frame : sequence.frames) {
            throw_if_interrupted();
            std::vector<double> values = parts(fields_->mode(frame.index), real_part);
            const double peak = sampler.peak(values, near, {});
            const double scale = as_pressure && peak > 0 ? peak : round_scale(peak);
            frame.panels = {{sampler.image(std::move(values), scale), as_pressure ? 1 : scale}};
        }
        return sequence;
    }

    FieldSequence harmonic() const {
        if (fields_->harmonic_omega().empty()) return {};
        const std::string symbol = units_.field_symbol();
        FieldSequence sequence = by_frequency({symbol, units_.unit("Pa")}, {"Re " + symbol, "|" + symbol + "|"});
        const Sampler sampler = sampler_for(sequence);
        for (Frame& frame : sequence.frames) {
            throw_if_interrupted();
            const std::vector<Complex> values = fields_->harmonic(frame.index, units_.field());
            std::vector<double> modulus = parts(values, modulus_of);
            const double scale = round_scale(sampler.peak(modulus, grid_, singular_));
            frame.panels = {{sampler.image(parts(values, real_part), scale), scale},
                            {sampler.image(std::move(modulus), scale), scale}};
        }
        return sequence;
    }

    /// 20 log10 of the root-mean-square pressure over the reference, down from a round level above the loudest.
    FieldSequence levels() const {
        constexpr double shown_range = 40;  // dB
        constexpr double round_level = 5;
        if (!units_.si || fields_->harmonic_omega().empty()) return {};
        const double reference = reference_pressure(run_->medium);
        const std::string name = fmt::format("SPL re {} µPa", number(reference * 1e6));
        FieldSequence sequence = by_frequency({name, "dB"}, {name});
        const Sampler sampler = sampler_for(sequence);
        const auto pressure = [&](const Frame& frame) {
            throw_if_interrupted();
            std::vector<Complex> values = fields_->harmonic(frame.index, FieldQuantity::pressure);
            for (Complex& value : values) value /= std::numbers::sqrt2 * reference;
            return values;
        };
        std::vector<double> tops;
        for (const Frame& frame : sequence.frames) {
            const double peak = sampler.peak(parts(pressure(frame), modulus_of), grid_, singular_);
            tops.push_back(peak > 0 ? round_level * std::ceil(20 * std::log10(peak) / round_level) : 0);
        }
        std::vector<double> sorted = tops;
        std::ranges::sort(sorted);
        for (std::size_t n = 0; n < tops.size(); ++n) {
            // Maps are easier to compare on one scale, so those that are near the median take it.
            const double median = sorted[sorted.size() / 2];
            const double top = std::abs(tops[n] - median) <= round_level ? median : tops[n];
            const Interval range{top - shown_range, top};
            const std::vector<Complex> values = pressure(sequence.frames[n]);
            sequence.frames[n].panels = {
                {sampler.level_image(parts(values, real_part), parts(values, imaginary_part), range), range.width() / 2,
                 range.middle()}};
        }
        return sequence;
    }

private:
    /// With titles, but no pictures yet.
    FieldSequence by_frequency(Quantity quantity, std::vector<std::string> panel_names) const {
        const std::vector<std::string> titles = units_.frequency_titles(fields_->harmonic_omega());
        FieldSequence sequence = empty_sequence(grid_, std::move(quantity));
        sequence.shared_panels = std::ssize(panel_names);
        sequence.panel_names = std::move(panel_names);
        sequence.stored = std::ssize(titles);
        for (const Index i : evenly_chosen(sequence.stored, most_frequencies))
            sequence.frames.push_back({i, {titles[i]}});
        return sequence;
    }

    std::vector<std::string> mode_titles(Index mode) const {
        const Complex omega = fields_->mode_omega()[mode];
        const double real = omega.real();
        return {fmt::format("Mode {}, Q = {}", mode, number(Resonance{.omega = omega}.q_factor(), 3)),
                units_.si ? units_.frequency_titles({&real, 1}).front() : "ω = " + number(omega)};
    }

    /// The indices below `count`, by rising key.
    static std::vector<Index> ordered(Index count, const std::function<double(Index)>& key) {
        std::vector<Index> order(count);
        std::iota(order.begin(), order.end(), 0);
        std::ranges::stable_sort(order, {}, key);
        return order;
    }

    FieldSequence empty_sequence(const Rectangle& view, Quantity quantity) const {
        return {.view = view,

                .quantity = std::move(quantity),
                .length_unit = units_.unit("m")};
    }

    double cell() const { return std::max(fields_->x()[1] - grid_.x.low, fields_->y()[1] - grid_.y.low); }

    /// For a sequence that has its frames. It also adds the bodies' shapes.
    Sampler sampler_for(FieldSequence& sequence) const {
        sequence.shapes = scene_shapes(run_->scene, sequence.view);
        Sampler sampler(fields_->x(), fields_->y(), sequence.view,
                        most_pixels(std::ssize(sequence.frames) * std::ssize(sequence.panel_names)));
        for (const Outline& outline : run_->scene.outlines) {
            if (outline.boundary.empty()) continue;
            // The grid shows no jump across a small body, and one across a thick solid is already a hole in it.
            const Rectangle box = box_around(outline.boundary);
            const bool small = std::max(box.x.width(), box.y.width()) < 3 * cell();
            const bool thick = outline.fill == Material::Kind::solid && thickness(outline.boundary) > 2 * cell();
            if (!small && !thick) sampler.add_wall(outline.wall);
        }
        sequence.reduced = sampler.reduces();
        return sampler;
    }

    /// The part of the grid around the bodies, or all of it if that part has too few points to show anything.
    Rectangle near_bodies(double margin) const {
        const std::optional<Rectangle> bodies = bounds(run_->scene);
        if (!bodies) return grid_;
        const Rectangle wanted = widened(*bodies, margin);
        const Rectangle near{{std::max(wanted.x.low, grid_.x.low), std::min(wanted.x.high, grid_.x.high)},
                             {std::max(wanted.y.low, grid_.y.low), std::min(wanted.y.high, grid_.y.high)}};
        return std::min(near.x.width(), near.y.width()) >= 8 * cell() ? near : grid_;
    }

    /// The scale of a frame is the largest value from then on. It follows a decay without flickering, and does not
    /// magnify the noise before a pulse arrives; nor that after it, for it stays well above the error. The GEM sets it,
    /// since the early SEM is huge far from the bodies.
    void add_snapshot_panels(FieldSequence& sequence, const std::vector<Method>& methods) const {
        const Sampler sampler = sampler_for(sequence);
        const Rectangle region = methods.front() == Method::gem ? grid_ : near_bodies(0.2);
        constexpr double least_over_noise = 30;
        double peak = least_over_noise * noise_in_time(*run_);
        double peak_difference = 0;
        for (Index time = std::ssize(sequence.frames) - 1; time >= 0; --time) {
            Frame& frame = sequence.frames[time];
            std::vector<std::vector<double>> values;
            values.reserve(3);
            for (const Method method : methods)
                values.push_back(fields_->snapshot(method, frame.index, units_.field()));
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

    const StoredRun* run_;
    const StoredFields* fields_;
    Units units_;
    Rectangle grid_;
    std::vector<Rectangle> singular_;
};

}  // namespace

RunFields read_fields(const StoredRun& run) {
    const StoredFields fields(run.folder);
    if (fields.x().size() < 2 || fields.y().size() < 2) return {};
    const FieldReader reader(run, fields);
    return {reader.snapshots(), reader.modes(), reader.harmonic(), reader.levels()};
}

std::vector<const Frame*> sharpest_modes(const FieldSequence& modes, Index most) {
    std::vector<const Frame*> frames(std::min(most, std::ssize(modes.frames)));
    for (std::size_t i = 0; i < frames.size(); ++i) frames[i] = &modes.frames[i];
    std::ranges::sort(frames, {}, &Frame::index);
    return frames;
}

}  // namespace gemsem::report
