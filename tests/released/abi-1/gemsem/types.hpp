// The plain values that may cross between the host and a plugin.
#pragma once

#include <cmath>
#include <complex>
#include <cstddef>
#include <numbers>
#include <span>
#include <type_traits>

namespace gemsem {

using Complex = std::complex<double>;
using Index = std::ptrdiff_t;
using std::numbers::pi;
inline constexpr Complex imaginary_unit{0, 1};

struct Point {
    double x = 0;
    double y = 0;

    friend constexpr bool operator==(Point, Point) = default;
    friend constexpr Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
    friend constexpr Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
    friend constexpr Point operator*(double s, Point a) { return {s * a.x, s * a.y}; }
};

constexpr double dot(Point a, Point b) {
    return a.x * b.x + a.y * b.y;
}
inline double length(Point a) {
    return std::sqrt(dot(a, a));
}
inline double angle(Point a) {
    return std::atan2(a.y, a.x);
}
inline Point polar_point(double radius, double theta) {
    return {radius * std::cos(theta), radius * std::sin(theta)};
}
inline Point rotated(Point a, double theta) {
    if (theta == 0) return a;
    const Point turn = polar_point(1, theta);
    return {turn.x * a.x - turn.y * a.y, turn.y * a.x + turn.x * a.y};
}

struct Interval {
    double low = 0;
    double high = 0;

    constexpr double width() const { return high - low; }
    constexpr double middle() const { return (low + high) / 2; }
    constexpr bool contains(double value) const { return low <= value && value <= high; }
};

/// In the complex plane, x is the real part and y the imaginary part.
struct Rectangle {
    Interval x;
    Interval y;

    constexpr Point centre() const { return {x.middle(), y.middle()}; }
    constexpr bool contains(Point p) const { return x.contains(p.x) && y.contains(p.y); }
    constexpr bool contains(Complex z) const { return x.contains(z.real()) && y.contains(z.imag()); }
};

/// A column-major matrix in someone else's memory.
template <class T>
struct MatrixView {
    T* data = nullptr;
    Index rows = 0;
    Index columns = 0;
    Index stride = 0;  ///< from one column to the next

    constexpr T& operator()(Index row, Index column) const { return data[row + column * stride]; }
    constexpr std::span<T> column(Index j) const { return {data + j * stride, static_cast<std::size_t>(rows)}; }
    constexpr MatrixView block(Index row, Index column, Index height, Index width) const {
        return {data + row + column * stride, height, width, stride};
    }
    constexpr MatrixView middle_rows(Index row, Index height) const { return block(row, 0, height, columns); }
    constexpr MatrixView middle_columns(Index column, Index width) const { return block(0, column, rows, width); }
    constexpr operator MatrixView<const T>() const { return {data, rows, columns, stride}; }
};

using ComplexView = MatrixView<Complex>;
using ConstComplexView = MatrixView<const Complex>;
using RealView = MatrixView<double>;
using ConstRealView = MatrixView<const double>;

/// A vector or a span, seen as a matrix of one column.
template <class Range>
constexpr auto as_column(Range&& values) {
    using Value = std::remove_pointer_t<decltype(values.data())>;
    return MatrixView<Value>{values.data(), std::ssize(values), 1, std::ssize(values)};
}

}  // namespace gemsem
