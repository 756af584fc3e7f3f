// The argument principle for g(z) = log det M(z) - sum of m log(z - root) over the known roots.
//
// The phase is known only modulo 2 pi, so a double root beside an edge could pass between two samples unseen. But a
// root of multiplicity m beside a step h changes h g' by at least 4 m over it. So a step counts only if h g' changes
// little, and if the trapezoid rule for g' then predicts the change of g.
#include <algorithm>
#include <utility>

#include "gemsem/root_tools.hpp"

namespace gemsem::rootfinding {
namespace {

constexpr double largest_bend = 1.5;      // of h g' over a step
constexpr double largest_mismatch = 0.3;  // between the predicted and the sampled change of g
constexpr double difference_step = 1e-4;  // of the step: small beside it, yet far above the noise in g
constexpr double cut = 0.4812;            // no simple fraction, lest samples keep pace with a periodic row of roots

Complex wrapped(Complex change) {
    return {change.real(), std::remainder(change.imag(), 2 * pi)};
}

bool is_finite(Complex z) {
    return std::isfinite(z.real()) && std::isfinite(z.imag());
}

}  // namespace

/// One walk around one cell.
class WindingCounter::Circuit {
public:
    Circuit(WindingCounter& counter, const Rectangle& cell, std::span<const RefinedRoot> known)
        : counter_(counter), samples_(counter.samples_), known_(known), size_(diameter(cell)) {
        const std::array<Complex, 4> corners{Complex{cell.x.low, cell.y.low}, Complex{cell.x.high, cell.y.low},
                                             Complex{cell.x.high, cell.y.high}, Complex{cell.x.low, cell.y.high}};
        std::array<Index, 4> at{};
        for (int i = 0; i < 4; ++i) at[i] = find_or_add(corners[i], corners[(i + 1) % 4]);
        for (int i = 0; i < 4; ++i) add_edge(at[i], at[(i + 1) % 4]);
    }

    Winding walk() {
        while (!steps_.empty()) {
            evaluate_pending();
            for (const Step step : std::exchange(steps_, {})) {
                if (!obstacle_) judge(step);
            }
            if (obstacle_) return {.obstacle = obstacle_};
            for (const Step step : std::exchange(rejected_, {})) {
                divide(step);
                renew_if_coarse(step.from, samples_[step.to].point);
                renew_if_coarse(step.to, samples_[step.from].point);
            }
        }
        return {static_cast<int>(std::lround(turn_ / (2 * pi))), moment_ / (2 * pi * imaginary_unit)};
    }

private:
    struct Step {
        Index from;
        Index to;
    };
    struct Deflated {
        Complex value;
        Complex slope;
    };

    Index find_or_add(Complex point, Complex towards) {
        const auto found = std::ranges::find(samples_, point, &Sample::point);
        return found != samples_.end() ? found - samples_.begin() : add(point, towards);
    }

    Index add(Complex point, Complex towards) {
        const Index index = std::ssize(samples_);
        samples_.push_back({.point = point});
        new_points_.push_back(index);
        aim(index, towards);
        return index;
    }

    /// Asks for the derivative, by a difference that suits a step as far as `towards`.
    void aim(Index index, Complex towards) {
        Sample& sample = samples_[index];
        const Complex step = towards - sample.point;
        const double least = 1e-15 * std::abs(sample.point) / std::abs(step);
        sample.beside = sample.point + std::max(difference_step, least) * step;
        new_differences_.push_back(index);
    }

    /// Starts from the samples that earlier cells left on this edge.
    void add_edge(Index from, Index to) {
        const Complex a = samples_[from].point;
        const Complex b = samples_[to].point;
        const Rectangle edge{{std::min(a.real(), b.real()), std::max(a.real(), b.real())},
                             {std::min(a.imag(), b.imag()), std::max(a.imag(), b.imag())}};
        std::vector<Index> along;
        for (Index i = 0; i < std::ssize(samples_); ++i) {
            if (edge.contains(samples_[i].point)) along.push_back(i);
        }
        std::ranges::sort(along, {}, [&](Index i) { return std::abs(samples_[i].point - a); });
        if (along.size() == 2) return divide({from, to});
        for (std::size_t i = 1; i < along.size(); ++i) steps_.push_back({along[i - 1], along[i]});
    }

