// Graf's addition theorem, which expands a cylindrical wave about another centre:
//
//     Z_n(k r) exp(in theta) = sum over m of Z_(n-m)(k d) exp(i(n-m) phi) J_m(k r') exp(im theta')
//
// where (d, phi) is the new centre as seen from the old one. Here it is written for the SDK's scaled waves.
#pragma once

#include "cluster/block.hpp"

namespace gemsem {

/// Takes the source's outgoing coefficients to the target's arriving ones.
ComplexMatrix outgoing_to_arriving(Complex k, Point offset, const WaveScale& target, const WaveScale& source);

/// The arriving coefficients of a plane wave, or of a line source outside the enclosing circle.
void add_source(const Source& source, Complex k, Point centre, const WaveScale& scale, Complex amplitude,
                std::span<Complex> arriving);

/// The matrix P that takes the coefficients of the unscaled incident waves J_|m| exp(im theta), |m| <= order, to a
/// body's arriving ones. By reciprocity its transpose takes the body's outgoing coefficients, reversed, to those of
/// H_|m| exp(im theta) about the incident centre, reversed.
class IncidentTranslation {
public:
    IncidentTranslation(Complex k, Point offset, const WaveScale& target, int order);

    /// arriving += P incident
    void add_arriving(ConstComplexView incident, ComplexView arriving) const;
    /// incident += P^T arriving
    void add_transposed(ConstComplexView arriving, ComplexView incident) const;

private:
    /// P without its signs and scale, and with its rows reversed, is constant along each antidiagonal.
    ConstComplexView hankel_matrix() const { return {terms_.data(), std::ssize(row_factors_), 2 * order_ + 1, 1}; }
    /// form(hankel_matrix()) x is added to `result`.
    void add_hankel_product(ConstComplexView x, ComplexView result, Form form) const;

    int order_;
    bool is_centred_;  ///< whether the two centres are one, so that each order stays what it is
    std::vector<Complex> terms_;
    std::vector<Complex> row_factors_;
};

}  // namespace gemsem
