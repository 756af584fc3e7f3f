#include "cluster/coupling_cost.hpp"

#include "cluster/fast/fft.hpp"
#include "gemsem/assert.hpp"

namespace gemsem {
namespace {

constexpr double complex_bytes = sizeof(Complex);
constexpr double streamed_entry_seconds = 1.5e-9;  // a matrix entry times a vector's, from memory

/// The steps that GMRES takes with factors of the strong orders, and with the periodic lattice's response.
constexpr double factorised_solve_steps = 10;
constexpr double periodic_solve_steps = 20;

double basis_bytes(const CouplingSizes& sizes, double steps) {
    return complex_bytes * sizes.coefficients * steps;
}

CouplingCost pairwise_cost(const CouplingSizes& sizes) {
    constexpr double entry_seconds = 4e-9;
    constexpr double shared_entry_seconds = 0.6e-9;  // in a product with many vectors at once
    const double square = sizes.strong * sizes.strong;
    const double step = streamed_entry_seconds * (sizes.translations + square) +
                        shared_entry_seconds * sizes.coefficients * sizes.coefficients;
    return {CouplingMethod::pairwise,
            entry_seconds * (sizes.translations + square) + factorisation_seconds(sizes.strong) +
                factorised_solve_steps * step,
            complex_bytes * (sizes.translations + square)};
}

/// It is a dense factorisation for few waves. For many, the ranks grow like the square root of their number.
CouplingCost skeleton_cost(const CouplingSizes& sizes) {
    constexpr double entry_seconds = 2e-8;
    constexpr double seconds_per_power = 4e-6;
    constexpr double entries_per_wave_and_level = 130;
    const double square = sizes.strong * sizes.strong;
    return {
        CouplingMethod::multipole,
        std::min(entry_seconds * square + factorisation_seconds(sizes.strong),
                 seconds_per_power * std::pow(sizes.strong, 1.5)),
        complex_bytes * std::min(2 * square, entries_per_wave_and_level * sizes.strong * std::log2(sizes.strong + 1))};
}

CouplingCost multipole_cost(const CouplingSizes& sizes) {
    constexpr double set_up_seconds = 7e-5;  // per body
    constexpr double product_seconds = 2e-5;
    constexpr double body_bytes = 4e4;
    // The nodes' orders follow the wavelength where the bodies are sparse.
    const double work = sizes.bodies + sizes.phase * sizes.phase / 50;
    const CouplingCost skeleton = skeleton_cost(sizes);
    const double steps = 2 * factorised_solve_steps;
    return {CouplingMethod::multipole, skeleton.seconds + work * (set_up_seconds + steps * product_seconds),
            skeleton.bytes + body_bytes * sizes.bodies + basis_bytes(sizes, steps)};
}

CouplingCost lattice_cost(const CouplingSizes& sizes) {
    constexpr double set_up_seconds = 5e-6;  // per mode
    constexpr double transform_seconds = 2.5e-8;
    constexpr double pair_seconds = 0.6e-9;
    constexpr double periodic_grids = 80;
    const double orders = 2 * sizes.highest_order + 1;
    const double product = orders * (transform_seconds + pair_seconds * orders);
    CouplingCost cost{
        CouplingMethod::lattice, sizes.lattice_modes * (set_up_seconds + periodic_solve_steps * product),
        complex_bytes * sizes.lattice_modes * (4 * orders + periodic_grids) + basis_bytes(sizes, periodic_solve_steps)};
    // On the real axis the periodic response often fails, and the search for sharp resonances needs a determinant.
    if (!sizes.damped) {
        cost.seconds += skeleton_cost(sizes).seconds;
        // Many runs need no skeleton, and one that does not fit is left out. This share is within reach of both cases.
        constexpr double expected_skeleton_share = 0.3;
        cost.bytes += expected_skeleton_share * skeleton_cost(sizes).bytes;
    }
    return cost;
}

}  // namespace

CouplingSizes coupling_sizes(const Cluster& cluster, std::span<const double> orders, const Lattice* lattice) {
    GEMSEM_ASSERT(std::ssize(orders) == cluster.size());
    CouplingSizes sizes{.bodies = static_cast<double>(cluster.size()),
                        .phase = cluster.wavenumber * cluster.extent,
                        .damped = cluster.damped};
    for (Index b = 0; b < cluster.size(); ++b) {
        // Up to kR a body scatters strongly. Neighbours so close that they raise its order add a share of that.
        const double strong = std::max(cluster.wavenumber * cluster.bodies[b].radius + 1, orders[b] / 4);
        sizes.coefficients += 2 * orders[b] + 1;
        sizes.strong += 2 * std::min(orders[b], strong) + 1;
        sizes.highest_order = std::max(sizes.highest_order, orders[b]);
    }
    if (cluster.size() < 2) return sizes;
    const double pairs = sizes.bodies * (sizes.bodies - 1);
    double blocks = pairs;
    if (lattice != nullptr) {
        const auto [columns, rows] = lattice->counts;
        const auto shapes = static_cast<double>(cluster.shapes.size());
        blocks = std::min(pairs, static_cast<double>((2 * columns - 1) * (2 * rows - 1) - 1) * shapes * shapes);
        // The FFT scales all sites as if they held the largest body. If two such would overlap, its rounding grows
        // with the order.
        const double largest = std::ranges::max_element(cluster.bodies, {}, &PlacedBody::radius)->radius;
        if (2 * largest <= length(lattice->steps[0])) {
            sizes.lattice_modes = static_cast<double>(smooth_size(2 * columns - 1) * smooth_size(2 * rows - 1));
        }
    }
    sizes.translations = blocks * std::pow(sizes.coefficients / sizes.bodies, 2);
    return sizes;
}

double factorisation_seconds(double rows) {
    constexpr double operations_per_second = 2e10;
    return 8.0 / 3 * rows * rows * rows / operations_per_second;
}

CouplingCost direct_solve_cost(double unknowns, const CouplingCost& of_waves) {
    constexpr double group_unknowns = 600;
    constexpr double group_steps = 60;
    const double group = std::min(unknowns, group_unknowns);
    const double steps = unknowns > group ? group_steps : 1;
    CouplingCost cost = of_waves;
    cost.seconds +=
        unknowns / group * factorisation_seconds(group) + 2 * steps * streamed_entry_seconds * unknowns * group;
    cost.bytes += complex_bytes * unknowns * (group + steps);
    return cost;
}

CouplingCost cheapest_coupling(const CouplingSizes& sizes) {
    /// Among so few, every pair is near, whatever the formulas say of high orders.
    constexpr double most_bodies_always_pairwise = 16;
    CouplingCost best = pairwise_cost(sizes);
    if (sizes.bodies <= most_bodies_always_pairwise) return best;
    if (const CouplingCost other = multipole_cost(sizes); other.seconds < best.seconds) best = other;
    if (sizes.lattice_modes > 0 && lattice_cost(sizes).seconds < best.seconds) best = lattice_cost(sizes);
    return best;
}

}  // namespace gemsem
