// Root finders rest on Cauchy's theorem: around any loop in the promised region, the blocks integrate to zero.
#include <array>

#include "gemsem/gauss.hpp"
#include "gemsem/linalg.hpp"
#include "gemsem/root_tools.hpp"
#include "specimen.hpp"

namespace gemsem::conformance {
namespace {

constexpr Property analyticity{"analyticity", 1e-6,
                               "M, B, C and the near field are analytic in k: use no abs, conj, real or imag of it."};
constexpr Property no_poles{"freedom from poles", 1e-6,
                            "M, B and C have no poles or cuts for Re k > 0 on and below the real axis. Multiply a "
                            "row by its denominator, or keep the quotient as an unknown."};
constexpr Property no_false_roots{"no false resonances", 0,
                                  "M is singular only at resonances, which lie below the real axis."};

/// A point of a closed path, and dz there.
using Path = std::vector<std::pair<Complex, Complex>>;

/// The integrals of f and of z f around a path, relative to that of |f|. The second shows a pole without residue.
class LoopIntegral {
public:
    void add(Complex z, Complex step, ConstComplexView f) {
        if (sums_.rows() == 0) sums_.reset(f.rows * f.columns, 2);
        for (Index i = 0; i < sums_.rows(); ++i) {
            sums_(i, 0) += step * f.data[i];
            sums_(i, 1) += step * z * f.data[i];
        }
        size_ += std::abs(step) * largest_entry(f);
    }
    double miss() const { return size_ == 0 ? 0 : largest_entry(sums_) / size_; }

private:
    ComplexMatrix sums_;
    double size_ = 0;
};

/// The miss of the worst block, and its name. The near field is included if there are points.
std::pair<double, std::string> cauchy_miss(const Specimen& specimen, const Path& path, std::span<const Point> points) {
    constexpr std::array names{"M", "B", "C", "the near field"};
    std::array<LoopIntegral, 4> loops;
    for (const auto& [z, step] : path) {
        const OwnedBlocks blocks = specimen.blocks(z);
        loops[0].add(z, step, blocks.system);
        loops[1].add(z, step, blocks.forcing);
        loops[2].add(z, step, blocks.outgoing);
        if (!points.empty()) loops[3].add(z, step, specimen.near_matrix(z, points));
    }
    std::size_t worst = 0;
    for (std::size_t i = 1; i < loops.size(); ++i) {
        if (std::isnan(loops[i].miss()) || loops[i].miss() > loops[worst].miss()) worst = i;
    }
    return {loops[worst].miss(), names[worst]};
}

Path circle(Complex centre, double radius) {
    constexpr int count = 8;
    Path path;
    for (int i = 0; i < count; ++i) {
        const Complex spoke = std::polar(radius, 2 * pi * i / count);
        path.emplace_back(centre + spoke, imaginary_unit * spoke);
    }
    return path;
}

/// Around a sector of an annulus, which is a rectangle in log z.
Path sector(Interval modulus, Interval argument, int nodes) {
    const double inner = std::log(modulus.low);
    const double outer = std::log(modulus.high);
    const std::array<Complex, 4> corners{
        {{inner, argument.low}, {outer, argument.low}, {outer, argument.high}, {inner, argument.high}}};
    const GaussRule& rule = gauss_rule(nodes);
    Path path;
    for (int side = 0; side < 4; ++side) {
        const Complex half = (corners[(side + 1) % 4] - corners[side]) / 2.0;
        for (int i = 0; i < nodes; ++i) {
            const Complex z = std::exp(corners[side] + half * (1 + rule.nodes[i]));
            path.emplace_back(z, z * half * rule.weights[i]);
        }
    }
    return path;
}

void look_for_poles(const Specimen& specimen, Interval modulus, Interval argument, Worst& worst) {
    // More nodes remove the effect of a singularity outside the loop, but not of one inside.
    std::pair<double, std::string> found;
    for (const int nodes : {12, 24, 72}) {
        found = cauchy_miss(specimen, sector(modulus, argument, nodes), {});
        if (!(found.first > no_poles.allowed)) break;
    }
    const double index = specimen.body().largest_index();
    worst.note(found.first, "in " + found.second + ", for |k| R from " + to_text(modulus.low / index) + " to " +
                                to_text(modulus.high / index) + " and arg k from " + to_text(argument.low) + " to " +
                                to_text(argument.high));
}

class SystemMatrix final : public MatrixFunction {
public:
    explicit SystemMatrix(const Specimen& specimen) : specimen_(specimen) {}

