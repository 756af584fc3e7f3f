#include "study/sweep.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace gemsem {

ParameterSweep::ParameterSweep(std::vector<SweepAxis> axes) : axes_(std::move(axes)), strides_(axes_.size()) {
    for (Index axis = std::ssize(axes_) - 1; axis >= 0; --axis) {
        strides_[axis] = size_;
        size_ *= std::ssize(axes_[axis].values);
    }
}

std::vector<std::string> ParameterSweep::names() const {
    std::vector<std::string> all(axes_.size());
    std::ranges::transform(axes_, all.begin(), &SweepAxis::name);
    return all;
}

std::vector<ParameterValue> ParameterSweep::values(Index run) const {
    std::vector<ParameterValue> all(axes_.size());
    for (Index axis = 0; axis < axes(); ++axis) all[axis] = {axes_[axis].name, value(run, axis)};
    return all;
}

std::vector<Index> ParameterSweep::axes_behind(Index run) const {
    std::vector<Index> behind;
    for (Index axis = axes() - 1; axis >= 0; --axis) {
        if (position(run, axis) > 0) behind.push_back(axis);
    }
    return behind;
}

std::string ParameterSweep::label(Index run) const {
    constexpr std::string_view safe = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";
    std::string text;
    for (ParameterValue& parameter : values(run)) {
        std::ranges::replace_if(
            parameter.name, [&](char letter) { return safe.find(letter) == safe.npos; }, '_');
        text += fmt::format("{}{:.32}={:.6g}", text.empty() ? "" : "_", parameter.name, parameter.value);
    }
    return text.substr(0, 200);
}

std::string ParameterSweep::identity(Index run) const {
    std::string text;
    for (Index axis = 0; axis < axes(); ++axis) {
        const auto first = axes_[axis].values.begin();
        const auto repeats = std::count(first, first + position(run, axis), value(run, axis));
        text += fmt::format("{}={} {};", axes_[axis].name, value(run, axis), repeats);
    }
    return text;
}

}  // namespace gemsem
