// The runs of a sweep: every combination of its axes' values, with the last axis varying fastest.
#pragma once

#include "case/case_file.hpp"

namespace gemsem {

class ParameterSweep {
public:
    /// Without axes there is one run.
    explicit ParameterSweep(std::vector<SweepAxis> axes);

    Index size() const { return size_; }
    Index axes() const { return std::ssize(axes_); }
    std::vector<std::string> names() const;
    std::vector<ParameterValue> values(Index run) const;

    /// The difference between the numbers of two runs that are neighbours along the axis.
    Index stride(Index axis) const { return strides_[axis]; }
    Index position(Index run, Index axis) const { return run / strides_[axis] % std::ssize(axes_[axis].values); }
    double value(Index run, Index axis) const { return axes_[axis].values[position(run, axis)]; }
    /// The axes along which the run has an earlier neighbour, the fastest first.
    std::vector<Index> axes_behind(Index run) const;

    /// "gap=0.5_radius=2": short, and safe as a file's name.
    std::string label(Index run) const;
    /// Differs between any two runs, even where a value is repeated, and does not change when values are added.
    std::string identity(Index run) const;

private:
    std::vector<SweepAxis> axes_;
    std::vector<Index> strides_;
    Index size_ = 1;
};

}  // namespace gemsem
