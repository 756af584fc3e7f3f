#include "cluster/fast/translation.hpp"

#include <bit>
#include <limits>

#include "cluster/cylinder_functions.hpp"
#include "gemsem/assert.hpp"
#include "gemsem/detail/field_kernels.hpp"
#include "gemsem/detail/vector_clones.hpp"

namespace gemsem {
namespace {

using kernels::Convolution;

/// A scale with no greater exponent is below 2^400, so a term, which is at most the product of two scales, is in range.
constexpr int most_plain_exponent = 200;
/// A smaller J is negligible beside any scale that is in range, and would lead to subnormal numbers.
constexpr double least_term = 1e-180;

/// 2^exponent for a whole number up to 1023; 0 from -1023 down. The sum with 2^52 holds the biased exponent in its
/// lowest bits.
double power_of_two(double exponent) {
    const double biased = (exponent > -1023 ? exponent : -1023) + (1023 + 0x1p52);
    return std::bit_cast<double>(std::bit_cast<std::uint64_t>(biased) << 52);
}

/// The convolution where each term, column and row has a power of two.
GEMSEM_VECTOR_CLONES void convolve_extended(const Convolution& task, const double* term_exponents,
                                            const double* column_exponents, const double* row_exponents) {
    double* sum_real = task.sum_real;
    double* sum_imag = task.sum_imag;
    const Index rows = task.rows;
    for (Index j = 0; j < std::ssize(task.x); ++j) {
        const double* real = task.real - j;
        const double* imag = task.imag - j;
        const double* exponents = term_exponents - j;
        const double a = task.x[j].real();
        const double b = task.x[j].imag();
        const double column_exponent = column_exponents[j];
#pragma omp simd
        for (Index i = 0; i < rows; ++i) {
            const double factor = power_of_two(exponents[i] + column_exponent + row_exponents[i]);
            sum_real[i] += factor * (real[i] * a - imag[i] * b);
            sum_imag[i] += factor * (real[i] * b + imag[i] * a);
        }
    }
}

/// Turns Z_j for j >= 0, in the upper half of the terms, into Z_j exp(ij phi) for all j.
void direct_terms(Point offset, double distance, std::span<Complex> terms) {
    const Index widest = std::ssize(terms) / 2;
    const Complex step = distance > 0 ? Complex(offset.x / distance, offset.y / distance) : 1.0;
    Complex phase = 1;
    for (Index j = 1; j <= widest; ++j) {
        phase *= step;
        const Complex radial = terms[widest + j];
        terms[widest + j] = radial * phase;
        terms[widest - j] = (j % 2 == 0 ? radial : -radial) * std::conj(phase);
    }
}

/// The terms of any translation, as mantissas and the exponents of j >= 0.
void extended_terms(Complex k, Point offset, bool is_singular, std::span<Complex> terms, std::span<int> exponents) {
    const int widest = static_cast<int>(terms.size() / 2);
    const double distance = length(offset);
    if (distance == 0) {
        GEMSEM_ASSERT(!is_singular);
        std::ranges::fill(terms, 0);
        terms[widest] = 1;
        // So that no power of two overflows beside these zeros.
        std::ranges::fill(exponents, std::numeric_limits<int>::min());
        exponents[0] = 0;
        return;
    }
    thread_local BesselSequence sequence;
    sequence.compute(k * distance, widest);
    for (int j = 0; j <= widest; ++j) {
        terms[widest + j] = is_singular ? sequence.scaled_h(j) : sequence.scaled_j(j);
        exponents[j] = is_singular ? sequence.exponent(j) : -sequence.exponent(j);
    }
    direct_terms(offset, distance, terms);
}

void fold_exponents(std::span<Complex> terms, std::span<const int> exponents) {
    const Index widest = std::ssize(terms) / 2;
    for (Index j = -widest; j <= widest; ++j) {
        Complex& term = terms[widest + j];
        term = BesselSequence::unscale(term, std::max(exponents[std::abs(j)], -(1 << 20)));
        if (std::abs(term.real()) + std::abs(term.imag()) < least_term) term = 0;
    }
}

}  // namespace

WaveBasis::WaveBasis(Kind kind, const WaveScale& scale)
    : kind_(kind), to_plain_(2 * scale.order() + 1), to_scaled_(to_plain_.size()), exponents_(scale.order() + 1) {
    const int top = scale.order();
    for (int n = 0; n <= top; ++n) {
        const bool is_plain = scale.exponent(n) <= most_plain_exponent;
        if (is_plain) plain_order_ = n;
        const Complex inverse = is_plain ? scale.reciprocal(n) : scale.inverse(n);
        const Complex value = std::conj(inverse) / (inverse.real() * inverse.real() + inverse.imag() * inverse.imag());
        const bool is_outgoing = kind == Kind::outgoing;
        if (!is_plain) exponents_[n] = is_outgoing ? -scale.exponent(n) : scale.exponent(n);
        to_plain_[top + n] = is_outgoing ? inverse : value;
        to_scaled_[top + n] = is_outgoing ? value : inverse;
        const double sign = n % 2 == 0 ? 1 : -1;  // Z_-n = (-1)^n Z_n
        to_plain_[top - n] = sign * to_plain_[top + n];
        to_scaled_[top - n] = sign * to_scaled_[top + n];
    }
}

void hankel_terms(Complex k, Point offset, std::span<Complex> terms) {
    const Index widest = std::ssize(terms) / 2;
    const double distance = length(offset);
    if (k.imag() * distance < -1) {
        // Here the upward recurrence would lose more than a digit.
        std::vector<int> exponents(widest + 1);
        extended_terms(k, offset, true, terms, exponents);
        return fold_exponents(terms, exponents);
    }
    const Complex z = k * distance;
    const Complex twice_inverse = std::conj(z) * (2 / (z.real() * z.real() + z.imag() * z.imag()));
    const auto [h0, h1] = hankel_pair(z);
    const std::span<Complex> h = terms.subspan(widest);
    h[0] = h0;
    if (widest > 0) h[1] = h1;
    for (Index j = 1; j < widest; ++j) h[j + 1] = static_cast<double>(j) * twice_inverse * h[j] - h[j - 1];
    direct_terms(offset, distance, terms);
}

void update_plain(const WaveCentre& centre, CoefficientStore& store) {
    const WaveBasis& basis = *centre.basis;
    for (int n = -basis.plain_order(); n <= basis.plain_order(); ++n) {
        store.plain[centre.middle + n] = store.scaled[centre.middle + n] * basis.to_plain(n);
    }
}

void TranslationList::add(Complex k, const WaveCentre& target, int target_order, const WaveCentre& source,
                          int source_order) {
    GEMSEM_ASSERT(target_order <= target.basis->order() && source_order <= source.basis->order());
    const bool is_plain = target_order <= target.basis->plain_order() && source_order <= source.basis->plain_order();
    const bool is_singular = target.basis->kind() != source.basis->kind();
    const int widest = target_order + source_order;
    const Index count = 2 * widest + 1;
    const Point offset = target.position - source.position;
    thread_local std::vector<Complex> terms;
    thread_local std::vector<int> exponents;
    terms.resize(count);
    exponents.resize(widest + 1);
    if (is_plain && is_singular) {
        hankel_terms(k, offset, terms);
    } else {
        extended_terms(k, offset, is_singular, terms, exponents);
        if (is_plain) fold_exponents(terms, exponents);
    }

    entries_.push_back({&source, source.middle, target_order, source_order, is_plain});
    const Index first = std::ssize(terms_);
    terms_.resize(first + (is_plain ? 2 : 3) * count);
    for (Index i = 0; i < count; ++i) {
        terms_[first + i] = terms[count - 1 - i].real();
        terms_[first + count + i] = terms[count - 1 - i].imag();
    }
    for (Index i = 0; i < count && !is_plain; ++i) terms_[first + 2 * count + i] = exponents[std::abs(widest - i)];
}

void TranslationList::close() {
    std::vector<double> padded(terms_.size() + Convolution::padding);
    std::ranges::copy(terms_, padded.begin());
    terms_ = std::move(padded);
    entries_.shrink_to_fit();
}

void TranslationList::apply(const WaveCentre& target, CoefficientStore& store) const {
    const WaveBasis& basis = *target.basis;
    const int order = basis.order();
    const Index size = 2 * order + 1 + Convolution::padding;
    // The sums are of the plain coefficients, less each row's power of two.
    thread_local std::vector<double> work;
    work.assign(3 * size, 0);
    double* sum_real = &work[order];
    double* sum_imag = sum_real + size;
    double* row_exponents = sum_imag + size;
    for (int m = -order; m <= order; ++m) row_exponents[m] = -basis.exponent(m);

    const double* terms = terms_.data();
    for (const Entry& entry : entries_) {
        const int rows = entry.target_order;
        const int columns = entry.source_order;
        const Index count = 2 * (rows + columns) + 1;
        Convolution task{terms + 2 * columns,
                         terms + count + 2 * columns,
                         std::span(store.plain).subspan(entry.source_middle - columns, 2 * columns + 1),
                         2 * rows + 1,
                         sum_real - rows,
                         sum_imag - rows};
        terms += (entry.is_plain ? 2 : 3) * count;
        if (entry.is_plain) {
            kernels::convolve(task);
            continue;
        }
        thread_local std::vector<Complex> mantissas;
        thread_local std::vector<double> column_exponents;
        mantissas.clear();
        column_exponents.clear();
        for (int n = -columns; n <= columns; ++n) {
            mantissas.push_back(store.scaled[entry.source_middle + n] * entry.source->basis->to_plain(n));
            column_exponents.push_back(entry.source->basis->exponent(n));
        }
        task.x = mantissas;
        convolve_extended(task, task.imag + count, column_exponents.data(), row_exponents - rows);
    }
    for (int m = -order; m <= order; ++m) {
        const Complex sum(sum_real[m], sum_imag[m]);
        store.plain[target.middle + m] = sum;
        store.scaled[target.middle + m] = sum * basis.to_scaled(m);
    }
}

}  // namespace gemsem
