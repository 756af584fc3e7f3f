// The reflection maps an eigenspace to itself. In an orthonormal basis it is a symmetric matrix P with P^2 = I, so
// (I +- P) / 2 projects on the modes of one parity. Its trace counts them, and any W with W W^T equal to it combines
// them orthonormally.
#include "methods/resonances/parity.hpp"

#include "field/point_field.hpp"
#include "model/ground.hpp"
#include "support/parallel.hpp"

namespace gemsem {
namespace {

ComplexMatrix values_of_modes(const PointField& field, const Eigenspace& space) {
    ComplexMatrix values(field.size(), std::ssize(space.modes));
    for (Index p = 0; p < values.columns(); ++p) std::ranges::copy(field(space.modes[p]), values.column(p).begin());
    return values;
}

Wave combined(std::span<const Wave> modes, std::span<const Complex> shares) {
    Wave sum{.k = modes.front().k};
    for (const auto part : {&Wave::outgoing, &Wave::interior, &Wave::unknowns}) {
        (sum.*part).resize((modes.front().*part).size());
        for (std::size_t p = 0; p < modes.size(); ++p) {
            for (std::size_t i = 0; i < (sum.*part).size(); ++i) (sum.*part)[i] += shares[p] * (modes[p].*part)[i];
        }
    }
    return sum;
}

void keep_parity(const PointField& above, const PointField& below, double sign, Eigenspace& space) {
    ComplexMatrix projector = least_squares(values_of_modes(above, space), values_of_modes(below, space));
    double trace = 0;
    for (Complex& value : projector.values()) value *= sign / 2;
    for (Index p = 0; p < projector.rows(); ++p) {
        projector(p, p) += 0.5;
        trace += projector(p, p).real();
    }
    const Index count = std::clamp<Index>(std::lround(trace), 0, projector.rows());
    // Where an even and an odd mode all but coincide, the error of truncation mixes them a little. Projecting once
    // more restores the norm above the ground, to first order.
    const ComplexMatrix shares = count > 0 ? product(projector, symmetric_root(projector, count)) : ComplexMatrix();
    std::vector<Wave> kept;
    kept.reserve(count);
    for (Index p = 0; p < count; ++p) kept.push_back(combined(space.modes, shares.column(p)));
    space.modes = std::move(kept);
}

}  // namespace

void keep_modes_of_ground(const Cluster& cluster, const Ground& ground, std::span<const Point> points,
                          std::vector<Eigenspace>& spaces) {
    std::vector<Point> upper;
    std::vector<Point> lower;
    for (const Point point : points) {
        upper.push_back(point.y < ground.y ? mirror_image(ground, point) : point);
        lower.push_back(mirror_image(ground, upper.back()));
    }
    const PointField above(cluster, std::move(upper));
    const PointField below(cluster, std::move(lower));
    parallel_for(std::ssize(spaces), [&](Index s) { keep_parity(above, below, parity(ground), spaces[s]); });
    std::erase_if(spaces, [](const Eigenspace& space) { return space.modes.empty(); });
}

}  // namespace gemsem
