// Times single steps of a run, so that a forecast rests on the real bodies and the real machine.
//
// A forecast adds up modelled and measured times. Both are in the seconds of the reference core, a 2 GHz Xeon on which
// the model's rates were measured, and the sum is converted to this machine's at the end.
#pragma once

#include <functional>

namespace gemsem {

/// The time that this machine takes for a second of the reference core. The first call measures it, in milliseconds.
double machine_slowness();

class Rehearsal {
public:
    /// The processor time that all steps together may take. With none, every step keeps its foreseen time.
    explicit Rehearsal(double seconds) : seconds_left_(seconds) {}

    /// The time of a step on one thread. A step is left out if it is foreseen not to fit in its share of the time that
    /// is left, and is stopped if it turns out not to. A short one is repeated.
    double time(double foreseen, const std::function<void()>& step, double share = 1);

    /// In the seconds of the reference core.
    double seconds_left() const { return seconds_left_ > 0 ? seconds_left_ / machine_slowness() : 0; }

private:
    double seconds_left_;
};

}  // namespace gemsem
