// Quadrature nodes for integrals of the initial data against waves.
#pragma once

#include "cluster/cluster.hpp"
#include "methods/data/survey.hpp"

namespace gemsem {

struct SpaceNodes {
    std::vector<Point> points;
    std::vector<double> weights;
    RealMatrix data;  ///< f and g
};

/// The integrand as a quadrature plugin sees it.
class DataIntegrand final : public SpaceProblem {
public:
    /// `orders` has the highest angular order of each body's field. A fineness above 1 asks for more nodes than needed.
    DataIntegrand(const Case& problem, const Survey& survey, double wavenumber, std::vector<double> orders,
                  double fineness);

    Rectangle domain() const override { return *problem_.domain; }
    Rectangle support() const override { return survey_.support; }
    std::span<const Contour* const> contours() const override { return contour_list_; }
    bool is_solid(Point point) const override;
    double wavenumber(Point point) const override;
    double tolerance() const override { return problem_.tolerance / 30; }
    void add_node(Point point, double weight) override;

    SpaceNodes place(const Plugin<SpaceQuadrature>& quadrature) &&;

private:
    struct Bend {
        Point point;
        double radius = 0;  ///< of curvature
    };

    void add_bends(const PlacedBody& placed);

    const Case& problem_;
    const Survey& survey_;
    double wavenumber_;
    std::vector<double> body_wavenumbers_;
    std::vector<Bend> bends_;
    double fineness_;
    std::vector<PlacedContour> contours_;
    std::vector<const Contour*> contour_list_;
    SpaceNodes nodes_;
};

SpaceNodes place_nodes(const Case& problem, const Survey& survey, const Cluster& cluster,
                       const Plugin<SpaceQuadrature>& quadrature, double fineness);

}  // namespace gemsem
