// The forms that are made of numbers, each of which may be a formula. A mistake is thrown, or noted in `reading`.
#pragma once

#include "case/reader/key.hpp"
#include "case/reader/reading.hpp"

namespace gemsem {

double read_number(const Json& json, const Key& key, const Place& place, Reading& reading);
/// One number, a list or a range.
std::vector<double> read_numbers(Json& json, const Key& key, const Place& place, Reading& reading);
Point read_pair(const Json& json, const Key& key, const Place& place, Reading& reading);
Interval read_interval(const Json& json, const Key& key, const Place& place, Reading& reading);
std::vector<Point> read_points(const Json& json, const Key& key, const Place& place, Reading& reading);
/// The two vectors of a lattice.
std::vector<Point> read_steps(const Json& json, const Key& key, const Place& place, Reading& reading);

bool is_within(double value, const Range& range);
/// With both ends exact. There are `intervals` + 1 values.
std::vector<double> evenly_spaced(Interval span, Index intervals);

}  // namespace gemsem
