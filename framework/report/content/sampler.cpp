#include "report/content/sampler.hpp"

#include <algorithm>

namespace gemsem::report {
namespace {

double spacing(const std::vector<double>& nodes) {
    return (nodes.back() - nodes.front()) / static_cast<double>(nodes.size() - 1);
}

/// Each pass gives the holes beside known values the mean of those. Three passes cover the cubic's reach.
void close_holes(std::vector<double>& values, Index width) {
    const Index count = std::ssize(values);
    std::vector<Index> holes;
    for (Index i = 0; i < count; ++i) {
        if (!std::isfinite(values[i])) holes.push_back(i);
    }
    std::vector<double> means;
    for (int pass = 0; pass < 3; ++pass) {
        means.clear();
        for (const Index i : holes) {
            double sum = 0;
            int known = 0;
            for (const Index j : {i % width > 0 ? i - 1 : i, (i + 1) % width > 0 ? i + 1 : i, i - width, i + width}) {
                if (j < 0 || j >= count || !std::isfinite(values[j])) continue;
                sum += values[j];
                ++known;
            }
            means.push_back(known > 0 ? sum / known : NAN);
        }
        for (std::size_t k = 0; k < holes.size(); ++k) values[holes[k]] = means[k];
        std::erase_if(holes, [&](Index i) { return std::isfinite(values[i]); });
    }
    for (const Index i : holes) values[i] = 0;
}

double cross(Point a, Point b) {
    return a.x * b.y - a.y * b.x;
}

/// Whether the wall from `a` to `b` lies between `eye` and `node`, or so near the node that its side is in doubt.
bool hides(Point a, Point b, Point eye, Point node) {
    const double area = cross(b - a, eye - a);
    const double node_area = cross(b - a, node - a);
    if (std::abs(node_area) < 0.05 * length(b - a) && dot(node - a, node - b) < 0.01) return true;
    return area * node_area < 0 && cross(node - eye, a - eye) * cross(node - eye, b - eye) <= 0;
}

std::uint8_t level(double share_of_scale) {
    const double half_up = zero_level * (1 + std::max(-1.0, std::min(1.0, share_of_scale))) + 0.5;
    return static_cast<std::uint8_t>(half_up);
}

}  // namespace

Sampler::Sampler(std::vector<double> x, std::vector<double> y, const Rectangle& view, int most_pixels)
    : x_(std::move(x)), y_(std::move(y)) {
    // Viewers enlarge linearly at best, which shows the cells of a coarse grid.
    constexpr double least_pixels = 200;
    const double longer = std::max(view.x.width(), view.y.width());
    const double cells = std::round(longer / std::min(spacing(x_), spacing(y_)));
    const double pixels = std::min<double>(std::max(cells, least_pixels), most_pixels);
    const auto along = [&](Interval side) { return std::max<int>(2, std::lround(pixels * side.width() / longer)); };
    columns_ = stencils(x_, view.x.low, view.x.high, along(view.x));
    rows_ = stencils(y_, view.y.high, view.y.low, along(view.y));
    reduces_ = pixels < cells;
}

/// Catmull-Rom weights at the centres of the pixels.
std::vector<Sampler::Stencil> Sampler::stencils(const std::vector<double>& nodes, double from, double to, int pixels) {
    const auto clamped = [&](Index i) { return std::clamp<Index>(i, 0, std::ssize(nodes) - 1); };
    std::vector<Stencil> result;
    for (int pixel = 0; pixel < pixels; ++pixel) {
        const double place = (from + (to - from) * (pixel + 0.5) / pixels - nodes.front()) / spacing(nodes);
        const auto i = static_cast<Index>(std::floor(place));
        const double t = place - std::floor(place);
        const double u = 1 - t;
        result.push_back({place,
                          {clamped(i - 1), clamped(i), clamped(i + 1), clamped(i + 2)},
                          {-t * u * u / 2, 1 + t * t * (1.5 * t - 2.5), 1 + u * u * (1.5 * u - 2.5), -u * t * t / 2}});
    }
    return result;
}

void Sampler::add_wall(const std::vector<Point>& wall) {
    const auto in_cells = [&](Point point) {
        return Point{(point.x - x_[0]) / spacing(x_), (point.y - y_[0]) / spacing(y_)};
    };
    if (wall.empty()) return;
    Point from = in_cells(wall.front());
    for (const Point& point : wall) {
        const Point to = in_cells(point);
        if (length(to - from) < 0.3 && &point != &wall.back()) continue;
        hide_nodes(from, to);
        from = to;
    }
}

void Sampler::hide_nodes(Point from, Point to) {
    const auto within_reach = [](const std::vector<Stencil>& stencils, double a, double b) {
        // The places step evenly, so the pixels in reach follow from the first and the last.
        const double reach = std::abs(a - b) / 2 + 2.1;
        const double step = (stencils.back().place - stencils.front().place) / static_cast<double>(stencils.size() - 1);
        const double middle = ((a + b) / 2 - stencils.front().place) / step;
        const auto within = [&](double pixel) {
            return static_cast<Index>(std::clamp(std::ceil(pixel), 0.0, static_cast<double>(stencils.size())));
        };
        return std::pair(within(middle - reach / std::abs(step)), within(middle + reach / std::abs(step)));
    };
    const auto [first_column, end_column] = within_reach(columns_, from.x, to.x);
    const auto [first_row, end_row] = within_reach(rows_, from.y, to.y);
    for (Index j = first_row; j < end_row; ++j) {
        for (Index i = first_column; i < end_column; ++i) {
            for (int k = 0; k < 16; ++k) {
                const Point node{static_cast<double>(columns_[i].nodes[k % 4]),
                                 static_cast<double>(rows_[j].nodes[k / 4])};
                if (hides(from, to, {columns_[i].place, rows_[j].place}, node)) {
                    hidden_[j * std::ssize(columns_) + i] |= 1U << k;
                }
            }
        }
    }
}

/// The cubic, with the hidden nodes' values replaced by a mean of the others that favours the nearest.
double Sampler::one_sided(std::span<const double> values, const Stencil& column, const Stencil& row,
                          unsigned hidden) const {
    double cubic = 0;
    double weight_seen = 0;
    double mean = 0;
    double closeness_seen = 0;
    for (int k = 0; k < 16; ++k) {
        if ((hidden >> k & 1) != 0) continue;
        const double value = values[row.nodes[k / 4] * x_.size() + column.nodes[k % 4]];
        const double weight = column.weights[k % 4] * row.weights[k / 4];
        const Point offset{column.nodes[k % 4] - column.place, row.nodes[k / 4] - row.place};
        const double closeness = std::exp(-2 * dot(offset, offset));
        cubic += weight * value;
        weight_seen += weight;
        mean += closeness * value;
        closeness_seen += closeness;
    }
    return closeness_seen > 0 ? cubic + (1 - weight_seen) * mean / closeness_seen : 0;
}

double Sampler::peak(std::span<const double> values, const Rectangle& region, std::span<const Rectangle> except) const {
    double largest = 0;
    for (std::size_t j = 0; j < y_.size(); ++j) {
        for (std::size_t i = 0; i < x_.size(); ++i) {
            const Point point{x_[i], y_[j]};
            const double size = std::abs(values[j * x_.size() + i]);
            if (size <= largest || !std::isfinite(size) || !region.contains(point)) continue;
            if (std::ranges::none_of(except, [&](const Rectangle& box) { return box.contains(point); })) largest = size;
        }
    }
    return largest;
}

std::vector<double> Sampler::interpolated(std::vector<double> values) const {
    const Index width = std::ssize(x_);
    close_holes(values, width);
    std::vector<double> pixels;
    pixels.reserve(columns_.size() * rows_.size());
    std::vector<double> line(width);
    for (const Stencil& row : rows_) {
        std::ranges::fill(line, 0);
        for (int k = 0; k < 4; ++k) {
            for (Index i = 0; i < width; ++i) line[i] += row.weights[k] * values[row.nodes[k] * width + i];
        }
        for (const Stencil& column : columns_) {
            double value = 0;
            for (int k = 0; k < 4; ++k) value += column.weights[k] * line[column.nodes[k]];
            pixels.push_back(value);
        }
    }
    for (const auto& [pixel, hidden] : hidden_) {
        pixels[pixel] = one_sided(values, columns_[pixel % columns_.size()], rows_[pixel / columns_.size()], hidden);
    }
    return pixels;
}

FieldImage Sampler::image(std::vector<double> values, double scale) const {
    const std::vector<double> pixels = interpolated(std::move(values));
    FieldImage result{static_cast<int>(columns_.size()), static_cast<int>(rows_.size()),
                      std::vector<std::uint8_t>(pixels.size())};
    for (std::size_t i = 0; i < pixels.size(); ++i) result.pixels[i] = level(pixels[i] / scale);
    return result;
}

FieldImage Sampler::level_image(std::vector<double> real, std::vector<double> imag, Interval range) const {
    real = interpolated(std::move(real));
    imag = interpolated(std::move(imag));
    FieldImage result{static_cast<int>(columns_.size()), static_cast<int>(rows_.size()),
                      std::vector<std::uint8_t>(real.size()), ColourMap::sequential};
    for (std::size_t i = 0; i < real.size(); ++i) {
        const double decibels = 10 * std::log10(real[i] * real[i] + imag[i] * imag[i]);
        result.pixels[i] = level((decibels - range.middle()) / (range.width() / 2));
    }
    return result;
}

}  // namespace gemsem::report
