// From values on a run's grid to the pixels of a picture.
#pragma once

#include <array>
#include <map>

#include "report/drawing/colours.hpp"

namespace gemsem::report {

/// Fields on an even grid of at least 2 x 2 points, x running fastest. Values that are not finite are holes.
class Sampler {
public:
    /// `view` lies within the grid. Its pictures have at most `most_pixels` along the longer side.
    Sampler(std::vector<double> x, std::vector<double> y, const Rectangle& view, int most_pixels);

    /// The field may jump across this line, so no pixel will draw on points beyond it.
    void add_wall(const std::vector<Point>& wall);

    /// Whether pictures have fewer pixels than the grid has cells.
    bool reduces() const { return reduces_; }

    /// The largest modulus at the grid's points in `region`, less those in `except`.
    double peak(std::span<const double> values, const Rectangle& region, std::span<const Rectangle> except) const;

    /// Interpolates cubically, and spreads the levels over [-scale, scale]. The field is continued a little way into
    /// holes, so that no steps show beside the body that is drawn over them.
    FieldImage image(std::vector<double> values, double scale) const;

    /// The same for 20 log10 |real + i imag|, over `range`. The parts are smooth, so they are what is interpolated.
    FieldImage level_image(std::vector<double> real, std::vector<double> imag, Interval range) const;

private:
    /// Of a column or a row of pixels. Places are counted in cells from the grid's first point.
    struct Stencil {
        double place = 0;
        std::array<Index, 4> nodes{};
        std::array<double, 4> weights{};
    };

    static std::vector<Stencil> stencils(const std::vector<double>& nodes, double from, double to, int pixels);
    /// The value at each pixel.
    std::vector<double> interpolated(std::vector<double> values) const;
    void hide_nodes(Point from, Point to);
    double one_sided(std::span<const double> values, const Stencil& column, const Stencil& row, unsigned hidden) const;

    std::vector<double> x_;
    std::vector<double> y_;
    std::vector<Stencil> columns_;
    std::vector<Stencil> rows_;
    std::map<Index, unsigned> hidden_;  ///< by pixel, a bit for each of its 4 x 4 nodes that lies behind a wall
    bool reduces_ = false;
};

}  // namespace gemsem::report
