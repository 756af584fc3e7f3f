#include "cluster/coupling.hpp"

#include "cluster/gmres.hpp"

namespace gemsem {
namespace {

constexpr Index always_direct = 80;  // up to this size a factorisation is cheaper than any iteration
constexpr Index most_steps = 60;

std::vector<int> all_orders(const Cluster& cluster) {
    std::vector<int> orders;
    for (const Shape& shape : cluster.shapes) orders.push_back(shape.order);
    return orders;
}

Block turned(const Block& scattering, double rotation) {
    if (rotation == 0 || scattering.is_diagonal()) return scattering;
    ComplexMatrix entries = scattering.entries();
    turn_both(entries, -rotation, rotation);
    return Block(std::move(entries));
}

}  // namespace

Coupling::Coupling(const System& system, std::span<const Lu> inverses) : system_(system) {
    const Cluster& cluster = system.cluster();
    std::vector<Block> by_shape;
    for (Index s = 0; s < std::ssize(cluster.shapes); ++s) {
        ComplexMatrix response = system.blocks(s).forcing.entries();
        inverses[s].solve(response);
        by_shape.emplace_back(system.blocks(s).outgoing.times(response));
    }
    for (Index b = 0; b < cluster.size(); ++b) {
        scattering_.push_back(turned(by_shape[cluster.members[b].shape], cluster.bodies[b].placement.rotation));
    }
    factorise(cluster.orders <= always_direct ? all_orders(cluster) : strong_orders());
}

// In the scaled waves T is about 1 / (pi n), so the translation to the closest neighbour tells an order's strength.
std::vector<int> Coupling::strong_orders() const {
    const Cluster& cluster = system_.cluster();
    std::vector<Index> closest(cluster.shapes.size(), -1);
    const auto closeness = [&](Index l) {
        const Link& link = cluster.links[l];
        return (cluster.shapes[link.target_shape].radius + cluster.shapes[link.source_shape].radius) /
               length(link.offset);
    };
    for (Index l = 0; l < std::ssize(cluster.links); ++l) {
        Index& best = closest[cluster.links[l].source_shape];
        if (best < 0 || closeness(l) > closeness(best)) best = l;
    }
    std::vector<int> orders;
    for (std::size_t s = 0; s < cluster.shapes.size(); ++s) {
        const ComplexMatrix& translation = system_.translation(closest[s]);
        const auto is_strong = [&](int n) {
            for (Index i = 0; i < translation.rows(); ++i) {
                const Complex entry = translation(i, cluster.shapes[s].order + n);
                const double size = pi * pi * (1.0 + n) * (1.0 + std::abs(i - translation.rows() / 2));
                if (entry.real() * entry.real() + entry.imag() * entry.imag() > weak_coupling * weak_coupling * size) {
                    return true;
                }
            }
            return false;
        };
        int order = cluster.shapes[s].order;
        while (order > 1 && !is_strong(order)) --order;
        orders.push_back(order);
    }
    return orders;
}

void Coupling::factorise(const std::vector<int>& orders) {
    const Cluster& cluster = system_.cluster();
    kept_.clear();
    std::vector<Index> first;
    for (const Member& member : cluster.members) {
        first.push_back(std::ssize(kept_));
        const int order = orders[member.shape];
        for (int n = -order; n <= order; ++n) {
            kept_.push_back(member.first_order + cluster.shapes[member.shape].order + n);
        }
    }
    ComplexMatrix matrix(std::ssize(kept_), std::ssize(kept_));
    for (Index i = 0; i < matrix.rows(); ++i) matrix(i, i) = 1;
    for (Index l = 0; l < std::ssize(cluster.links); ++l) {
        const Link& link = cluster.links[l];
        const Index rows = 2 * orders[link.target_shape] + 1;
        const Index columns = 2 * orders[link.source_shape] + 1;
        const ConstComplexView whole = system_.translation(l);
        const ConstComplexView low = whole.block((whole.rows - rows) / 2, (whole.columns - columns) / 2, rows, columns);
        ComplexMatrix block;
        double block_rotation = 0;
        for (const auto& [target, source] : link.pairs) {
            const double rotation = cluster.bodies[source].placement.rotation;
            if (block.rows() == 0 || rotation != block_rotation) {
                block = scattering_[source].after(low);
                for (Complex& value : block.values()) value = -value;
                block_rotation = rotation;
            }
            copy(block.view(), matrix.view().block(first[target], first[source], rows, columns));
        }
    }
    factors_ = Lu(std::move(matrix));
}

void Coupling::precondition(ComplexView b, Form form) const {
    ComplexMatrix low(std::ssize(kept_), b.columns);
    for (Index j = 0; j < b.columns; ++j) {
        for (Index i = 0; i < low.rows(); ++i) low(i, j) = b(kept_[i], j);
    }
    factors_.solve(low, form);
    for (Index j = 0; j < b.columns; ++j) {
        for (Index i = 0; i < low.rows(); ++i) b(kept_[i], j) = low(i, j);
    }
}

ComplexMatrix Coupling::scatter(ConstComplexView x, Form form) const {
    const Cluster& cluster = system_.cluster();
    ComplexMatrix result(x.rows, x.columns);
    for (Index b = 0; b < cluster.size(); ++b) {
        copy(scattering_[b].times(cluster.orders_of(b, x), form).view(), cluster.orders_of(b, result.view()));
    }
    return result;
}

ComplexMatrix Coupling::apply(ConstComplexView x, Form form) const {
    ComplexMatrix result =
        form == Form::plain ? system_.translate(scatter(x, form), form) : scatter(system_.translate(x, form), form);
    for (Index i = 0; i < x.rows; ++i) result(i, 0) = x(i, 0) - result(i, 0);
    precondition(result, form);
    return result;
}

void Coupling::solve(ComplexView b, Form form) {
    const Cluster& cluster = system_.cluster();
    // A factorisation costs about as much as one iterative solve for each 40 rows.
    if (b.columns > 1 && 40 * b.columns > b.rows && std::ssize(kept_) < b.rows) factorise(all_orders(cluster));
    const double tolerance = std::max(cluster.tolerance / 10, 1e-14);
    for (Index j = 0; j < b.columns; ++j) {
        if (std::ssize(kept_) == b.rows) return precondition(b.middle_columns(j, b.columns - j), form);
        ComplexMatrix start(b.middle_columns(j, 1));
        precondition(start, form);
        const auto solution = gmres([&](ConstComplexView x) { return apply(x, form); }, start, tolerance, most_steps);
        if (solution) {
            copy(solution->view(), b.middle_columns(j, 1));
        } else {
            factorise(all_orders(cluster));
            precondition(b.middle_columns(j, 1), form);
        }
    }
}

}  // namespace gemsem
