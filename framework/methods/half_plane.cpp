#include "methods/half_plane.hpp"

#include <limits>

#include "model/ground.hpp"

namespace gemsem {
namespace {

/// Passes fields on with no values below the ground, and modes with the norm of the half plane.
class HalfPlaneSink final : public FieldSink {
public:
    HalfPlaneSink(FieldSink& sink, Ground ground) : sink_(sink), ground_(ground) {}

    void grid(std::span<const double> x, std::span<const double> y, std::span<const double> times) override {
        const auto is_buried = [&](double height) { return is_below(ground_, {0, height}, y.back() - y.front()); };
        buried_ = std::ranges::count_if(y, is_buried) * std::ssize(x);
        sink_.grid(x, y, times);
    }
    void snapshot(Method method, Index time, std::span<const double> potential) override {
        sink_.snapshot(method, time, above(potential, absent));
    }
    void mode(Index index, Complex omega, std::span<const Complex> potential) override {
        std::vector<Complex> values = above(potential, Complex(absent, absent));
        for (Complex& value : values) value *= std::numbers::sqrt2;
        sink_.mode(index, omega, values);
    }
    void harmonic(Index frequency, double omega, std::span<const Complex> potential) override {
        sink_.harmonic(frequency, omega, above(potential, Complex(absent, absent)));
    }
    bool wants_pressure() const override { return sink_.wants_pressure(); }
    void pressure_snapshot(Method method, Index time, std::span<const double> pressure) override {
        sink_.pressure_snapshot(method, time, above(pressure, absent));
    }
    void harmonic_pressure(Index frequency, std::span<const Complex> pressure) override {
        sink_.harmonic_pressure(frequency, above(pressure, Complex(absent, absent)));
    }

private:
    static constexpr double absent = std::numeric_limits<double>::quiet_NaN();

    template <class T>
    std::vector<T> above(std::span<const T> field, T blank) const {
        std::vector<T> values(field.begin(), field.end());
        std::fill_n(values.begin(), buried_, blank);
        return values;
    }

    FieldSink& sink_;
    Ground ground_;
    Index buried_ = 0;  ///< the rows of the grid rise, so these first points are those below the ground
};

/// The images come after the bodies, and the half plane has half of every power.
void fold(Results& results, Index bodies) {
    if (results.resonances) results.resonances->body_orders.resize(bodies);
    if (results.gem && !results.gem->body_orders.empty()) results.gem->body_orders.resize(bodies);
    if (!results.harmonic) return;
    HarmonicResults& harmonic = *results.harmonic;
    harmonic.body_orders.resize(bodies);
    harmonic.force_x = ComplexMatrix(harmonic.force_x.view().middle_rows(0, bodies));
    harmonic.force_y = ComplexMatrix(harmonic.force_y.view().middle_rows(0, bodies));
    for (double& width : harmonic.cross_section) width /= 2;
    for (double& width : harmonic.absorption) width /= 2;
}

}  // namespace

Results solve_above_ground(const Case& problem, SolveOptions options,
                           Results (*solve_whole)(const Case&, const SolveOptions&)) {
    std::optional<HalfPlaneSink> sink;
    if (options.fields != nullptr) options.fields = &sink.emplace(*options.fields, *problem.ground);
    Results results = solve_whole(unfolded(problem), options);
    fold(results, std::ssize(problem.bodies));
    return results;
}

}  // namespace gemsem
