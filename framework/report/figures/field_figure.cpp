#include <algorithm>
#include <numeric>

#include "report/drawing/numbers.hpp"
#include "report/figures/figures.hpp"
#include "report/figures/parts.hpp"

namespace gemsem::report {
namespace {

constexpr double largest_panel = 215;
constexpr double narrowest_column = 78;  // that holds a title and a colour bar

constexpr double row_gap = 11;

/// Panels of one scale, above one another.
struct Column {
    std::vector<std::string> titles;
    std::span<const Panel> panels;
};

/// Its ends are pointed, since values beyond them are drawn in their colours.
void draw_colour_bar(Canvas& canvas, const Box& room, const Panel& panel, const Quantity& quantity, bool named) {
    const ScaledUnit unit = scaled_unit(quantity.unit, panel.scale);
    const auto text = [&](double share) {
        return number((panel.middle + share * panel.scale) / std::pow(10.0, unit.exponent));
    };
    const double width = std::min(room.width - std::max(16.0, font_size * estimated_width(text(1))), 130.0);
    const Box bar{room.left + (room.width - width) / 2, room.top, width, 5};

    const std::vector<Colour>& colours = field_colours(panel.image.map);
    FieldImage levels{2 * zero_level + 1, 1, std::vector<std::uint8_t>(2 * zero_level + 1), panel.image.map};
    std::iota(levels.pixels.begin(), levels.pixels.end(), 0);
    const Path low{bar.at(0, 1), bar.at(0, 0.5) - Point{4, 0}, bar.at(0, 0)};
    const Path high{bar.at(1, 0), bar.at(1, 0.5) + Point{4, 0}, bar.at(1, 1)};
    // The ends reach under the bar, so that no seam shows.
    const Path low_half{bar.at(0.5, 1), low[0], low[1], low[2], bar.at(0.5, 0)};
    const Path high_half{bar.at(0.5, 0), high[0], high[1], high[2], bar.at(0.5, 1)};
    canvas.fill({&low_half, 1}, colours.front());
    canvas.fill({&high_half, 1}, colours.back());
    canvas.image(bar, levels);
    canvas.stroke({low[0], low[1], low[2], high[0], high[1], high[2], low[0]}, {.width = 0.4});

    // A quantity with a unit is named below each bar, for the unit's prefix may differ between them.
    const bool has_unit = !quantity.unit.empty();
    const Ticks ticks{{{0, text(-1)}, {0.5, text(0)}, {1, text(1)}},
                      has_unit ? quantity.label + " (" + unit.symbol + ")" : "×" + unit.symbol};
    draw_bottom_axis(canvas, bar, ticks, unit.symbol.empty() ? Lettering::numbers : Lettering::all);
    if (named && !has_unit) canvas.text(bar.at(0, 0.5) - Point{10, 0}, quantity.label, {.anchor = 1});
}

/// The same for all frames, so that those of an animation have one size.
double colour_bar_height(const FieldSequence& sequence) {
    const auto has_factor = [](const Frame& frame) { return common_exponent(frame.panels.front().scale) != 0; };
    return 22 + (!sequence.quantity.unit.empty() || std::ranges::any_of(sequence.frames, has_factor) ? line_height : 0);
}

bool have_one_scale(const std::vector<Column>& columns) {
    const Panel& first = columns.front().panels.front();
    return std::ranges::all_of(columns, [&](const Column& column) {
        return column.panels.front().scale == first.scale && column.panels.front().middle == first.middle;
    });
}

/// Blocks of columns, below one another. Each column has a colour bar, unless one serves them all.
class Sheet {
public:
    Sheet(const FieldSequence& sequence, std::vector<Column> columns, Index per_block, bool named_rows)
        : sequence_(&sequence),
          columns_(std::move(columns)),
          per_block_(per_block),
          named_rows_(named_rows),
          rows_(std::ssize(columns_.front().panels)),
          title_height_(line_height * static_cast<double>(columns_.front().titles.size()) + 3),
          bar_height_(colour_bar_height(sequence)),
          shares_bar_(have_one_scale(columns_)) {
        // The numbers on the axes and the size of the panels depend on each other; the margins only grow.
        for (int pass = 0; pass < 3; ++pass) fit();
    }

    double width() const { return padding + left_ + per_block_ * (column_width_ + gap_) - gap_ / 2 + padding; }
    double height() const {
        const Index blocks = (std::ssize(columns_) + per_block_ - 1) / per_block_;
        return padding + blocks * block_height() + (shares_bar_ ? bar_height_ : 0);
    }

