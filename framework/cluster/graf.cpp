#include "cluster/graf.hpp"

#include "gemsem/detail/vector_clones.hpp"

namespace gemsem {
namespace {

/// Z_|n| = sign(n) Z_n
double sign(Index n) {
    return n < 0 && n % 2 != 0 ? -1 : 1;
}

/// value(|n|) sign(n) exp(in phi) for n = -order..order.
template <class Value>
std::vector<Complex> directed(int order, double phi, Value value) {
    std::vector<Complex> terms(2 * order + 1);
    for (int n = 0; n <= order; ++n) terms[order - n] = sign(-n) * (terms[order + n] = value(n));
    rotate_orders(as_column(terms), phi);
    return terms;
}

/// result = factor a b, entry by entry.
GEMSEM_VECTOR_CLONES void multiply_entries(Complex factor, const Complex* a, const Complex* b,
                                           std::span<Complex> result) {
    const auto* x = reinterpret_cast<const double*>(a);
    const auto* y = reinterpret_cast<const double*>(b);
    auto* z = reinterpret_cast<double*>(result.data());
#pragma omp simd
    for (std::size_t i = 0; i < result.size(); ++i) {
        const double real = x[2 * i] * y[2 * i] - x[2 * i + 1] * y[2 * i + 1];
        const double imag = x[2 * i] * y[2 * i + 1] + x[2 * i + 1] * y[2 * i];
        z[2 * i] = factor.real() * real - factor.imag() * imag;
        z[2 * i + 1] = factor.real() * imag + factor.imag() * real;
    }
}

void apply_signs(ComplexView coefficients) {
    const Index order = coefficients.rows / 2;
    for (Index j = 0; j < coefficients.columns; ++j) {
        for (Index n = 1; n <= order; n += 2) coefficients(order - n, j) *= -1;
    }
}

}  // namespace

ComplexMatrix outgoing_to_arriving(Complex k, Point offset, const WaveScale& target, const WaveScale& source) {
    const int rows = target.order();
    const int columns = source.order();
    const int widest = rows + columns;
    const BesselSequence hankel(k * length(offset), widest);
    std::vector<Complex> terms = directed(widest, angle(offset), [&](int n) { return hankel.scaled_h(n); });
    std::ranges::reverse(terms);
    std::vector<Complex> row_factors;
    for (int m = -rows; m <= rows; ++m) row_factors.push_back(sign(m) * target.inverse(m));
    const bool in_range = hankel.exponent(widest) == 0 && target.exponent(rows) == 0 && source.exponent(columns) == 0;

    ComplexMatrix result(2 * rows + 1, 2 * columns + 1);
    for (int n = -columns; n <= columns; ++n) {
        const std::span<Complex> column = result.column(n + columns);
        multiply_entries(sign(n) * source.inverse(n), row_factors.data(), &terms[columns - n], column);
        if (in_range) continue;
        for (int m = -rows; m <= rows; ++m) {
            const int exponent = hankel.exponent(std::abs(n - m)) - target.exponent(m) - source.exponent(n);
            Complex& entry = column[m + rows];
            entry = BesselSequence::unscale(entry, exponent);
            // Products of such entries would be subnormal numbers, which are slow.
            if (std::abs(entry.real()) + std::abs(entry.imag()) < 1e-100) entry = 0;
        }
    }
    return result;
}

void add_source(const Source& source, Complex k, Point centre, const WaveScale& scale, Complex amplitude,
                std::span<Complex> arriving) {
    const int order = scale.order();
    if (const auto* plane = std::get_if<PlaneWave>(&source)) {
        const Complex phase =
            amplitude * std::exp(imaginary_unit * k * dot(centre - plane->through, polar_point(1, plane->direction)));
        for (int n = -order; n <= order; ++n) {
            arriving[n + order] +=
                phase * scale.reciprocal(n) * std::polar(1.0, std::abs(n) * pi / 2 - n * plane->direction);
        }
        return;
    }
    const Point offset = std::get<LineSource>(source).position - centre;
    const BesselSequence hankel(k * length(offset), order);
    for (int n = -order; n <= order; ++n) {
        const Complex outgoing = BesselSequence::unscale(hankel.scaled_h(std::abs(n)) * scale.inverse(n),
                                                         hankel.exponent(std::abs(n)) - scale.exponent(n));
        arriving[n + order] += amplitude * imaginary_unit / 4.0 * outgoing * std::polar(1.0, -n * angle(offset));
    }
}

IncidentTranslation::IncidentTranslation(Complex k, Point offset, const WaveScale& target, int order)
    : order_(order), is_centred_(std::abs(k) * length(offset) < 1e-30) {
    const int widest = order + target.order();
    const Complex z = k * length(offset);
    // J_n is below any weight that it may meet past this order.
    const int last = std::min(widest, static_cast<int>(3 * std::abs(z)) + 60);
    if (is_centred_) {
        terms_ = directed(widest, 0, [](int n) { return n == 0 ? 1.0 : 0.0; });
    } else {
        const BesselSequence bessel(z, last);
        terms_ = directed(widest, angle(offset), [&](int n) { return n > last ? 0.0 : bessel.j(n); });
    }
    for (int n = target.order(); n >= -target.order(); --n) row_factors_.push_back(sign(n) * target.reciprocal(n));
}

void IncidentTranslation::add_hankel_product(ConstComplexView x, ComplexView result, Form form) const {
    if (!is_centred_) return kernels::add_product(hankel_matrix(), x, result, form);
    const Index middle = std::ssize(terms_) / 2;  // the one antidiagonal that is not zero
    for (Index j = 0; j < x.columns; ++j) {
        for (Index i = std::max<Index>(0, middle + 1 - x.rows); i < std::min(result.rows, middle + 1); ++i) {
            result(i, j) += terms_[middle] * x(middle - i, j);
        }
    }
}

void IncidentTranslation::add_arriving(ConstComplexView incident, ComplexView arriving) const {
    ComplexMatrix signed_incident(incident);
    apply_signs(signed_incident);
    ComplexMatrix reversed(arriving.rows, arriving.columns);
    add_hankel_product(signed_incident, reversed, Form::plain);
    for (Index j = 0; j < arriving.columns; ++j) {
        for (Index i = 0; i < arriving.rows; ++i) {
            arriving(arriving.rows - 1 - i, j) += row_factors_[i] * reversed(i, j);
        }
    }
}

void IncidentTranslation::add_transposed(ConstComplexView arriving, ComplexView incident) const {
    ComplexMatrix reversed(arriving.rows, arriving.columns);
    for (Index j = 0; j < arriving.columns; ++j) {
        for (Index i = 0; i < arriving.rows; ++i) reversed(i, j) = row_factors_[i] * arriving(arriving.rows - 1 - i, j);
    }
    apply_signs(incident);
    add_hankel_product(reversed, incident, Form::transposed);
    apply_signs(incident);
}

}  // namespace gemsem
