// The form that the GEM and the SEM both give their answer: potential(x, t) = Re sum_l weight_l(t) wave_l(x).
#pragma once

#include "field/point_field.hpp"
#include "methods/run.hpp"

namespace gemsem {

/// The potential and its derivative in time. A row per point and a column per time.
struct Histories {
    RealMatrix potential;
    RealMatrix rate;
};

/// How the weights of an expansion depend on time. Every function is concurrent.
class TimeDependence {
public:
    virtual ~TimeDependence() = default;

    /// Writes each wave's weight, and the weight's derivative in time.
    virtual void weights(double time, std::span<Complex> values, std::span<Complex> rates) const = 0;
    /// The sum at some points, from the waves there (points x waves). By default it takes the weights at each time.
    virtual Histories histories(ConstComplexView at_points, std::span<const double> times) const;
    /// The absolute error of the sum over frequencies at such points, up to this time; 0 if it cannot be told there.
    virtual double error(ConstComplexView /*at_points*/, double /*time*/) const { return 0; }
};

/// Weights of the form amplitude exp(-i omega t).
class Oscillations final : public TimeDependence {
public:
    struct Term {
        Complex amplitude;
        Complex omega;
    };

    explicit Oscillations(std::vector<Term> terms) : terms_(std::move(terms)) {}
    void weights(double time, std::span<Complex> values, std::span<Complex> rates) const override;

private:
    std::vector<Term> terms_;
};

/// A disc in the surrounding fluid.
struct FreeRegion {
    Point centre;
    double radius = 0;

    bool contains(Point point) const { return length(point - centre) <= radius; }
};

struct Expansion {
    std::shared_ptr<const Cluster> cluster;
    std::vector<Wave> waves;
    std::shared_ptr<const TimeDependence> time_dependence;
    ComplexMatrix at_probes;  ///< probes x waves
    /// A free field counts there alone: it has not come farther, and a body's own fluid holds none of it.
    std::optional<FreeRegion> only_in;

    bool reaches(Point point, const Location& location) const {
        return !only_in || (location.material.kind == Material::Kind::ambient && only_in->contains(point));
    }
    /// Points x waves. The rows of the points that it does not reach are zero.
    ComplexMatrix waves_at(std::span<const Point> points, std::span<const Location> locations) const;
};

/// A row per wave and a column per time.
struct TimeWeights {
    ComplexMatrix weights;
    ComplexMatrix rates;
};
TimeWeights time_weights(const TimeDependence& dependence, Index waves, std::span<const double> times);

}  // namespace gemsem
