#include "cluster/approximate_inverse.hpp"

#include "support/memory.hpp"

namespace gemsem {

ApproximateInverse::ApproximateInverse(const Cluster& cluster, Complex k) : system_(cluster, k) {
    for (Index s = 0; s < std::ssize(cluster.shapes); ++s) inverses_.emplace_back(system_.blocks(s).system);
    response_ = make_skeleton_response(system_, ScatteringMatrices(system_, inverses_), fine_skeleton);
    if (!response_) {
        throw OutOfMemory(
            "out of memory: the resonances of so many bodies need a factorisation for each thread. Try fewer "
            "--threads.");
    }
}

ComplexMatrix ApproximateInverse::solve_bodies(ComplexMatrix f, Form form) const {
    const Cluster& cluster = system_.cluster();
    for (Index b = 0; b < cluster.size(); ++b)
        inverses_[cluster.members[b].shape].solve(cluster.unknowns_of(b, f.view()), form);
    return f;
}

ComplexMatrix ApproximateInverse::times(ConstComplexView f, Form form) const {
    const ComplexMatrix alone = solve_bodies(ComplexMatrix(f), form);
    ComplexMatrix forcing =
        form == Form::plain
            ? system_.force(response_->arriving(system_.radiate(alone, form)), form)
            : system_.radiate(transposed_product(system_.cluster(), *response_, system_.force(alone, form)), form);
    add_to(f, forcing);
    return solve_bodies(std::move(forcing), form);
}

Complex ApproximateInverse::log_determinant() const {
    std::vector<Complex> by_shape;
    by_shape.reserve(inverses_.size());
    for (const BlockLu& inverse : inverses_) by_shape.push_back(inverse.log_determinant());
    Complex sum = response_->log_determinant();
    for (const Member& member : system_.cluster().members) sum += by_shape[member.shape];
    return sum;
}

}  // namespace gemsem
