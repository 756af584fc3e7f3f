// The last guard against a number that is none. A value may be NaN only at a point inside a solid or the ground.
// Everything here throws std::runtime_error, which names the quantity and the place.
#pragma once

#include "gemsem/results.hpp"
#include "model/body_index.hpp"
#include "model/case.hpp"

namespace gemsem {

void require_finite(const Results& results, const Case& problem);

/// Checks each field, then passes it on.
class FiniteFields final : public FieldSink {
public:
    FiniteFields(const Case& problem, FieldSink& next) : problem_(problem), bodies_(problem.bodies), next_(next) {}

    void grid(std::span<const double> x, std::span<const double> y, std::span<const double> times) override;
    void snapshot(Method method, Index time, std::span<const double> potential) override;
    void mode(Index mode, Complex omega, std::span<const Complex> potential) override;
    void harmonic(Index frequency, double omega, std::span<const Complex> potential) override;

    bool wants_pressure() const override { return next_.wants_pressure(); }
    void pressure_snapshot(Method method, Index time, std::span<const double> pressure) override;
    void harmonic_pressure(Index frequency, std::span<const Complex> pressure) override;

private:
    template <class Value>
    void check(std::string_view quantity, std::span<const Value> values);

    const Case& problem_;
    BodyIndex bodies_;
    FieldSink& next_;
    std::vector<bool> known_solid_;  ///< by grid point, so that each is located once
};

}  // namespace gemsem
