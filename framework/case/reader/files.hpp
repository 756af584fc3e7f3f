// The forms that come from a file which the case names. A mistake is thrown, with the file's name and line.
#pragma once

#include "case/reader/value.hpp"

namespace gemsem {

/// A function from samples, as a SpaceFunction or a TimeFunction holds it.
template <class Samples>
struct Interpolant {
    std::shared_ptr<const Samples> samples;

    template <class Argument>
    void operator()(std::span<const Argument> arguments, std::span<double> values) const {
        (*samples)(arguments, values);
    }
};

std::vector<Point> read_points_file(Json& name, const Key& key, Reading& reading);
/// From a sound object {"file", "variable"}.
SpaceFunction read_field_file(const Value& object, Reading& reading);
/// From a sound object {"file"}.
TimeFunction read_signal_file(const Value& object, Reading& reading);

}  // namespace gemsem
