#include "report/content/fields.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "report/content/chart.hpp"
#include "report/content/field_views.hpp"
#include "report/content/units.hpp"
#include "report/drawing/numbers.hpp"
#include "support/parallel.hpp"

namespace gemsem::report {
namespace {

constexpr Index most_snapshots = 250;
constexpr Index most_modes = 300;
constexpr Index most_frequencies = 60;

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

class FieldReader {
public:
    FieldReader(const StoredRun& run, const StoredFields& fields)
        : run_(&run), fields_(&fields), units_{run.si_units}, views_(run.scene, fields) {}

    FieldSequence snapshots() const {
        std::vector<Method> methods;
        FieldSequence sequence = empty_sequence(views_.grid(), {units_.field_symbol(), units_.unit("Pa")});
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
        FieldSequence sequence = empty_sequence(views_.near_bodies(0.505), {as_pressure ? "p / max" : "Re φ"});
        const Rectangle near = views_.near_bodies(0.2);
        sequence.panel_names = {sequence.quantity.label};
        sequence.stored = std::ssize(omega);
        for (const Index i : ordered(sequence.stored, [&](Index mode) { return -std::abs(q_factor(mode)); })) {
            if (std::ssize(sequence.frames) < most_modes) sequence.frames.push_back({i, mode_titles(i)});
        }

        const Sampler sampler = views_.sampler_for(sequence);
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
        const Sampler sampler = views_.sampler_for(sequence);
        for (Frame& frame : sequence.frames) {
            throw_if_interrupted();
            const std::vector<Complex> values = fields_->harmonic(frame.index, units_.field());
            std::vector<double> modulus = parts(values, modulus_of);
            const double scale = round_scale(sampler.peak(modulus, views_.grid(), views_.singular()));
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
        const Sampler sampler = views_.sampler_for(sequence);
        const auto pressure = [&](const Frame& frame) {
            throw_if_interrupted();
            std::vector<Complex> values = fields_->harmonic(frame.index, FieldQuantity::pressure);
            for (Complex& value : values) value /= std::numbers::sqrt2 * reference;
            return values;
        };
        std::vector<double> tops;
        for (const Frame& frame : sequence.frames) {
            const double peak = sampler.peak(parts(pressure(frame), modulus_of), views_.grid(), views_.singular());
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
        FieldSequence sequence = empty_sequence(views_.grid(), std::move(quantity));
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
        return {.view = view, .quantity = std::move(quantity), .length_unit = units_.unit("m")};
    }

    /// The scale of a frame is the largest value from then on. It follows a decay without flickering, and does not
    /// magnify the noise before a pulse arrives; nor that after it, for it stays well above the error. The GEM sets it,
    /// since the early SEM is huge far from the bodies.
    void add_snapshot_panels(FieldSequence& sequence, const std::vector<Method>& methods) const {
        const Sampler sampler = views_.sampler_for(sequence);
        const Rectangle region = methods.front() == Method::gem ? views_.grid() : views_.near_bodies(0.2);
        constexpr double least_over_noise = 30;
        double peak = least_over_noise * noise_in_time(*run_);
        double peak_difference = 0;
        for (Index time = std::ssize(sequence.frames) - 1; time >= 0; --time) {
            Frame& frame = sequence.frames[time];
            std::vector<std::vector<double>> values;
            values.reserve(3);
            for (const Method method : methods)
                values.push_back(fields_->snapshot(method, frame.index, units_.field()));
            peak = std::max(peak, sampler.peak(values[0], region, views_.singular()));
            frame.panels.resize(methods.size(), {.scale = round_scale(peak)});
            if (methods.size() == 2) {
                std::vector<double>& difference = values.emplace_back(values[0].size());
                std::ranges::transform(values[0], values[1], difference.begin(), std::minus());
                peak_difference = std::max(peak_difference, sampler.peak(difference, views_.grid(), views_.singular()));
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
    FieldViews views_;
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
