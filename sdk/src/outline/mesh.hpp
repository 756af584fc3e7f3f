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

/// Some functions times the weights of a panel's nodes: a product with it integrates a kernel against them.
struct WeightedTable {
    RealMatrix by_columns;  ///< a row for each node and a column for each function
    RealMatrix by_rows;     ///< its transpose, with rows of zeros up to a multiple of kernels::product_rows
};

/// A basis on one panel.
struct PanelBasis {
    RealMatrix functions;  ///< a row for each node and a column for each function
    WeightedTable weighted;
    /// The derivatives, along the chain, of the functions times their Nodes::slope_test.
    WeightedTable derivatives;
    /// Of each function among the chain's, or -1 if it is left out.
    std::vector<Index> indices;
};

/// Laplace's kernels between a panel (columns) and an earlier one, or itself (rows), where these are too close for
/// Gauss's rule. They are singular weights over Gauss's, so that they take the place of the kernels' values.
struct NearPair {
    Index target = 0;
    RealMatrix logarithm;
    RealMatrix double_layer;
    RealMatrix adjoint_double_layer;  ///< a thin wall needs none
};

struct Element {
    Panel panel;
    Index first_node = 0;
    int nodes = 0;
    std::array<PanelBasis, 2> bases;
    /// Gauss's rule serves the targets outside this Bernstein ellipse, and so all beyond `reach` from the middle.
    double far_radius = 0;
    double reach = 0;
    std::vector<NearPair> near_pairs;  ///< by ascending target

    /// Its part of an array over all nodes.
    template <class T>
    std::span<const T> part_of(const std::vector<T>& all) const {
        return std::span(all).subspan(first_node, nodes);
    }
};

struct Nodes {
    std::vector<Point> points;
    std::vector<Point> normals;  ///< as Panel::normal
    std::vector<double> speeds;  ///< their lengths
    std::vector<double> weights;
    /// For each basis, the factors of a function when it tests a residual's value and its slope (see equations.hpp).
    std::array<std::vector<double>, 2> value_test;
    std::array<std::vector<double>, 2> slope_test;
    /// For each basis, what turns a function into a flux per unit of t.
    std::array<std::vector<double>, 2> to_flux;
};

class Mesh {
public:
    /// The chain must outlive it. The weights of the pairs that `previous` has too are taken from there.
    Mesh(const Chain& chain, std::span<const Panel> panels, const Demands& demands, const Mesh* previous = nullptr);

    const Chain& chain() const { return chain_; }
    std::span<const Element> elements() const { return elements_; }
    const Nodes& nodes() const { return nodes_; }
    Index node_count() const { return std::ssize(nodes_.points); }
    Index size(Basis basis) const { return sizes_[basis]; }
    /// What singular weights must reach.
    double weight_accuracy() const { return weight_accuracy_; }
    /// The longest distance at which they are used.
    double near_distance() const { return near_distance_; }

private:
    void add_element(const Panel& panel, const Demands& demands, double typical_size);
    void number_functions();
    void find_near_pairs(const Mesh* previous);
    NearPair make_pair(Index target_index, const Element& source, SingularQuadrature& quadrature) const;

    const Chain& chain_;
    std::vector<Element> elements_;
    Nodes nodes_;
    std::array<Index, 2> sizes_{};
    double weight_accuracy_;
    double near_distance_ = 0;
};

/// Adds at_nodes x table to the columns `indices` of `result`. `at_nodes` has a column for each node of one panel.
void add_projection(ConstComplexView at_nodes, const RealMatrix& table, std::span<const Index> indices,
                    ComplexView result);

}  // namespace gemsem::outline
