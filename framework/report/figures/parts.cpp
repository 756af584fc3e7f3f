#include "report/figures/parts.hpp"

#include <algorithm>
#include <array>

namespace gemsem::report {
namespace {

constexpr double sample_width = 16;  // of a line in the legend
constexpr double entry_gap = 12;

double tick_length(const Tick& tick) {
    return tick.text.empty() ? 1.3 : 2.6;
}

bool overlap(const Box& a, const Box& b) {
    return a.left < b.right() && b.left < a.right() && a.top < b.bottom() && b.top < a.bottom();
}

}  // namespace

double left_axis_width(const Ticks& ticks) {
    return ticks.text_width() * font_size + line_height + 8;
}

void draw_bottom_axis(Canvas& canvas, const Box& box, const Ticks& ticks, Lettering lettering) {
    for (const Tick& tick : ticks.marks) {
        const Point foot = box.at(tick.fraction, 0);
        canvas.stroke({foot, foot + Point{0, tick_length(tick)}}, {.width = 0.5});
        if (lettering != Lettering::none) canvas.text(foot + Point{0, 9}, tick.text, {.anchor = 0.5});
    }
    if (lettering == Lettering::all) canvas.text(box.at(0.5, 0) + Point{0, 20.5}, ticks.label, {.anchor = 0.5});
}

void draw_left_axis(Canvas& canvas, const Box& box, const Ticks& ticks, double width, Lettering lettering) {
    for (const Tick& tick : ticks.marks) {
        const Point foot = box.at(0, tick.fraction);
        canvas.stroke({foot, foot - Point{tick_length(tick), 0}}, {.width = 0.5});
        if (lettering != Lettering::none) canvas.text(foot - Point{4.5, 0}, tick.text, {.anchor = 1});
    }
    if (lettering == Lettering::all) {
        canvas.text(box.at(0, 0.5) - Point{width - line_height / 2, 0}, ticks.label, {.anchor = 0.5, .upward = true});
    }
}

void draw_title(Canvas& canvas, const Box& box, const std::string& title, Index line) {
    if (title.empty()) return;
    const double size = font_size * std::min(1.0, box.width / text_width(title));
    canvas.text({box.left, box.top - 7 - line * line_height}, title, {.size = size});
}

void draw_shape(Canvas& canvas, const Box& box, const Shape& shape, const Series& series) {
    const Colour colour = line_colour(series.colour);
    canvas.clipped(box, [&] {
        for (const Path& line : shape.lines) {
            canvas.stroke(placed(box, line), {colour, 1, series.style == Style::dashed});
        }
    });
    for (const Point centre : placed(box, shape.markers)) {
        if (series.style == Style::rings || series.style == Style::dashed)
            canvas.circle(centre, 2.4, {colour, 0.9});
        else
            canvas.disc(centre, series.style == Style::dots ? 2.1 : 1.5, colour);
    }
}

void draw_bodies(Canvas& canvas, const Box& box, const SceneShapes& shapes) {
    std::vector<Path> solids;
    for (const Path& boundary : shapes.solids) solids.push_back(placed(box, boundary));
    // Many small bodies would drown in their outlines.
    const double size = std::max(box.width, box.height);
    const double width = shapes.walls.size() > 16 ? size / 400 : std::clamp(size / 130, 0.8, 1.3);
    canvas.clipped(box, [&] {
        if (!shapes.crowd.pixels.empty()) canvas.mask(box, shapes.crowd, crowd_grey);
        canvas.fill(solids, solid_grey);
        for (const Path& wall : shapes.walls) canvas.stroke(placed(box, wall), {.width = width, .sharp = true});
    });
}

Legend::Legend(const Chart& chart, double width) {
    for (const auto& [label, series] : legend_entries(chart)) {
        const double needed = sample_width + 4 + text_width(label) + entry_gap;
        if (line_widths_.empty() || line_widths_.back() + needed > width + entry_gap) line_widths_.push_back(0);
        entries_.push_back({label, std::nullopt, std::ssize(line_widths_) - 1, line_widths_.back()});
        if (series != nullptr) entries_.back().series = Series{.style = series->style, .colour = series->colour};
        line_widths_.back() += needed;
    }
}

void Legend::draw(Canvas& canvas, Point top_centre) const {
    for (const Entry& entry : entries_) {
        const Box sample{top_centre.x - (line_widths_[entry.line] - entry_gap) / 2 + entry.offset,
                         top_centre.y + entry.line * line_height, sample_width, font_size};
        if (!entry.series)
            canvas.stroke({sample.at(0.75, 0), sample.at(0.75, 1)}, {resonance_pen.colour, 0.8});
        else if (entry.series->style == Style::dots || entry.series->style == Style::rings)
            draw_shape(canvas, sample, {.markers = {{0.75, 0.5}}}, *entry.series);
        else
            draw_shape(canvas, sample, {.lines = {{{0, 0.5}, {1, 0.5}}}}, *entry.series);
        canvas.text(sample.at(1, 0.5) + Point{4, 0}, entry.label);
    }
}

void Labeller::avoid(const Path& line) {
    constexpr double step = 3;  // less than a label's height
    if (line.empty()) return;
    Point place = line.front();
    for (const Point next : line) {
        while (length(next - place) > step) {
            place = place + step / length(next - place) * (next - place);
            taken_.push_back({place.x, place.y});
        }
    }
}

bool Labeller::label_on(Canvas& canvas, Point centre, const std::string& text, Colour colour, double size) {
    const double width = estimated_width(text) * size;
    const Box place{centre.x - width / 2, centre.y - size / 2, width, size};
    const bool inside = box_.left < place.left && place.right() < box_.right() && box_.top < place.top &&
                        place.bottom() < box_.bottom();
    if (!inside || std::ranges::any_of(taken_, [&](const Box& other) { return overlap(place, other); })) return false;
    taken_.push_back(place);
    if (on_white_) canvas.fill(std::array{place.outline()}, white);
    canvas.text(centre, text, {.anchor = 0.5, .size = size, .colour = colour});
    return true;
}

void Labeller::label(Canvas& canvas, Point point, const std::string& text, Colour colour) {
    constexpr double size = label_size;
    const double width = estimated_width(text) * size;
    for (const Point corner :
         {Point{3, -size / 2}, Point{-3 - width, -size / 2}, Point{-width / 2, -3 - size}, Point{-width / 2, 3},
          Point{2, -2 - size}, Point{2, 2}, Point{-2 - width, -2 - size}, Point{-2 - width, 2}}) {
        if (label_on(canvas, point + corner + Point{width / 2, size / 2}, text, colour)) return;
    }
}

}  // namespace gemsem::report
