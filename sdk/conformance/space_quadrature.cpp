// A space quadrature may be of low order, so the bar is that of a sound rule, not of an accurate one.
#include <array>

#include "checks.hpp"

namespace gemsem::conformance {
namespace {

constexpr Property valid_nodes{"valid nodes", 0,
                               "Nodes and weights are finite, and lie in the domain and in no solid."};
constexpr Property integrals{"known integrals", 1e-2, "The nodes integrate over the support less the solids."};
constexpr Property expected{"expected nodes", 10, "expected_nodes() is within this factor of the true number."};

/// A Gaussian on a circle, away from the origin, in a support that is not the whole domain.
class GaussianProblem final : public SpaceProblem, Contour {
public:
    enum class Filling { none, solid, fluid };

    GaussianProblem(double unit, Filling filling) : unit_(unit), filling_(filling) {}

    Rectangle domain() const override { return {{-2 * unit_, 6 * unit_}, {-5.5 * unit_, unit_}}; }
    Rectangle support() const override { return {{-1.5 * unit_, 4.5 * unit_}, {-5 * unit_, unit_}}; }
    std::span<const Contour* const> contours() const override {
        return std::span(contours_).first(filling_ == Filling::none ? 0 : 1);
    }
    bool is_solid(Point at) const override { return filling_ == Filling::solid && is_inside(at); }
    double wavenumber(Point /*at*/) const override { return 40 / unit_; }
    double tolerance() const override { return 1e-6; }

    void add_node(Point at, double weight) override {
        ++nodes;
        const Point inward = at + 1e-6 * (domain().centre() - at);
        if (!std::isfinite(weight) || !domain().contains(inward) || is_solid(at)) stray = to_text(at);
        const Point offset = 1 / unit_ * (at - centre());
        const double factor = filling_ == Filling::fluid && is_inside(at) ? 2 : 1;
        sum_ += factor * weight / (unit_ * unit_) * (1 + offset.x + offset.y / 2) * std::exp(-2 * dot(offset, offset));
    }

    double relative_error() const {
        const double inside = 1 - std::exp(-2 * radius * radius);
        const double gain = filling_ == Filling::none ? 0 : filling_ == Filling::solid ? -inside : inside;
        return std::abs(sum_ / (pi / 2) - 1 - gain);
    }

    double nodes = 0;
    std::string stray;  ///< the place of a node that broke the rules

private:
    static constexpr double radius = 0.7;

    Point centre() const { return {1.5 * unit_, -2 * unit_}; }
    bool is_inside(Point at) const { return length(at - centre()) < radius * unit_ * (1 - 1e-12); }
    Point point(double s) const override { return centre() + polar_point(radius * unit_, s); }
    Point velocity(double s) const override { return polar_point(radius * unit_, s + pi / 2); }

    double unit_;
    Filling filling_;
    std::array<const Contour*, 1> contours_{this};
    double sum_ = 0;
};

/// A rule may have been given a size in the user's units. This unit makes it fine enough, and not enormous.
double fitting_unit(const SpaceQuadrature& quadrature) {
    const auto nodes = [&](double unit) {
        return quadrature.expected_nodes(GaussianProblem(unit, GaussianProblem::Filling::none));
    };
    if (nodes(1e9) < 2 * nodes(1e-9)) return 0.03;
    double unit = 1e-9;
    while (unit < 1e9 && nodes(unit) < 1e5) unit *= 1.5;
    return unit;
}

}  // namespace

void check_space_quadrature(const SpaceQuadrature& quadrature, Report& report) {
    using enum GaussianProblem::Filling;
    for (const auto& [filling, label] : {std::pair(none, "a Gaussian in free space"),
                                         {solid, "a Gaussian around a solid disc"},
                                         {fluid, "a Gaussian that jumps across a circle"}}) {
        const std::string name = label;
        std::unique_ptr<GaussianProblem> problem;
        const bool is_valid = examine(report, valid_nodes, [&, kind = filling](Worst& worst) {
            problem = std::make_unique<GaussianProblem>(fitting_unit(quadrature), kind);
            quadrature.place_nodes(*problem);
            worst.require(problem->stray.empty(), "the node at " + problem->stray + ", for " + name);
        });
        if (!is_valid) return;
        examine(report, integrals, [&](Worst& worst) { worst.note(problem->relative_error(), name); });
        examine(report, expected, [&](Worst& worst) {
            const double ratio = quadrature.expected_nodes(*problem) / problem->nodes;
            worst.note(std::max(ratio, 1 / ratio), to_text(problem->nodes) + " nodes for " + name);
        });
    }
}

}  // namespace gemsem::conformance
