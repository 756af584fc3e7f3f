// With nodes s_j and weights w_j = 1 / prod(s_j - s_k), the sum of w_j s_j^p / (s_j - root) is exactly root^p times a
// factor that is even over the cell and falls quickly outside. So the moments A_p = sum of w_j s_j^p U M(s_j)^-1 V
// have the structure of contour integrals however close a root is to the edge, and the roots are the eigenvalues of
// the pencil of their two block Hankel matrices.
#include "beyn.hpp"

#include <atomic>

#include "gemsem/linalg.hpp"
#include "gemsem/root_tools.hpp"

namespace gemsem::beyn {
namespace {

constexpr Index node_count = 32;
constexpr double rank_threshold = 1e-11;  // of the terms that the moments sum

/// The Hankel matrices have `blocks` x `blocks` blocks, each `probes` square.
struct Shape {
    explicit Shape(Index size)
        : probes(std::min<Index>(size, 10)), blocks(std::min<Index>((30 + probes - 1) / probes, 10)) {}

    Index probes;
    Index blocks;
};

/// A rule on the edge of a cell, in the variable s = (z - centre) / radius.
struct Rule {
    explicit Rule(const Rectangle& cell);

    Complex centre;
    double radius;
    std::vector<Complex> nodes;
    std::vector<Complex> weights;
};

/// Points all round the rectangle with corners +-a +- ib, denser towards the corners.
std::vector<Complex> outline(double a, double b) {
    constexpr int per_side = 2 * node_count + 1;
    std::vector<Complex> points;
    for (int i = 0; i < per_side; ++i) {
        const double t = std::cos(pi * (i + 0.3) / per_side);
        points.insert(points.end(), {{a * t, b}, {-a * t, -b}, {a, -b * t}, {-a, b * t}});
    }
    return points;
}

/// Leja points: each is where the product of the distances to those before it is largest.
Rule::Rule(const Rectangle& cell) : centre(cell.x.middle(), cell.y.middle()), radius(rootfinding::diameter(cell) / 2) {
    const double half = 0.4999 / radius;  // so that rounding puts no node outside
    const std::vector<Complex> choices = outline(half * cell.x.width(), half * cell.y.width());
    std::vector<double> products(choices.size(), 1.0);
    while (std::ssize(nodes) < node_count) {
        nodes.push_back(choices[std::ranges::max_element(products) - products.begin()]);
        for (std::size_t i = 0; i < choices.size(); ++i) products[i] *= std::norm(choices[i] - nodes.back());
    }
    for (const Complex node : nodes) {
        Complex product = 1;
        for (const Complex other : nodes) product *= other == node ? 1.0 : node - other;
        weights.push_back(1.0 / product);
    }
}

/// Block (i, j) is the moment of order i + j + shift, for a shift of 0 or 1.
ComplexMatrix hankel(const Rule& rule, std::span<const ComplexMatrix> samples, Shape shape, int shift) {
    const Index size = shape.probes * shape.blocks;
    ComplexMatrix result(size, size);
    std::vector<ComplexMatrix> moments(2 * shape.blocks - 1, ComplexMatrix(shape.probes, shape.probes));
    for (Index node = 0; node < node_count; ++node) {
        Complex factor = shift == 0 ? rule.weights[node] : rule.weights[node] * rule.nodes[node];
        const std::span<const Complex> sample = samples[node].values();
        for (ComplexMatrix& moment : moments) {
            for (std::size_t i = 0; i < sample.size(); ++i) moment.values()[i] += factor * sample[i];
            factor *= rule.nodes[node];
        }
    }
    for (Index j = 0; j < shape.blocks; ++j) {
        for (Index i = 0; i < shape.blocks; ++i) {
            copy(moments[i + j].view(),
                 result.view().block(i * shape.probes, j * shape.probes, shape.probes, shape.probes));
        }
    }
    return result;
}

/// The poles, in the variable s.
std::vector<Complex> poles(const Rule& rule, std::span<const ComplexMatrix> samples, Shape shape) {
    double terms = 0;
    for (Index node = 0; node < node_count; ++node) {
        terms += std::abs(rule.weights[node]) * frobenius_norm(samples[node]);
    }
    if (!std::isfinite(terms)) return {};
    const Svd parts = svd(hankel(rule, samples, shape, 0));
    const Index rank =
        std::ranges::count_if(parts.values, [&](double value) { return value > rank_threshold * terms; });
    if (rank == 0) return {};
    const ComplexMatrix shifted = product(hankel(rule, samples, shape, 1), parts.v.view().middle_columns(0, rank));
    ComplexMatrix reduced = product(parts.u.view().middle_columns(0, rank), shifted, Form::adjoint);
    for (Index j = 0; j < rank; ++j) {
        for (Complex& value : reduced.column(j)) value /= parts.values[j];
    }
    if (!std::isfinite(largest_entry(reduced))) return {};
    return eigensystem(reduced).values;
}

}  // namespace

int capacity(Index matrix_size) {
    const Shape shape(matrix_size);
    return static_cast<int>(shape.probes * shape.blocks * 2 / 3);
}

std::vector<Complex> estimates(const MatrixFunction& function, std::span<const Rectangle> cells) {
    const std::vector<Rule> rules(cells.begin(), cells.end());
    std::vector<Complex> points;
    for (const Rule& rule : rules) {
        for (const Complex node : rule.nodes) points.push_back(rule.centre + rule.radius * node);
    }
    const Shape shape(function.size());
    const ComplexMatrix left = random_matrix(function.size(), shape.probes, 2);
    const ComplexMatrix right = random_matrix(function.size(), shape.probes, 3);
    std::vector<ComplexMatrix> samples(points.size());
    // The visit that brings a cell's last sample finds its poles, so that this work too is shared among the threads.
    std::vector<std::atomic<Index>> arrived(rules.size());
    std::vector<std::vector<Complex>> poles_of_cell(rules.size());
    rootfinding::evaluate_each(function, points, [&](Index point, ComplexView matrix) {
        ComplexMatrix solution = right;
        Lu(ComplexMatrix(matrix)).solve(solution);
        samples[point] = product(left, solution, Form::transposed);
        const Index cell = point / node_count;
        if (++arrived[cell] < node_count) return;
        poles_of_cell[cell] = poles(rules[cell], std::span(samples).subspan(cell * node_count, node_count), shape);
    });

    std::vector<Complex> found;
    for (std::size_t i = 0; i < rules.size(); ++i) {
        const Rectangle near = rootfinding::grown(cells[i], 0.02 * std::min(cells[i].x.width(), cells[i].y.width()));
        for (const Complex pole : poles_of_cell[i]) {
            const Complex z = rules[i].centre + rules[i].radius * pole;
            if (near.contains(z)) found.push_back(z);
        }
    }
    return found;
}

}  // namespace gemsem::beyn
