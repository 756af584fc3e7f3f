// A chain as the host sees it: a contour in the body's own units, and its corners.
#pragma once

#include "chain.hpp"
#include "gemsem/corners.hpp"

namespace gemsem::outline {

/// Each piece takes a share of the parameter that follows its length. An open chain goes there and back.
class ChainContour final : public Contour {
public:
    /// The chain must outlive it.
    explicit ChainContour(const Chain& chain);

    Point point(double s) const override;
    Point velocity(double s) const override;
    Interval wall() const override { return {0, starts_.back()}; }
    std::span<const Corner> corners() const { return corners_; }

private:
    struct Place {
        const Segment* segment = nullptr;
        double x = 0;
        double rate = 0;  ///< dx / ds
    };

    Place place(double s) const;
    bool is_corner(Index joint) const;

    const Chain& chain_;
    std::vector<double> starts_;  ///< of each segment, and the end of the last
    std::vector<Corner> corners_;
};

}  // namespace gemsem::outline
