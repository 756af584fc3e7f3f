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
    for (Index i = 0; i < count; ++i)
        if (!std::isfinite(values[i])) holes.push_back(i);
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
        result.push_back({{clamped(i - 1), clamped(i), clamped(i + 1), clamped(i + 2)},
                          {-t * u * u / 2, 1 + t * t * (1.5 * t - 2.5), 1 + u * u * (1.5 * u - 2.5), -u * t * t / 2}});
    }
    return result;
}

double Sampler::peak(std::span<const double> values, const Rectangle& region, const Rectangle& except) const {
    double largest = 0;
    for (std::size_t j = 0; j < y_.size(); ++j) {
        for (std::size_t i = 0; i < x_.size(); ++i) {
            const Point point{x_[i], y_[j]};
            const double size = std::abs(values[j * x_.size() + i]);
            if (size > largest && std::isfinite(size) && region.contains(point) && !except.contains(point))
                largest = size;
        }
    }
    return largest;
}

FieldImage Sampler::image(std::vector<double> values, double scale) const {
    const Index width = std::ssize(x_);
    close_holes(values, width);
    FieldImage result{static_cast<int>(columns_.size()), static_cast<int>(rows_.size())};
    result.pixels.reserve(columns_.size() * rows_.size());
    std::vector<double> line(width);
    for (const Stencil& row : rows_) {
        std::ranges::fill(line, 0);
        for (int k = 0; k < 4; ++k)
            for (Index i = 0; i < width; ++i) line[i] += row.weights[k] * values[row.nodes[k] * width + i];
        for (const Stencil& column : columns_) {
            double value = 0;
            for (int k = 0; k < 4; ++k) value += column.weights[k] * line[column.nodes[k]];
            const double level = zero_level * (1 + std::max(-1.0, std::min(1.0, value / scale)));
            result.pixels.push_back(static_cast<std::uint8_t>(level + 0.5));  // NOLINT(bugprone-incorrect-roundings)
        }
    }
    return result;
}

}  // namespace gemsem::report
