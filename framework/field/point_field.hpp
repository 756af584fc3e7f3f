// One wave at some points: each series is summed at each point that it reaches.
#pragma once

#include "field/sites.hpp"

namespace gemsem {

class PointField {
public:
    PointField(const Cluster& cluster, std::vector<Point> points, Remainders remainders = Remainders::with);

    Index size() const { return sites_.size(); }
    const Sites& sites() const { return sites_; }
    /// The potential at each point; 0 in a solid. Concurrent.
    std::vector<Complex> operator()(const Wave& wave) const;

private:
    Sites sites_;
    Patches patches_;
    std::vector<std::pair<Series, PolarPoints>> series_;
    std::vector<NearPoints> near_;
};

}  // namespace gemsem