    void operator()(Canvas& canvas) const {
        for (Index i = 0; i < std::ssize(columns_); ++i) {
            const Index block = i / per_block_;
            draw_column(canvas, columns_[i], i % per_block_, padding + block * block_height() + title_height_);
        }
        if (!shares_bar_) return;
        const Box room{padding + left_, height() - bar_height_ - 2, per_block_ * (column_width_ + gap_) - gap_,
                       bar_height_};
        draw_colour_bar(canvas, room, columns_.front().panels.front(), sequence_->quantity, true);
    }

private:
    double names_width() const { return named_rows_ ? line_height + 2 : 0; }
    double stack_height() const { return rows_ * (panel_height_ + row_gap) - row_gap; }
    double block_height() const {
        return title_height_ + stack_height() + bottom_axis_height + (shares_bar_ ? 0 : bar_height_) + 4;
    }

    void fit() {
        const Rectangle& view = sequence_->view;
        const double aspect = view.y.width() / view.x.width();
        const double room = (page_width - 2 * padding - left_ + gap_ / 2) / per_block_ - gap_;
        panel_width_ = std::min({room, largest_panel / aspect, largest_panel * std::max(1.0, 0.6 / aspect)});
        panel_height_ = panel_width_ * aspect;
        column_width_ = std::max(panel_width_, std::min(room, narrowest_column));
        x_ticks_ = choose_ticks(x_axis(view, sequence_->length_unit), panel_width_ / font_size, Direction::horizontal);
        y_ticks_ = choose_ticks(y_axis(view, sequence_->length_unit), panel_height_ / font_size, Direction::vertical);
        left_ = std::max(left_, names_width() + left_axis_width(y_ticks_));
        gap_ = std::max(gap_, x_ticks_.text_width() * font_size + 1);
    }

    void draw_column(Canvas& canvas, const Column& column, Index place, double top) const {
        const Box whole{padding + left_ + place * (column_width_ + gap_), top, column_width_, stack_height()};
        for (Index line = 0; line < std::ssize(column.titles); ++line) {
            draw_title(canvas, whole, column.titles[line], std::ssize(column.titles) - 1 - line);
        }
        for (Index row = 0; row < rows_; ++row) {
            const Box box{whole.left, top + row * (panel_height_ + row_gap), panel_width_, panel_height_};
            canvas.image(box, column.panels[row].image);
            draw_bodies(canvas, box, sequence_->shapes);
            canvas.stroke(box.outline(), {});
            draw_bottom_axis(canvas, box, x_ticks_, row + 1 == rows_ ? Lettering::all : Lettering::none);
            draw_left_axis(canvas, box, y_ticks_, left_ - names_width(), place == 0 ? Lettering::all : Lettering::none);
            if (place == 0 && named_rows_) {
                canvas.text({padding + line_height / 2, box.at(0, 0.5).y}, sequence_->panel_names[row],
                            {.anchor = 0.5, .bold = true, .upward = true});
            }
        }
        if (shares_bar_) return;
        const Box room{whole.left, whole.bottom() + bottom_axis_height + 2, column_width_, bar_height_};
        draw_colour_bar(canvas, room, column.panels.front(), sequence_->quantity, place == 0);
    }

    const FieldSequence* sequence_;
    std::vector<Column> columns_;
    Index per_block_;
    bool named_rows_;
    Index rows_;
    double title_height_;
    double bar_height_;
    bool shares_bar_;
    double left_ = 0;
    double gap_ = 10;
    double column_width_ = 0;
    double panel_width_ = 0;
    double panel_height_ = 0;
    Ticks x_ticks_;
    Ticks y_ticks_;
};

/// Wide views get fewer columns, and the blocks are filled evenly.
Figure sheet_figure(const FieldSequence& sequence, std::vector<Column> columns, Index most_columns, bool named_rows) {
    const double widening = std::sqrt(std::max(1.0, sequence.view.x.width() / sequence.view.y.width()));
    const Index most = std::max<Index>(1, std::lround(most_columns / widening));
    const Index count = std::ssize(columns);
    const Index blocks = (count + most - 1) / most;
    const Sheet sheet(sequence, std::move(columns), (count + blocks - 1) / blocks, named_rows);
    return {sheet.width(), sheet.height(), sheet};
}

}  // namespace

Figure field_figure(const FieldSequence& sequence, const std::vector<const Frame*>& frames, Index most_columns) {
    std::vector<Column> columns;
    columns.reserve(frames.size());
    for (const Frame* frame : frames) {
        columns.push_back({frame->titles, std::span(frame->panels).first(sequence.shared_panels)});
    }
    const std::string& name = sequence.panel_names.front();
    return sheet_figure(sequence, std::move(columns), most_columns,
                        name != sequence.quantity.label && (sequence.shared_panels > 1 || name != "GEM"));
}

Figure animation_figure(const FieldSequence& sequence, const Frame& frame) {
    std::vector<Column> columns;
    columns.reserve(sequence.shared_panels);
    for (Index i = 0; i < sequence.shared_panels; ++i) {
        columns.push_back({{sequence.panel_names[i] + ", " + frame.titles.front()}, {&frame.panels[i], 1}});
    }
    return sheet_figure(sequence, std::move(columns), 2, false);
}

}  // namespace gemsem::report
