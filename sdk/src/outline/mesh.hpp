// Panels with their basis functions, Gauss nodes and singular weights: all that does not depend on the wavenumber.
#pragma once

#include "panel_layout.hpp"
#include "singular_weights.hpp"

namespace gemsem::outline {

enum Basis : std::size_t {
    /// For the potential: continuous, and zero at a tip. On a panel of degree n it has 1 - t, t and (P_j - P_(j-2)) / 2
    /// for j = 2..n, with P_j the Legendre polynomials of 2t - 1.
    continuous,
    /// For the flux per unit of t: (2j + 1) P_j for j < n. The factor makes a coefficient of 1 a potential near 1.
    discontinuous,
};

/// A basis on one panel, with a row for each node and a column for each function.
struct PanelBasis {
    RealMatrix functions;
    /// The derivatives, along the chain, of the functions times their Nodes::slope_test.
    RealMatrix derivatives;
    /// Of each function among the chain's, or -1 if it is left out.
    std::vector<Index> indices;
};

/// The weights between a source panel and a target panel that is too close for Gauss's rule.
struct NearPair {
    Index target = 0;
    PairWeights weights;
    RealMatrix adjoint_double_layer;  ///< the double layer from the target to the source, a row for each source node
};

struct Element {
    Panel panel;
    Index first_node = 0;
    int nodes = 0;
    std::array<PanelBasis, 2> bases;
    /// Gauss's rule serves the targets outside this Bernstein ellipse, and so all beyond `reach` from the middle.
    double far_radius = 0;
    double reach = 0;
    std::vector<NearPair> near_pairs;  ///< as the source, by ascending target
};

struct Nodes {
    std::vector<Point> points;
    std::vector<Point> normals;  ///< as Panel::normal
    std::vector<double> speeds;  ///< their lengths
    std::vector<double> weights;
    /// For each basis, the factors of a function when it tests a residual's value and its slope (see equations.hpp).
    std::array<std::vector<double>, 2> value_test;
    std::array<std::vector<double>, 2> slope_test;
};

class Mesh {
public:
    /// The chain must outlive it. The weights of the pairs that `previous` has too are taken from there.
    Mesh(const Chain& chain, std::span<const Panel> panels, const Demands& demands, const Mesh* previous = nullptr);

    const Chain& chain() const { return chain_; }
    std::span<const Element> elements() const { return elements_; }
    const Nodes& nodes() const { return nodes_; }
    Index node_count() const { return std::ssize(nodes_.points); }
    /// Of one panel.
    Index most_nodes() const { return most_nodes_; }
    Index size(Basis basis) const { return sizes_[basis]; }
    /// What singular weights must reach.
    double weight_accuracy() const { return weight_accuracy_; }
    /// The longest distance at which they are used.
    double near_distance() const { return near_distance_; }

private:
    void add_element(const Panel& panel, const Demands& demands, double typical_size);
    void number_functions();
    void find_near_pairs(const Mesh* previous);

    const Chain& chain_;
    std::vector<Element> elements_;
    Nodes nodes_;
    std::array<Index, 2> sizes_{};
    Index most_nodes_ = 0;
    double weight_accuracy_;
    double near_distance_ = 0;
};

/// Adds at_nodes x table to the columns `indices` of `result`. `at_nodes` has a column for each node of one panel.
void add_projection(ConstComplexView at_nodes, const RealMatrix& table, std::span<const Index> indices,
                    ComplexView result);
/// a b, without the recovery of infinities from NaN, which keeps a loop from being vectorised.
constexpr Complex times(Complex a, Complex b) {
    return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

/// result += a b
void add_real_product(ConstComplexView a, ConstRealView b, ComplexView result);

}  // namespace gemsem::outline
