#include "report/drawing/canvas.hpp"

#include <cairo-pdf.h>

#include <algorithm>
#include <memory>
#include <stdexcept>

namespace gemsem::report {
namespace {

using Surface = std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)>;

Surface owned(cairo_surface_t* surface) {
    return {surface, cairo_surface_destroy};
}

void check(cairo_status_t status) {
    if (status != CAIRO_STATUS_SUCCESS) {
        throw std::runtime_error(std::string("cannot draw a figure: ") + cairo_status_to_string(status));
    }
}

cairo_status_t append(void* bytes, const unsigned char* data, unsigned int size) noexcept try {
    static_cast<std::string*>(bytes)->append(reinterpret_cast<const char*>(data), size);
    return CAIRO_STATUS_SUCCESS;
} catch (const std::exception&) {
    return CAIRO_STATUS_NO_MEMORY;
}

}  // namespace

struct Canvas::Context {
    std::unique_ptr<cairo_t, decltype(&cairo_destroy)> cairo;

    explicit Context(const Surface& surface) : cairo(cairo_create(surface.get()), cairo_destroy) {
        // Without hinting, a text has the same width at every resolution.
        cairo_font_options_t* options = cairo_font_options_create();
        cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
        cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
        cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
        cairo_set_font_options(*this, options);
        cairo_font_options_destroy(options);
        cairo_set_miter_limit(*this, 4);
        cairo_set_fill_rule(*this, CAIRO_FILL_RULE_EVEN_ODD);
    }

    operator cairo_t*() const { return cairo.get(); }

    void use(Colour colour) const {
        cairo_set_source_rgb(*this, colour.red / 255.0, colour.green / 255.0, colour.blue / 255.0);
    }

    void trace(const Path& path) const {
        cairo_new_sub_path(*this);
        for (const Point point : path) cairo_line_to(*this, point.x, point.y);
    }

    void stroke(const Pen& pen) const {
        const double dashes[] = {3.5, 2};
        use(pen.colour);
        cairo_set_line_width(*this, pen.width);
        cairo_set_line_cap(*this, pen.dashed || pen.sharp ? CAIRO_LINE_CAP_BUTT : CAIRO_LINE_CAP_ROUND);
        cairo_set_line_join(*this, pen.sharp ? CAIRO_LINE_JOIN_MITER : CAIRO_LINE_JOIN_ROUND);
        cairo_set_dash(*this, dashes, pen.dashed ? 2 : 0, 0);
        cairo_stroke(*this);
    }

