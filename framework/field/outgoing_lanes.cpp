#include "field/outgoing_lanes.hpp"

#include "gemsem/detail/vector_clones.hpp"

namespace gemsem {
namespace {

constexpr Index lane_width = OutgoingLanes::width;
/// For each group of waves: the real and the imaginary parts of h_0 and of h_1.
constexpr Index starting_rows = 4 * lane_width;
constexpr Index lane_points_at_once = 64;
/// Added in each step, so that a fading order never becomes a subnormal number, which is slow.
constexpr double least_function = 1e-150;

/// Adds one group's sums at one point to `parts`, which has two entries for each of its waves.
GEMSEM_VECTOR_CLONES void add_group(std::span<const OutgoingLanes::Order> orders, const double* start, double radius,
                                    Complex direction, std::span<double> parts) {
    using Lanes = OutgoingLanes::Lanes;
    Lanes before_real;
    Lanes before_imag;
    Lanes real;
    Lanes imag;
    Lanes sum_real;
    Lanes sum_imag;
#pragma omp simd
    for (Index l = 0; l < lane_width; ++l) {
        before_real[l] = start[l];
        before_imag[l] = start[lane_width + l];
        real[l] = start[2 * lane_width + l];
        imag[l] = start[3 * lane_width + l];
        sum_real[l] = orders[0].cosine_real[l] * before_real[l] - orders[0].cosine_imag[l] * before_imag[l];
        sum_imag[l] = orders[0].cosine_real[l] * before_imag[l] + orders[0].cosine_imag[l] * before_real[l];
    }
    const double inverse_radius = 1 / radius;
    Complex phase = direction;
    for (const OutgoingLanes::Order& order : orders.subspan(1)) {
        const double cosine = phase.real();
        const double sine = phase.imag();
#pragma omp simd simdlen(8)
        for (Index l = 0; l < lane_width; ++l) {
            const double x = real[l];
            const double y = imag[l];
            const double a = order.cosine_real[l] * cosine + order.sine_real[l] * sine;
            const double b = order.cosine_imag[l] * cosine + order.sine_imag[l] * sine;
            sum_real[l] += a * x - b * y;
            sum_imag[l] += a * y + b * x;
            const double u = inverse_radius * order.rise_real[l];
            const double v = inverse_radius * order.rise_imag[l];
            real[l] = u * x - v * y + (least_function - order.fall[l] * before_real[l]);
            imag[l] = u * y + v * x + (least_function - order.fall[l] * before_imag[l]);
            before_real[l] = x;
            before_imag[l] = y;
        }
        phase *= direction;
    }
    for (Index l = 0; l < std::ssize(parts) / 2; ++l) {
        parts[2 * l] += sum_real[l];
        parts[2 * l + 1] += sum_imag[l];
    }
}

void fill_lane(const Term& term, Index lane, std::span<OutgoingLanes::Order> orders) {
    const Complex twice_inverse = 2.0 / term.radial.wavenumber();
    for (int n = 0; n <= term.order(); ++n) {
        OutgoingLanes::Order& order = orders[n];
        const Complex cosine = term.coefficients[std::max(2 * n - 1, 0)];
        const Complex sine = n > 0 ? term.coefficients[2 * n] : 0;
        const Complex rise = n / term.radial.step(n + 1) * twice_inverse;
        order.cosine_real[lane] = cosine.real();
        order.cosine_imag[lane] = cosine.imag();
        order.sine_real[lane] = sine.real();
        order.sine_imag[lane] = sine.imag();
        order.rise_real[lane] = rise.real();
        order.rise_imag[lane] = rise.imag();
        order.fall[lane] = 1 / (term.radial.step(n) * term.radial.step(n + 1));
    }
}

}  // namespace

bool OutgoingLanes::suit(const Series& series, std::span<const Wave> waves) {
    return series.kind == Series::Kind::outgoing &&
           std::ranges::all_of(waves, [](const Wave& wave) { return wave.k.imag() >= 0; });
}

OutgoingLanes::OutgoingLanes(std::span<const Term> terms) : terms_(terms) {
    for (Index first = 0; first < std::ssize(terms); first += width) {
        const std::span<const Term> some = terms.subspan(first, std::min(width, std::ssize(terms) - first));
        std::vector<Order>& orders =
            groups_.emplace_back(std::ranges::max_element(some, {}, &Term::order)->order() + 1);
        for (Index lane = 0; lane < std::ssize(some); ++lane) fill_lane(some[lane], lane, orders);
    }
}

RealMatrix OutgoingLanes::starting_values(const Panel& panel) const {
    RealMatrix values(starting_rows * std::ssize(groups_), panel_nodes);
    RadialTable table;
    for (Index l = 0; l < std::ssize(terms_); ++l) {
        terms_[l].radial.tabulate(panel.nodes, 0, table);
        for (const Index n : {0, 1}) {
            const Index row = l / width * starting_rows + 2 * n * width + l % width;
            for (Index j = 0; j < panel_nodes; ++j) {
                values(row, j) = table.real(j, n);
                values(row + width, j) = table.imag(j, n);
            }
        }
    }
    return values;
}

void OutgoingLanes::add_parts(const Panel& panel, RealView parts) const {
    const PolarPoints& points = panel.points;
    const RealMatrix at_nodes = starting_values(panel);
    RealMatrix interpolation;
    RealMatrix shares;
    RealMatrix starts;
    for (Index first = 0; first < std::ssize(points.indices); first += lane_points_at_once) {
        const Index count = std::min(lane_points_at_once, std::ssize(points.indices) - first);
        panel.interpolation(first, count, interpolation);
        shares.reset(panel_nodes, count);
        for (Index i = 0; i < count; ++i) {
            for (Index j = 0; j < panel_nodes; ++j) shares(j, i) = interpolation(i, j);
        }
        for (Index g = 0; g < std::ssize(groups_); ++g) {
            starts.reset(starting_rows, count);
            kernels::add_product(at_nodes.view().middle_rows(g * starting_rows, starting_rows), shares, starts);
            const auto orders = std::span(groups_[g]).first(std::min<Index>(std::ssize(groups_[g]), panel.order + 1));
            const RealView own = parts.middle_rows(2 * g * width, std::min(2 * width, parts.rows - 2 * g * width));
            for (Index i = first; i < first + count; ++i) {
                add_group(orders, &starts(0, i - first), points.radii[i], points.directions[i],
                          own.column(points.indices[i]));
            }
        }
    }
}

}  // namespace gemsem