    Index size() const override { return specimen_.solver().unknowns(); }
    void evaluate(std::span<const Complex> points, MatrixVisitor& visitor) const override {
        for (Index i = 0; i < std::ssize(points); ++i) visitor.visit(i, specimen_.blocks(points[i]).system);
    }

private:
    const Specimen& specimen_;
};

void look_for_false_roots(const Specimen& specimen, Worst& worst) {
    // A surface wave may leak less than rounding can show, so a body that has one is held to a root above the axis.
    const Complex corner = specimen.wavenumber({Specimen::reach, -0.1});
    const Losses* losses = specimen.losses();
    const bool has_surface_waves =
        losses != nullptr &&
        losses->resonant_wavenumber({{0.01 * corner.real(), corner.real()}, {corner.imag(), 0}}) > 0;
    const double highest = has_surface_waves ? 1e-9 : -1e-11;
    for (const Complex root : roots_of_system(specimen, {-0.1, 0.1})) {
        worst.require(root.imag() < highest * root.real(), "M is singular at " + specimen.name(root));
    }
}

/// In the plane of z.
std::vector<Rectangle> singular_regions(const Specimen& specimen) {
    if (specimen.losses() == nullptr) return {};
    const double scale = 1 / specimen.wavenumber(1).real();
    std::vector<Rectangle> regions;
    for (const auto& [x, y] : specimen.losses()->singular_regions()) {
        regions.push_back({{scale * x.low, scale * x.high}, {scale * y.low, scale * y.high}});
    }
    return regions;
}

/// Whether a singular region off the imaginary axis, or its mirror image, comes near this ring about the origin.
bool is_singular_within(std::span<const Rectangle> regions, Interval modulus) {
    constexpr double margin = 1.2;
    return std::ranges::any_of(regions, [&](const Rectangle& region) {
        return region.x.high > 0 && std::hypot(region.x.low, region.y.high) < margin * modulus.high &&
               std::hypot(region.x.high, region.y.low) > modulus.low / margin;
    });
}

}  // namespace

double analyticity_miss(const Specimen& specimen, Complex z) {
    return cauchy_miss(specimen, circle(z, 0.03), fluid_points(specimen.body())).first;
}

std::vector<Complex> roots_of_system(const Specimen& specimen, Interval heights) {
    std::vector<Root> guesses(22);
    for (std::size_t i = 0; i < guesses.size(); ++i) guesses[i].position = {0.2 + 0.25 * i, heights.middle()};
    std::vector<rootfinding::RefinedRoot> roots;
    rootfinding::refine(SystemMatrix(specimen), guesses, {{{0.05, 5.8}, heights}, 1e-11}, roots);
    std::vector<Complex> positions(roots.size());
    std::ranges::transform(roots, positions.begin(), &rootfinding::RefinedRoot::position);
    return positions;
}

void check_analyticity(const Specimen& specimen, Report& report) {
    const std::vector<Rectangle> regions = singular_regions(specimen);
    const bool is_analytic = examine(report, analyticity, [&](Worst& worst) {
        const std::vector<Point> points = fluid_points(specimen.body());
        for (const Complex z : {Complex(0.6, 0), Complex(4.1, -0.7), Complex(0.3, -2.2)}) {
            if (is_singular_within(regions, {std::abs(z), std::abs(z)})) continue;
            const auto [miss, block] = cauchy_miss(specimen, circle(z, 0.03), points);
            worst.note(miss, "in " + block + ", around " + specimen.name(z));
        }
    });
    if (!is_analytic) return;
    const bool is_regular = examine(report, no_poles, [&](Worst& worst) {
        const bool is_axis_singular =
            std::ranges::any_of(regions, [](const Rectangle& region) { return region.x.low <= 0; });
        const double gap = is_axis_singular ? 0.4 : 1e-14;  // the angle that is kept from the imaginary axis
        for (const Interval modulus : {Interval{0.02, 0.6}, {0.6, 2.5}, {2.5, 5}}) {
            if (is_singular_within(regions, modulus)) continue;
            look_for_poles(specimen, modulus, {-0.45, std::asin(0.09 / modulus.high)}, worst);
            look_for_poles(specimen, modulus, {-pi / 2 + gap, -0.45}, worst);
        }
    });
    if (is_regular) examine(report, no_false_roots, [&](Worst& worst) { look_for_false_roots(specimen, worst); });
}

}  // namespace gemsem::conformance
