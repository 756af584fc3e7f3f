// Graf's theorem (see graf.hpp) as a convolution, which needs a vector where the matrix needs its square.
//
// For the plain waves Z_n(kr) exp(in theta), a translation by the offset (d, phi) is y_m = sum_n t_(n-m) x_n, with
// t_j = H_j(kd) exp(ij phi) from outgoing to arriving waves, and J_j in place of H_j between waves of one kind. At high
// orders and low frequencies the plain coefficients leave the range of a double. Then each number carries its own power
// of two, which is slower but never fails.
#pragma once

#include "cluster/block.hpp"

namespace gemsem {

/// The scaled waves of one kind about one centre.
class WaveBasis {
public:
    enum class Kind { outgoing, arriving };

    WaveBasis(Kind kind, const WaveScale& scale);

    Kind kind() const { return kind_; }
    int order() const { return std::ssize(to_plain_) / 2; }
    /// The highest order whose plain coefficient is in range. Up to it, the exponents are 0.
    int plain_order() const { return plain_order_; }
    /// plain = scaled to_plain(n) 2^exponent(n), and scaled = plain to_scaled(n) 2^-exponent(n)
    Complex to_plain(int n) const { return to_plain_[order() + n]; }
    Complex to_scaled(int n) const { return to_scaled_[order() + n]; }
    int exponent(int n) const { return exponents_[std::abs(n)]; }

private:
    Kind kind_;
    int plain_order_ = -1;
    std::vector<Complex> to_plain_;
    std::vector<Complex> to_scaled_;
    std::vector<int> exponents_;
};

/// The coefficients of many expansions, in both forms.
struct CoefficientStore {
    std::vector<Complex> scaled;
    std::vector<Complex> plain;  ///< set only up to each basis's plain order
};

/// An expansion, and where the store has its order 0.
struct WaveCentre {
    Point position;
    const WaveBasis* basis = nullptr;
    Index middle = 0;
};

/// Writes t_j = H_j(kd) exp(ij phi) for j = -widest..widest. They must be in range.
void hankel_terms(Complex k, Point offset, std::span<Complex> terms);

/// Sets a centre's plain coefficients from its scaled ones.
void update_plain(const WaveCentre& centre, CoefficientStore& store);

/// All the translations that end at one centre.
class TranslationList {
public:
    /// A translation from the source's orders up to `source_order` to the target's up to `target_order`.
    /// The source must outlive the list.
    void add(Complex k, const WaveCentre& target, int target_order, const WaveCentre& source, int source_order);
    /// Frees the memory that was held for more.
    void close();

    /// Sets the target's coefficients, in both forms, to the sum of all the translations.
    void apply(const WaveCentre& target, CoefficientStore& store) const;

private:
    struct Entry {
        const WaveCentre* source = nullptr;
        Index source_middle = 0;
        int target_order = 0;
        int source_order = 0;
        bool is_plain = true;
    };

    std::vector<Entry> entries_;
    /// For each entry in turn: the real parts of t_j for falling j, the imaginary parts, and the exponents if any.
    std::vector<double> terms_;
};

}  // namespace gemsem
