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

/// Notes what the reading of files needs to know of the rest of the case: the domain, which a matrix spans.
void prepare_for_files(const Json& root, Reading& reading);

// Each of these takes a sound object of a data file's keys; that of the points may be the file's name alone.

std::vector<Point> read_points_file(const Value& value, const Key& key, Reading& reading);
std::vector<double> read_numbers_file(const Value& object, const Key& key, Reading& reading);
SpaceFunction read_field_file(const Value& object, Reading& reading);
TimeFunction read_signal_file(const Value& object, Reading& reading);

/// Whether the file that this object names has a column with this heading. It notes nothing.
bool has_column(Json object, std::string_view name, Reading reading);

}  // namespace gemsem