    void divide(Step step) {
        const Complex a = samples_[step.from].point;
        const Complex b = samples_[step.to].point;
        const Index middle = add(a + cut * (b - a), b);
        steps_.push_back({step.from, middle});
        steps_.push_back({middle, step.to});
    }

    void evaluate_pending() {
        std::vector<Complex> points;
        points.reserve(new_points_.size() + new_differences_.size());
        for (const Index i : new_points_) points.push_back(samples_[i].point);
        for (const Index i : new_differences_) points.push_back(samples_[i].beside);
        const std::vector<Complex> values = log_determinants(counter_.function_, points);
        auto value = values.begin();
        for (const Index i : std::exchange(new_points_, {})) samples_[i].value = *value++;
        deflated_.resize(samples_.size());
        for (const Index i : std::exchange(new_differences_, {})) {
            samples_[i].value_beside = *value++;
            deflated_[i].reset();
        }
    }

    Deflated deflated(Index index) {
        if (deflated_[index]) return *deflated_[index];
        const Sample& sample = samples_[index];
        Complex value = sample.value;
        Complex beside = sample.value_beside;
        for (const RefinedRoot& root : known_) {
            const auto log = [&](Complex z) { return Complex{std::log(std::abs(z)), std::arg(z)}; };
            value -= static_cast<double>(root.multiplicity) * log(sample.point - root.position);
            beside -= static_cast<double>(root.multiplicity) * log(sample.beside - root.position);
        }
        return deflated_[index].emplace(Deflated{value, wrapped(beside - value) / (sample.beside - sample.point)});
    }

    void judge(Step step) {
        const Complex a = samples_[step.from].point;
        const Complex b = samples_[step.to].point;
        const Complex h = b - a;
        const Deflated from = deflated(step.from);
        const Deflated to = deflated(step.to);
        const Complex bend = h * (to.slope - from.slope);
        const Complex predicted = h * (from.slope + to.slope) / 2.0;
        const Complex mismatch = wrapped(to.value - from.value - predicted);
        if (std::abs(bend) <= largest_bend && std::abs(mismatch) <= largest_mismatch) {
            const Complex change = predicted + mismatch;
            turn_ += change.imag();
            moment_ += (a + b) / 2.0 * change + h * bend / 12.0;  // the integral of z g', for a cubic g
        } else if (!is_finite(bend + mismatch)) {
            obstacle_ = is_finite(from.value + from.slope) ? b : a;
        } else if (std::abs(h) < shortest_step(a) || is_exhausted()) {
            obstacle_ = (a + b) / 2.0;
        } else {
            rejected_.push_back(step);
        }
    }

    void renew_if_coarse(Index index, Complex towards) {
        const Sample& sample = samples_[index];
        if (std::abs(sample.beside - sample.point) > 0.02 * std::abs(towards - sample.point)) aim(index, towards);
    }

    double shortest_step(Complex z) const {
        return std::max(std::min(1e-9 * local_scale(z, counter_.window_), 1e-3 * size_), 1e-13 * std::abs(z));
    }

    /// Noise in the determinant would have every step divided for ever.
    bool is_exhausted() const { return samples_.size() > 4000 + 200 * known_.size(); }

    WindingCounter& counter_;
    std::vector<Sample>& samples_;
    std::span<const RefinedRoot> known_;
    double size_;
    std::vector<Step> steps_;  ///< not yet judged
    std::vector<Step> rejected_;
    std::vector<Index> new_points_;
    std::vector<Index> new_differences_;
    std::vector<std::optional<Deflated>> deflated_;
    double turn_ = 0;
    Complex moment_;
    std::optional<Complex> obstacle_;
};

Winding WindingCounter::count(const Rectangle& cell, std::span<const RefinedRoot> known) {
    return Circuit(*this, cell, known).walk();
}

}  // namespace gemsem::rootfinding
