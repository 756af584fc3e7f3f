// Quadrature nodes for integrals of the initial data against waves.
#pragma once

#include <atomic>

#include "cluster/cluster.hpp"
#include "gemsem/space_corners.hpp"
#include "methods/data/singular_points.hpp"
#include "model/body_index.hpp"

namespace gemsem {

struct SpaceNodes {
    std::vector<Point> points;
    std::vector<double> weights;
    RealMatrix data;  ///< f and g
    /// Whether the rule never asked for a wavenumber, so that no fineness changes it.
    bool is_fixed = false;
};

/// The integrand as a quadrature plugin sees it.
class DataIntegrand final : public SpaceProblem, public SpaceCorners {
public:
    /// `orders` has the highest angular order of each body's field. A fineness above 1 asks for more nodes than needed.
    /// `singular_wall_ends` says for each body, if given, whether the integrand keeps the singularities at its wall's
    /// ends.
    DataIntegrand(const Case& problem, const Survey& survey, double wavenumber, std::vector<double> orders,
                  double fineness, const std::vector<bool>& singular_wall_ends = {});

    Rectangle domain() const override { return *problem_.domain; }
    Rectangle support() const override { return survey_.support; }
    std::span<const Contour* const> contours() const override { return contours_; }
    bool is_solid(Point point) const override;
    double wavenumber(Point point) const override;
    double tolerance() const override;
    void add_node(Point point, double weight) override;
    std::span<const Corner> corners(Index contour) const override { return walls_.at(contour).corners; }

    SpaceNodes place(const Plugin<SpaceQuadrature>& quadrature) &&;

private:
    const Case& problem_;
    const Survey& survey_;
    BodyIndex index_;
    double wavenumber_;
    std::vector<double> body_wavenumbers_;
    double fineness_;
    std::vector<CorneredContour> walls_;
    std::vector<const Contour*> contours_;
    std::vector<SingularPoint> singular_points_;
    SpaceNodes nodes_;
    mutable std::atomic<bool> gave_wavenumber_ = false;
};

SpaceNodes place_nodes(const Case& problem, const Survey& survey, const Cluster& cluster,
                       const Plugin<SpaceQuadrature>& quadrature, double fineness);

}  // namespace gemsem
