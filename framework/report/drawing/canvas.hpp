// A surface to draw on, measured in points from its top left corner. The only part of the report that knows Cairo.
#pragma once

#include <functional>
#include <string>

#include "report/drawing/colours.hpp"

namespace gemsem::report {

using Path = std::vector<Point>;

struct Box {
    double left = 0;
    double top = 0;
    double width = 0;
    double height = 0;

    double right() const { return left + width; }
    double bottom() const { return top + height; }
    /// From fractions of the sides, counted from the bottom left corner.
    Point at(double across, double up) const { return {left + across * width, bottom() - up * height}; }
    Path outline() const { return {at(0, 0), at(1, 0), at(1, 1), at(0, 1), at(0, 0)}; }
};

/// From fractions of the box's sides.
Path placed(const Box& box, const std::vector<Point>& fractions);

struct Pen {
    Colour colour = ink;
    double width = 0.6;
    bool dashed = false;
    bool sharp = false;  ///< with pointed corners and square ends, as a wall has
};

inline constexpr double font_size = 8;

struct TextStyle {
    double anchor = 0;  ///< the share of the text that comes before its position: 0.5 centres it
    double size = font_size;
    Colour colour = ink;
    bool bold = false;
    bool upward = false;
};

class Canvas {
public:
    struct Context;
    explicit Canvas(Context& context) : context_(&context) {}

    void stroke(const Path& path, const Pen& pen);
    /// By the even-odd rule, so a path inside another is a hole.
    void fill(std::span<const Path> paths, Colour colour);
    void disc(Point centre, double radius, Colour colour);
    void circle(Point centre, double radius, const Pen& pen);
    /// `position` is half-way up the digits.
    void text(Point position, const std::string& text, const TextStyle& style = {});
    void image(const Box& box, const FieldImage& field);
    void mask(const Box& box, const Mask& mask, Colour colour);
    void clipped(const Box& box, const std::function<void()>& draw);

private:
    Context* context_;
};

double text_width(const std::string& text, double size = font_size);

/// Widths that journals print without scaling.
inline constexpr double page_width = 504;
inline constexpr double column_width = 252;

struct Figure {
    double width = 0;
    double height = 0;
    std::function<void(Canvas&)> draw;
};

/// All are concurrent.
Picture render(const Figure& figure, double dots_per_inch);
std::string render_pdf(const Figure& figure);
/// What the figure covers, at one pixel to a point.
Mask render_mask(const Figure& figure);

}  // namespace gemsem::report
