// What several kinds of figure are made of.
#pragma once

#include "report/content/chart.hpp"
#include "report/content/scene.hpp"
#include "report/drawing/canvas.hpp"

namespace gemsem::report {

inline constexpr double line_height = 11;
/// Between a figure's content and its edge.
inline constexpr double padding = 4;
/// What the ticks, their texts and the label of a horizontal axis take.
inline constexpr double bottom_axis_height = 27;

/// The same for a vertical axis.
double left_axis_width(const Ticks& ticks);

enum class Lettering { none, numbers, all };

void draw_bottom_axis(Canvas& canvas, const Box& box, const Ticks& ticks, Lettering lettering = Lettering::all);
/// `width` keeps the labels of several axes in line.
void draw_left_axis(Canvas& canvas, const Box& box, const Ticks& ticks, double width,
                    Lettering lettering = Lettering::all);

/// Above the box, and smaller if it would be wider. `line` counts upwards from 0.
void draw_title(Canvas& canvas, const Box& box, const std::string& title, Index line = 0);

void draw_shape(Canvas& canvas, const Box& box, const Shape& shape, const Series& series);

/// Solids and walls. Penetrable bodies stay clear, for they have a field.
void draw_bodies(Canvas& canvas, const Box& box, const SceneShapes& shapes);

/// A key to a chart's series in centred lines.
class Legend {
public:
    Legend(const Chart& chart, double width);

    double height() const { return line_height * static_cast<double>(line_widths_.size()); }
    void draw(Canvas& canvas, Point top_centre) const;

private:
    struct Entry {
        std::string label;
        std::optional<Series> series;  ///< none for the marks of resonances
        Index line = 0;
        double offset = 0;
    };

    std::vector<Entry> entries_;
    std::vector<double> line_widths_;
};

inline constexpr Pen resonance_pen{guide_grey, 0.4};

inline constexpr double label_size = 7;

/// Writes short labels beside points, and leaves out those that would cover another or leave the box.
class Labeller {
public:
    /// With `on_white`, each label covers what lies under it.
    explicit Labeller(const Box& box, bool on_white = false) : box_(box), on_white_(on_white) {}

    /// Keeps labels off a marker, or off a line.
    void avoid(Point marker) { taken_.push_back({marker.x - 2, marker.y - 2, 4, 4}); }
    void avoid(const Path& line);
    void label(Canvas& canvas, Point point, const std::string& text, Colour colour);
    /// Not beside the point but on it. False if there is no room.
    bool label_on(Canvas& canvas, Point centre, const std::string& text, Colour colour, double size = label_size);

private:
    Box box_;
    bool on_white_;
    std::vector<Box> taken_;
};

}  // namespace gemsem::report