    /// Selects the font, and returns the text's width in it.
    double prepare(const std::string& text, const TextStyle& style) const {
        cairo_select_font_face(*this, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL,
                               style.bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
        cairo_set_font_size(*this, style.size);
        cairo_text_extents_t extents{};
        cairo_text_extents(*this, text.c_str(), &extents);
        return extents.x_advance;
    }

    void paint(const Figure& figure, double scale) {
        cairo_scale(*this, scale, scale);
        use(white);
        cairo_paint(*this);
        Canvas canvas(*this);
        figure.draw(canvas);
        check(cairo_status(*this));
    }
};

Path placed(const Box& box, const std::vector<Point>& fractions) {
    Path path;
    for (const Point point : fractions) path.push_back(box.at(point.x, point.y));
    return path;
}

void Canvas::stroke(const Path& path, const Pen& pen) {
    context_->trace(path);
    if (path.size() > 2 && path.front() == path.back()) cairo_close_path(*context_);
    context_->stroke(pen);
}

void Canvas::fill(std::span<const Path> paths, Colour colour) {
    for (const Path& path : paths) context_->trace(path);
    context_->use(colour);
    cairo_fill(*context_);
}

void Canvas::disc(Point centre, double radius, Colour colour) {
    cairo_arc(*context_, centre.x, centre.y, radius, 0, 2 * pi);
    context_->use(colour);
    cairo_fill(*context_);
}

void Canvas::circle(Point centre, double radius, const Pen& pen) {
    cairo_arc(*context_, centre.x, centre.y, radius, 0, 2 * pi);
    context_->stroke(pen);
}

void Canvas::text(Point position, const std::string& text, const TextStyle& style) {
    const Context& cairo = *context_;
    cairo_save(cairo);
    cairo_translate(cairo, position.x, position.y);
    if (style.upward) cairo_rotate(cairo, -pi / 2);
    cairo_move_to(cairo, -style.anchor * cairo.prepare(text, style), 0.36 * style.size);
    cairo.use(style.colour);
    cairo_show_text(cairo, text.c_str());
    cairo_new_path(cairo);
    cairo_restore(cairo);
}

void Canvas::image(const Box& box, const FieldImage& field) {
    const Surface surface = owned(cairo_image_surface_create(CAIRO_FORMAT_RGB24, field.width, field.height));
    check(cairo_surface_status(surface.get()));
    const std::vector<Colour>& colours = field_colours(field.map);
    auto* pixel = reinterpret_cast<std::uint32_t*>(cairo_image_surface_get_data(surface.get()));
    for (const std::uint8_t level : field.pixels) *pixel++ = packed(colours[level]);
    cairo_surface_mark_dirty(surface.get());

    const Context& cairo = *context_;
    cairo_save(cairo);
    cairo_translate(cairo, box.left, box.top);
    cairo_scale(cairo, box.width / field.width, box.height / field.height);
    cairo_set_source_surface(cairo, surface.get(), 0, 0);
    cairo_pattern_set_extend(cairo_get_source(cairo), CAIRO_EXTEND_PAD);
    cairo_rectangle(cairo, 0, 0, field.width, field.height);
    cairo_fill(cairo);
    cairo_restore(cairo);
}

void Canvas::mask(const Box& box, const Mask& mask, Colour colour) {
    const Surface surface = owned(cairo_image_surface_create(CAIRO_FORMAT_A8, mask.width, mask.height));
    check(cairo_surface_status(surface.get()));
    const Index stride = cairo_image_surface_get_stride(surface.get());
    for (Index row = 0; row < mask.height; ++row) {
        std::copy_n(&mask.pixels[row * mask.width], mask.width,
                    cairo_image_surface_get_data(surface.get()) + row * stride);
    }
    cairo_surface_mark_dirty(surface.get());

    const Context& cairo = *context_;
    cairo_save(cairo);
    cairo_translate(cairo, box.left, box.top);
    cairo_scale(cairo, box.width / mask.width, box.height / mask.height);
    cairo.use(colour);
    cairo_mask_surface(cairo, surface.get(), 0, 0);
    cairo_restore(cairo);
}

void Canvas::clipped(const Box& box, const std::function<void()>& draw) {
    cairo_save(*context_);
    cairo_rectangle(*context_, box.left, box.top, box.width, box.height);
    cairo_clip(*context_);
    draw();
    cairo_restore(*context_);
}

double text_width(const std::string& text, double size) {
    return Canvas::Context(owned(cairo_image_surface_create(CAIRO_FORMAT_A8, 1, 1))).prepare(text, {.size = size});
}

Picture render(const Figure& figure, double dots_per_inch) {
    const double scale = dots_per_inch / 72;
    Picture picture{static_cast<int>(std::lround(figure.width * scale)),
                    static_cast<int>(std::lround(figure.height * scale))};
    picture.pixels.resize(static_cast<std::size_t>(picture.width) * picture.height);
    const Surface surface = owned(
        cairo_image_surface_create_for_data(reinterpret_cast<unsigned char*>(picture.pixels.data()), CAIRO_FORMAT_RGB24,
                                            picture.width, picture.height, 4 * picture.width));
    Canvas::Context(surface).paint(figure, scale);
    cairo_surface_finish(surface.get());
    return picture;
}

Mask render_mask(const Figure& figure) {
    Mask mask{static_cast<int>(std::lround(figure.width)), static_cast<int>(std::lround(figure.height))};
    const Surface surface = owned(cairo_image_surface_create(CAIRO_FORMAT_A8, mask.width, mask.height));
    Canvas::Context context(surface);
    Canvas canvas(context);
    figure.draw(canvas);
    check(cairo_status(context));
    cairo_surface_flush(surface.get());
    const Index stride = cairo_image_surface_get_stride(surface.get());
    for (Index row = 0; row < mask.height; ++row) {
        const unsigned char* first = cairo_image_surface_get_data(surface.get()) + row * stride;
        mask.pixels.insert(mask.pixels.end(), first, first + mask.width);
    }
    return mask;
}

std::string render_pdf(const Figure& figure) {
    std::string bytes;
    const Surface surface =
        owned(cairo_pdf_surface_create_for_stream(append, &bytes, std::ceil(figure.width), std::ceil(figure.height)));
    Canvas::Context(surface).paint(figure, 1);
    cairo_surface_finish(surface.get());
    check(cairo_surface_status(surface.get()));
    return bytes;
}

}  // namespace gemsem::report
