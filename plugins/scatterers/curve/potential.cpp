// The trapezoidal rule serves most targets as it is. Those close to the wall take the weights of close_weights.hpp.
#include "potential.hpp"

#include <algorithm>

#include "gemsem/detail/layer_kernels.hpp"

namespace curve {
namespace {

/// Targets are taken so many at a time that their kernels stay in the cache.
constexpr Index targets_at_once = 16;

class PotentialWriter {
public:
    PotentialWriter(const Boundary& boundary, const CloseWeights& close_weights, const GreenTable& green,
                    Complex coupling)
        : boundary_(boundary),
          close_weights_(close_weights),
          coupling_(coupling),
          kernels_(green),
          transposed_(boundary.size(), targets_at_once) {}

    /// The targets of these rows are either all close or all far.
    void write(std::span<const Target> all, std::span<const Index> rows, ComplexView field) {
        if (rows.empty()) return;
        targets_.clear();
        points_.clear();
        for (const Index row : rows) {
            targets_.push_back(&all[row]);
            points_.push_back(all[row].point);
        }
        const ComplexParts doubled = targets_.front()->roots.empty() ? evaluate_far() : evaluate_close();
        const Index size = std::ssize(rows);
        write_entries([doubled, single = kernels_.single(), step = boundary_.step(), coupling = coupling_](
                          Index j, Index t) { return step * (doubled(j, t) + times(coupling, single(j, t))); },
                      transposed_.view().middle_columns(0, size));
        const ConstComplexView values = transposed_;
        for (Index j = 0; j < values.rows; ++j) {
            for (Index t = 0; t < size; ++t) field(rows[t], j) = values(j, t);
        }
    }

private:
    /// Both return the double layer.
    ComplexParts evaluate_far() {
        kernels_.evaluate(boundary_.points(), points_);
        return kernels_.row_derivative(boundary_.normals(), buffer_);
    }

    ComplexParts evaluate_close() {
        const TargetWeights weights = close_weights_(targets_);
        kernels_.evaluate(boundary_.points(), points_, weights.logarithm);
        const ComplexParts doubled = kernels_.row_derivative(boundary_.normals(), buffer_);
        doubled.add_real(weights.double_layer);
        return doubled;
    }

    const Boundary& boundary_;
    const CloseWeights& close_weights_;
    Complex coupling_;
    LayerKernels kernels_;
    std::vector<const Target*> targets_;
    std::vector<Point> points_;
    PartsBuffer buffer_;
    ComplexMatrix transposed_;
};

}  // namespace

void write_potential(const Boundary& boundary, const CloseWeights& close_weights, const Layer& layer,
                     std::span<const Target> targets, ComplexView field) {
    double close_distance = 0;
    double far_distance = 0;
    for (const Target& target : targets) {
        if (target.side != layer.side) continue;
        double& longest = target.roots.empty() ? far_distance : close_distance;
        longest = std::max(longest, length(target.point) + longest_chord / 2);
    }
    if (close_distance == 0 && far_distance == 0) return;
    const GreenTable green(layer.k, layer.radiation, close_distance, far_distance);
    PotentialWriter writer(boundary, close_weights, green, layer.coupling);

    // Both kinds advance together, for their rows share cache lines.
    std::vector<Index> close_rows;
    std::vector<Index> far_rows;
    for (Index t = 0; t < std::ssize(targets); ++t) {
        if (targets[t].side != layer.side) continue;
        std::vector<Index>& rows = targets[t].roots.empty() ? far_rows : close_rows;
        rows.push_back(t);
        if (std::ssize(rows) < targets_at_once) continue;
        writer.write(targets, rows, field);
        rows.clear();
    }
    writer.write(targets, close_rows, field);
    writer.write(targets, far_rows, field);
}

}  // namespace curve
