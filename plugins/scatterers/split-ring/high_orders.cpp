#include "high_orders.hpp"

#include "gemsem/linalg.hpp"
#include "tip_series.hpp"

namespace split_ring {
namespace {

/// In radians. A point closer to a tip gets the terms of this distance, and Kummer's transformation.
constexpr double nearest_tip = 0.015;
constexpr int filter_samples = 8192;
/// So close to the centre, the field has its limit to all digits.
constexpr double least_rho = 1e-30;
/// Points that are summed in one product: so many at most, and each with at least this share of the first one's terms.
constexpr Index most_in_group = 24;
constexpr double least_share_of_terms = 0.6;
/// Of what the series leaves out: the relative error that a shell's expansion may add.
constexpr double shell_error_share = 1e-4;

/// The filter's samples per term of a series, at this distance from a singularity.
int filter_stride(double decay, double distance) {
    return std::max(1, static_cast<int>(filter_samples * std::max(distance, nearest_tip) / (4 * decay)));
}

/// Splits off the first element, and those that follow it for as long as they belong with it.
template <class T, class Belongs>
std::span<T> take_run(std::span<T>& rest, Belongs belongs) {
    Index count = 1;
    while (count < std::ssize(rest) && belongs(rest[count], count)) ++count;
    const std::span<T> run = rest.first(count);
    rest = rest.subspan(count);
    return run;
}

}  // namespace

HighOrders::HighOrders(double alpha, Index functions, int order, double largest_z, double tolerance)
    : alpha_(alpha),
      order_(order),
      largest_z_(largest_z),
      decay_(std::max(8.0, -std::log(tolerance) - 2)),
      fourier_(fourier_coefficients(alpha, 0, order + filter_samples / filter_stride(decay_, 0) + 2, functions)),
      filter_(filter_samples + 1) {
    filter_[0] = 1;
    for (int i = 1; i < filter_samples; ++i) {
        filter_[i] = std::erfc(std::sqrt(decay_) * (2.0 * i / filter_samples - 1)) / 2;
    }
}

double HighOrders::filter(const Site& site, Index term) const {
    return filter_[std::min<Index>(term * site.stride, filter_samples)];
}

HighOrders::Site HighOrders::site_at(Point point, Index row) const {
    Site site{.row = row, .rho = std::max(length(point), least_rho), .theta = angle(point)};
    // Outside, an order starts to fall only once it has passed kr.
    const double plain = decay_ / std::abs(std::log(site.rho)) + (site.rho > 1 ? largest_z_ : 0) - order_;
    const double from_tip = std::abs(std::abs(site.theta) - alpha_);
    const int stride = filter_stride(decay_, from_tip);
    const int filtered = filter_samples / stride;
    if (filtered < plain) {
        site.terms = filtered;
        site.stride = stride;
        site.at_tip = from_tip < nearest_tip;
    } else {
        site.terms = static_cast<int>(std::max(plain, 0.0)) + 1;
    }
    return site;
}

// The orders n and -n add up to 2 cos(n theta) for an even function, and to 2i sin(n theta) for an odd one.
void HighOrders::write_terms(const RadialShell& shell, std::span<const Site> sites, Terms& terms) const {
    const Index count = std::ssize(sites);
    const Index orders = sites.front().terms;
    std::array<double, most_in_group> radii{};
    std::array<double, most_in_group> step_x{};
    std::array<double, most_in_group> step_y{};
    std::array<double, most_in_group> cosine{};
    std::array<double, most_in_group> sine{};
    for (Index i = 0; i < count; ++i) {
        radii[i] = sites[i].rho;
        const double growth = shell.growth(sites[i].rho);
        const Point step = polar_point(growth, sites[i].theta);
        const Point start = polar_point(2 * std::pow(growth, order_), order_ * sites[i].theta);
        step_x[i] = step.x;
        step_y[i] = step.y;
        cosine[i] = start.x;
        sine[i] = start.y;
    }
    terms[0].reset(2 * count, orders);
    terms[1].reset(2 * count, orders);
    shell.add_factors(std::span(radii).first(count), terms[0]);
    std::array<double, most_in_group> weights{};
    for (Index j = 0; j < orders; ++j) {
        for (Index i = 0; i < count; ++i) weights[i] = filter(sites[i], j);
        double* __restrict even = &terms[0](0, j);
        double* __restrict odd = &terms[1](0, j);
        for (Index i = 0; i < count; ++i) {
            const double next_cosine = cosine[i] * step_x[i] - sine[i] * step_y[i];
            sine[i] = cosine[i] * step_y[i] + sine[i] * step_x[i];
            cosine[i] = next_cosine;
            const double real = weights[i] * even[i];
            const double imag = weights[i] * even[count + i];
            even[i] = real * cosine[i];
            even[count + i] = imag * cosine[i];
            odd[i] = -imag * sine[i];
            odd[count + i] = real * sine[i];
        }
    }
}

void HighOrders::sum_tip(Complex z, const Site& site, Index i, Terms& terms,
                         const std::array<ComplexView, 2>& fields) const {
    const TipSeries tip(z, polar_point(site.rho, site.theta));
    std::vector<Complex> sums = tip.sums(alpha_, fourier_.columns());
    const Index count = terms[0].rows() / 2;
    const Complex turn = std::polar(1.0, site.theta);
    Complex phase = 1;
    for (int n = 1; n <= order_ + terms[0].columns(); ++n) {
        phase *= turn;
        const Complex term = 2.0 * tip.term(n);
        const std::array by_parity{phase.real() * term, Complex(0, phase.imag()) * term};
        if (n <= order_) {
            for (Index p = 0; p < std::ssize(sums); ++p) sums[p] -= fourier_(n, p) * by_parity[p % 2];
            continue;
        }
        const Index j = n - order_ - 1;
        for (const int parity : parities) {
            terms[parity](i, j) -= filter(site, j) * by_parity[parity].real();
            terms[parity](count + i, j) -= filter(site, j) * by_parity[parity].imag();
        }
    }
    for (Index p = 0; p < std::ssize(sums); ++p) fields[p % 2](site.row, p / 2) += sums[p];
}

void HighOrders::add_sums(const Terms& terms, std::span<const Site> sites,
                          const std::array<ComplexView, 2>& fields) const {
    const Index count = std::ssize(sites);
    for (const int parity : parities) {
        const ConstRealView coefficients = fourier_.view().middle_rows(order_ + 1, terms[parity].columns());
        const RealMatrix sums = product(terms[parity], columns_of_parity(coefficients, parity));
        for (Index p = 0; p < sums.columns(); ++p) {
            for (Index i = 0; i < count; ++i)
                fields[parity](sites[i].row, p) += Complex(sums(i, p), sums(count + i, p));
        }
    }
}

void HighOrders::add_field(Complex z, std::span<const Point> points, const std::array<ComplexView, 2>& fields) const {
    if (points.empty()) return;
    std::vector<Site> sites;
    sites.reserve(points.size());
    for (const Point point : points) sites.push_back(site_at(point, std::ssize(sites)));
    std::ranges::sort(sites, {}, &Site::rho);
    const BesselSequence on_circle(z, order_ + std::ranges::max(sites, {}, &Site::terms).terms);

    Terms terms;
    for (std::span<Site> rest = sites; !rest.empty();) {
        const double inner = rest.front().rho;
        std::span<Site> in_shell = take_run(rest, [&](const Site& site, Index /*i*/) {
            return RadialShell::can_hold(z, {inner, site.rho});
        });
        const Interval radii{inner, in_shell.back().rho};
        std::ranges::sort(in_shell, std::greater(), &Site::terms);
        const RadialShell shell(z, on_circle, radii, order_ + 1, in_shell.front().terms,
                                shell_error_share * std::exp(-decay_));
        while (!in_shell.empty()) {
            const double least_terms = least_share_of_terms * in_shell.front().terms;
            const std::span<const Site> group = take_run(
                in_shell, [&](const Site& site, Index i) { return i < most_in_group && site.terms >= least_terms; });
            write_terms(shell, group, terms);
            for (Index i = 0; i < std::ssize(group); ++i) {
                if (group[i].at_tip) sum_tip(z, group[i], i, terms, fields);
            }
            add_sums(terms, group, fields);
        }
    }
}

}  // namespace split_ring
