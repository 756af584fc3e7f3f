// The three-term recurrence C_(n-1) + C_(n+1) = (2n / x) C_n, with one argument in each vector lane.
#include <algorithm>
#include <array>

#include "gemsem/kernels.hpp"
#include "vectors.hpp"

namespace gemsem::kernels {
namespace {

/// Subnormal numbers would slow every later sum.
template <class Vector>
Vector flushed(Vector value) {
    return (value > 0 ? value : -value) > 1e-200 ? value : Vector{};
}

/// Some rows of the table, whose running values stay in registers. Its `Height` vectors hide each other's latency.
template <class Vector, int Height>
class Strip {
public:
    static constexpr Index rows = Height * lanes<Vector>;

    Strip(std::span<const double> x, std::span<const double> steps, RealView table)
        : largest_(std::ranges::max(x)), steps_(steps), table_(table) {
        for (int i = 0; i < Height; ++i) {
            const auto argument = load<Vector>(&x[i * lanes<Vector>]);
            twice_inverse_[i] = 2 / (argument < 1e-150 ? Vector{} + 1e-150 : argument);
        }
    }

    void downwards() const {
        const Column j1 = column(1);
        const double margin = std::cbrt(largest_);
        const Index start = std::max(table_.columns + 8, static_cast<Index>(largest_ + 8 * margin + 8)) +
                            static_cast<Index>(4 * margin);
        Column ratio{};  // J_n / J_(n-1)
        for (Index n = start; n >= 1; --n) {
            // The small term keeps the ratio finite at an exact zero of J_(n-1).
            for (int i = 0; i < Height; ++i) {
                ratio[i] = 1 / (static_cast<double>(n) * twice_inverse_[i] - ratio[i] + 1e-150);
            }
            if (n < table_.columns) set_column(n, ratio);
        }
        // Fitting to both J_0 and J_1 is accurate also at a zero of either.
        Column now = column(0);
        for (int i = 0; i < Height; ++i) now[i] = steps_[0] * (now[i] + ratio[i] * j1[i]) / (1 + ratio[i] * ratio[i]);
        set_column(0, now);
        for (Index n = 1; n < table_.columns; ++n) {
            ratio = column(n);
            for (int i = 0; i < Height; ++i) now[i] = flushed(ratio[i] * steps_[n] * now[i]);
            set_column(n, now);
        }
    }

    void upwards() const {
        Column before = column(0);
        Column now = column(1);
        for (int i = 0; i < Height; ++i) {
            before[i] /= steps_[0];
            now[i] /= steps_[0] * steps_[1];
        }
        set_column(0, before);
        set_column(1, now);
        for (Index n = 1; n + 1 < table_.columns; ++n) {
            const double near = static_cast<double>(n) / steps_[n + 1];
            const double far = 1 / (steps_[n] * steps_[n + 1]);
            for (int i = 0; i < Height; ++i) {
                const Vector next = flushed(near * twice_inverse_[i] * now[i] - far * before[i]);
                before[i] = now[i];
                now[i] = next;
            }
            set_column(n + 1, now);
        }
    }

private:
    using Column = std::array<Vector, Height>;

    Column column(Index n) const {
        Column values;
        for (int i = 0; i < Height; ++i) values[i] = load<Vector>(&table_(i * lanes<Vector>, n));
        return values;
    }

    void set_column(Index n, const Column& values) const {
        for (int i = 0; i < Height; ++i) store(values[i], &table_(i * lanes<Vector>, n));
    }

    double largest_;
    std::span<const double> steps_;
    RealView table_;
    Column twice_inverse_;
};

/// Cuts the table into strips of each kind in turn, as many as fit.
template <class Widest, class... Narrower>
void for_each_strip(std::span<const double> x, std::span<const double> steps, RealView table, auto recur) {
    Index row = 0;
    for (; row + Widest::rows <= table.rows; row += Widest::rows) {
        recur(Widest(x.subspan(row, Widest::rows), steps, table.middle_rows(row, Widest::rows)));
    }
    if constexpr (sizeof...(Narrower) > 0) {
        if (row == table.rows) return;
        for_each_strip<Narrower...>(x.subspan(row), steps, table.middle_rows(row, table.rows - row), recur);
    }
}

void in_strips(std::span<const double> x, std::span<const double> steps, RealView table, auto recur) {
    for_each_strip<Strip<WidestVector, 4>, Strip<WidestVector, 2>, Strip<TwoDoubles, 2>, Strip<double, 3>,
                   Strip<TwoDoubles, 1>, Strip<double, 1>>(x, steps, table, recur);
}

}  // namespace

void bessel_downwards(std::span<const double> x, std::span<const double> steps, RealView table) {
    in_strips(x, steps, table, [](const auto& strip) { strip.downwards(); });
}

void bessel_upwards(std::span<const double> x, std::span<const double> steps, RealView table) {
    in_strips(x, steps, table, [](const auto& strip) { strip.upwards(); });
}

}  // namespace gemsem::kernels
