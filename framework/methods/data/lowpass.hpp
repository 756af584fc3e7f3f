// The filter of `gem.lowpass_frequency`: 2^-(f / F)^8. It is an entire function, so it holds off the real axis too.
#pragma once

#include <limits>

#include "model/case.hpp"

namespace gemsem {

/// Without a frequency it passes everything.
class Lowpass {
public:
    explicit Lowpass(const Case& problem) {
        if (problem.gem && problem.gem->lowpass_frequency) corner_ = 2 * pi * *problem.gem->lowpass_frequency;
    }

    bool is_active() const { return std::isfinite(corner_); }

    Complex operator()(Complex omega) const {
        if (!is_active()) return 1;
        const Complex square = (omega / corner_) * (omega / corner_);
        const Complex fourth = square * square;
        return std::exp(-std::numbers::ln2 * fourth * fourth);
    }

    /// Above this angular frequency it passes less than `share`.
    double cutoff(double share) const { return corner_ * std::pow(-std::log2(share), 1.0 / 8); }

    /// How far its kernel reaches in time, to each side, before it is below `share`. By the method of steepest descent
    /// the kernel falls like exp(-0.152 (corner t)^(8/7)).
    double reach(double share) const { return std::pow(-std::log(share) / 0.152, 7.0 / 8) / corner_; }

private:
    double corner_ = std::numeric_limits<double>::infinity();
};

}  // namespace gemsem
