#include "field/key_frames.hpp"

#include "field/pivoted_qr.hpp"

namespace gemsem {
namespace {

/// The error of each weight, in units of the cluster's tolerance. The sum over the waves may cancel by four digits, and
/// a digit more costs only a key frame or two.
constexpr double weight_share = 1e-5;
constexpr double weight_rounding = 1e-13;
/// With fewer frames, or a larger share of key frames, the combining costs more than it saves.
constexpr Index fewest_combined_frames = 24;
constexpr double most_key_share = 0.85;
/// The waves' parts need no sum at the nodes and little interpolation, so this many cost no more than a key frame.
constexpr Index parts_advantage = 3;
/// A wave that grows by more than the exponential of this leaves no digits to spare.
constexpr double most_growth_exponent = 40;

/// Each wave's real and imaginary weights, relative to its largest. A mode grows with the distance, and so do the
/// errors of its weights.
RealMatrix balanced_weights(const Sites& sites, std::span<const Wave> waves, RealMatrix weights) {
    double farthest = 0;
    for (const Point point : sites.points()) {
        const Point offset = point - sites.cluster().centre;
        farthest = std::max(farthest, std::abs(offset.x) + std::abs(offset.y) + sites.cluster().extent);
    }
    for (Index l = 0; l < std::ssize(waves); ++l) {
        const RealView own = weights.view().middle_rows(2 * l, 2);
        double largest = 0;
        for (Index f = 0; f < own.columns; ++f) largest = std::max({largest, std::abs(own(0, f)), std::abs(own(1, f))});
        const double growth = std::exp(std::clamp(-waves[l].k.imag() * farthest, 0.0, most_growth_exponent));
        for (Index f = 0; f < own.columns && largest > 0; ++f) {
            for (double& weight : own.column(f)) weight = weight / largest * growth;
        }
    }
    return weights;
}

}  // namespace

KeyFrames::KeyFrames(const Sites& sites, std::span<const Wave> waves, ComplexMatrix weights, Index most_parts)
    : weights_(std::move(weights)) {
    if (weights_.columns() < fewest_combined_frames) return;
    // Re(w z) = Re w Re z - Im w Im z
    RealMatrix of_parts(2 * weights_.rows(), weights_.columns());
    for (Index f = 0; f < weights_.columns(); ++f) {
        for (Index l = 0; l < weights_.rows(); ++l) {
            of_parts(2 * l, f) = weights_(l, f).real();
            of_parts(2 * l + 1, f) = -weights_(l, f).imag();
        }
    }
    pick(sites, waves, of_parts);
    if (of_parts.rows() > std::min(parts_advantage * count(), most_parts)) return;
    factors_ = std::move(of_parts);
    weights_ = {};
}

void KeyFrames::pick(const Sites& sites, std::span<const Wave> waves, const RealMatrix& of_parts) {
    const auto most = static_cast<Index>(most_key_share * static_cast<double>(weights_.columns()));
    // A column's length adds up the errors of all its weights.
    const double tolerance =
        std::max(weight_share * sites.cluster().tolerance, weight_rounding) * std::sqrt(weights_.rows());
    const PivotedQr<double> qr = pivoted_qr(balanced_weights(sites, waves, of_parts), tolerance, most);
    if (qr.columns.empty() || std::ssize(qr.columns) == most) return;

    factors_ = qr.r;
    qr.to_factors(factors_);
    ComplexMatrix keys(weights_.rows(), factors_.rows());
    for (Index j = 0; j < keys.columns(); ++j)
        std::ranges::copy(weights_.column(qr.columns[j]), keys.column(j).begin());
    weights_ = std::move(keys);
}

void KeyFrames::sum(Synthesis& synthesis) {
    keys_ = weights_.rows() > 0 ? synthesis.frames(weights_) : synthesis.parts();
}

ConstRealView KeyFrames::frames(Index first_frame, Index frame_count, Index first_site, Index site_count,
                                RealMatrix& work) const {
    const ConstRealView keys = keys_.middle_columns(first_site, site_count);
    if (factors_.rows() == 0) return keys.middle_rows(first_frame, frame_count);
    work.reset(frame_count, site_count);
    kernels::add_product(factors_.view().middle_columns(first_frame, frame_count), keys, work, Form::transposed);
    return work;
}

}  // namespace gemsem
