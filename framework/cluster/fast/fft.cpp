#include "cluster/fast/fft.hpp"

#include <algorithm>
#include <array>

#include "gemsem/assert.hpp"
#include "gemsem/detail/vector_clones.hpp"

namespace gemsem {
namespace {

/// A complex number that compilers keep in vector registers.
struct Phasor {
    double real, imag;

    friend Phasor operator+(Phasor a, Phasor b) { return {a.real + b.real, a.imag + b.imag}; }
    friend Phasor operator-(Phasor a, Phasor b) { return {a.real - b.real, a.imag - b.imag}; }
    friend Phasor operator*(double s, Phasor a) { return {s * a.real, s * a.imag}; }
};

Phasor times_minus_i(Phasor a) {
    return {a.imag, -a.real};
}

/// One butterfly for each of `lanes` neighbouring entries. Its inputs are `spacing` apart, and its outputs `lanes`.
struct Butterflies {
    const double* from_real;
    const double* from_imag;
    double* to_real;
    double* to_imag;
    Index spacing;
    Index lanes;
    std::array<Phasor, 5> twiddles;

    Phasor in(Index j, Index lane) const { return {from_real[j * spacing + lane], from_imag[j * spacing + lane]}; }
    void out(Index j, Index lane, Phasor value) const {
        const Phasor w = twiddles[j];
        to_real[j * lanes + lane] = j == 0 ? value.real : value.real * w.real - value.imag * w.imag;
        to_imag[j * lanes + lane] = j == 0 ? value.imag : value.real * w.imag + value.imag * w.real;
    }
};

GEMSEM_VECTOR_CLONES void radix_2(const Butterflies b) {
    GEMSEM_INDEPENDENT_STEPS
    for (Index q = 0; q < b.lanes; ++q) {
        const Phasor x0 = b.in(0, q);
        const Phasor x1 = b.in(1, q);
        b.out(0, q, x0 + x1);
        b.out(1, q, x0 - x1);
    }
}

GEMSEM_VECTOR_CLONES void radix_3(const Butterflies b) {
    constexpr double sine = std::numbers::sqrt3 / 2;
    GEMSEM_INDEPENDENT_STEPS
    for (Index q = 0; q < b.lanes; ++q) {
        const Phasor x0 = b.in(0, q);
        const Phasor sum = b.in(1, q) + b.in(2, q);
        const Phasor odd = times_minus_i(sine * (b.in(1, q) - b.in(2, q)));
        const Phasor even = x0 - 0.5 * sum;
        b.out(0, q, x0 + sum);
        b.out(1, q, even + odd);
        b.out(2, q, even - odd);
    }
}

GEMSEM_VECTOR_CLONES void radix_4(const Butterflies b) {
    GEMSEM_INDEPENDENT_STEPS
    for (Index q = 0; q < b.lanes; ++q) {
        const Phasor even_sum = b.in(0, q) + b.in(2, q);
        const Phasor even_difference = b.in(0, q) - b.in(2, q);
        const Phasor odd_sum = b.in(1, q) + b.in(3, q);
        const Phasor odd_difference = times_minus_i(b.in(1, q) - b.in(3, q));
        b.out(0, q, even_sum + odd_sum);
        b.out(1, q, even_difference + odd_difference);
        b.out(2, q, even_sum - odd_sum);
        b.out(3, q, even_difference - odd_difference);
    }
}

GEMSEM_VECTOR_CLONES void radix_5(const Butterflies b) {
    // Of a fifth and of two fifths of a turn.
    constexpr double cosine_1 = (std::numbers::phi - 1) / 2;
    constexpr double cosine_2 = -std::numbers::phi / 2;
    constexpr double sine_1 = 0.95105651629515357212;
    constexpr double sine_2 = 0.58778525229247312917;
    GEMSEM_INDEPENDENT_STEPS
    for (Index q = 0; q < b.lanes; ++q) {
        const Phasor x0 = b.in(0, q);
        const Phasor sum_1 = b.in(1, q) + b.in(4, q);
        const Phasor sum_2 = b.in(2, q) + b.in(3, q);
        const Phasor difference_1 = b.in(1, q) - b.in(4, q);
        const Phasor difference_2 = b.in(2, q) - b.in(3, q);
        const Phasor even_1 = x0 + cosine_1 * sum_1 + cosine_2 * sum_2;
        const Phasor even_2 = x0 + cosine_2 * sum_1 + cosine_1 * sum_2;
        const Phasor odd_1 = times_minus_i(sine_1 * difference_1 + sine_2 * difference_2);
        const Phasor odd_2 = times_minus_i(sine_2 * difference_1 - sine_1 * difference_2);
        b.out(0, q, x0 + sum_1 + sum_2);
        b.out(1, q, even_1 + odd_1);
        b.out(2, q, even_2 + odd_2);
        b.out(3, q, even_2 - odd_2);
        b.out(4, q, even_1 - odd_1);
    }
}

/// Transforms `lines` interleaved sequences: term j of sequence i is entry i + lines j.
void transform_lines(std::span<const Complex> roots, Index lines, SplitVector& values, SplitVector& work) {
    static constexpr std::array butterflies{radix_2, radix_3, radix_4, radix_5};
    Index done = 1;  // the product of the radices so far
    for (Index rest = std::ssize(roots); rest > 1;) {
        const Index radix = rest % 5 == 0 ? 5 : rest % 4 == 0 ? 4 : rest % 3 == 0 ? 3 : 2;
        rest /= radix;
        const Index lanes = lines * done;
        for (Index p = 0; p < rest; ++p) {
            Butterflies group{&values.real[p * lanes],
                              &values.imag[p * lanes],
                              &work.real[radix * p * lanes],
                              &work.imag[radix * p * lanes],
                              rest * lanes,
                              lanes,
                              {}};
            for (Index j = 1; j < radix; ++j)
                group.twiddles[j] = {roots[j * p * done].real(), roots[j * p * done].imag()};
            butterflies[radix - 2](group);
        }
        done *= radix;
        std::swap(values, work);
    }
}

void transpose(ConstRealView from, RealView to) {
    for (Index j = 0; j < from.columns; ++j) {
        for (Index i = 0; i < from.rows; ++i) to(j, i) = from(i, j);
    }
}

/// Replaces the leading rows x columns matrix by its transpose.
void transpose(Index rows, Index columns, SplitVector& values, SplitVector& work) {
    transpose({values.real.data(), rows, columns, rows}, {work.real.data(), columns, rows, columns});
    transpose({values.imag.data(), rows, columns, rows}, {work.imag.data(), columns, rows, columns});
    std::swap(values, work);
}

std::vector<Complex> roots_of_unity(Index count) {
    GEMSEM_ASSERT(count == smooth_size(count));
    std::vector<Complex> roots;
    roots.reserve(count);
    for (Index j = 0; j < count; ++j) roots.push_back(std::polar(1.0, -2 * pi * j / count));
    return roots;
}

SplitVector& transform_work(Index size) {
    thread_local SplitVector work;
    work.real.resize(size);
    work.imag.resize(size);
    return work;
}

}  // namespace

Index smooth_size(Index size) {
    for (Index candidate = std::max<Index>(size, 1);; ++candidate) {
        Index rest = candidate;
        for (const Index factor : {2, 3, 5}) {
            while (rest % factor == 0) rest /= factor;
        }
        if (rest == 1) return candidate;
    }
}

GridTransform::GridTransform(Index width, Index height)
    : across_(roots_of_unity(width)), down_(roots_of_unity(height)) {}

void GridTransform::forward(SplitVector& values, Index used) const {
    GEMSEM_ASSERT(std::ssize(values.real) == size() && used <= width());
    SplitVector& work = transform_work(size());
    transform_lines(down_, used, values, work);
    transpose(used, height(), values, work);
    std::fill(values.real.begin() + used * height(), values.real.end(), 0);
    std::fill(values.imag.begin() + used * height(), values.imag.end(), 0);
    transform_lines(across_, height(), values, work);
}

// With the real and imaginary parts exchanged, the transform is its own inverse.
void GridTransform::backward(SplitVector& values, Index used) const {
    GEMSEM_ASSERT(std::ssize(values.real) == size() && used <= width());
    SplitVector& work = transform_work(size());
    std::swap(values.real, values.imag);
    transform_lines(across_, height(), values, work);
    transpose(height(), used, values, work);
    transform_lines(down_, used, values, work);
    std::swap(values.real, values.imag);
}

}  // namespace gemsem
