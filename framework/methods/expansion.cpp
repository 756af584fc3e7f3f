#include "methods/expansion.hpp"

#include "support/parallel.hpp"

namespace gemsem {

TimeWeights time_weights(const TimeDependence& dependence, Index waves, std::span<const double> times) {
    const ComplexMatrix zeros(waves, std::ssize(times));
    TimeWeights result{zeros, zeros};
    parallel_for(std::ssize(times),
                 [&](Index j) { dependence.weights(times[j], result.weights.column(j), result.rates.column(j)); });
    return result;
}

Histories TimeDependence::histories(ConstComplexView at_points, std::span<const double> times) const {
    constexpr Index times_at_once = 32;
    const RealMatrix zeros(at_points.rows, std::ssize(times));
    Histories result{zeros, zeros};
    parallel_pieces(std::ssize(times), times_at_once, [&](Index first, Index count) {
        const TimeWeights some = time_weights(*this, at_points.columns, times.subspan(first, count));
        const ComplexMatrix potential = product(at_points, some.weights);
        const ComplexMatrix rate = product(at_points, some.rates);
        for (Index j = 0; j < count; ++j) {
            for (Index i = 0; i < at_points.rows; ++i) {
                result.potential(i, first + j) = potential(i, j).real();
                result.rate(i, first + j) = rate(i, j).real();
            }
        }
    });
    return result;
}

void Oscillations::weights(double time, std::span<Complex> values, std::span<Complex> rates) const {
    constexpr double least_exponent = -600;  // a smaller weight would make subnormal products, which are slow
    for (std::size_t l = 0; l < terms_.size(); ++l) {
        const Complex rate = -imaginary_unit * terms_[l].omega;
        values[l] = rate.real() * time < least_exponent ? 0 : terms_[l].amplitude * std::exp(rate * time);
        rates[l] = rate * values[l];
    }
}

ComplexMatrix Expansion::waves_at(std::span<const Point> points, std::span<const Location> locations) const {
    std::vector<Index> rows;
    std::vector<Point> reached;
    for (Index i = 0; i < std::ssize(points); ++i) {
        if (!reaches(points[i], locations[i])) continue;
        rows.push_back(i);
        reached.push_back(points[i]);
    }
    const PointField field(*cluster, std::move(reached));
    ComplexMatrix values(std::ssize(points), std::ssize(waves));
    parallel_for(rows.empty() ? 0 : values.columns(), [&](Index l) {
        const std::vector<Complex> column = field(waves[l]);
        for (std::size_t i = 0; i < rows.size(); ++i) values(rows[i], l) = column[i];
    });
    return values;
}

}  // namespace gemsem
