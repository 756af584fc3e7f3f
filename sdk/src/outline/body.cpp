// The outline body, and the optional interfaces that it offers.
#include <mutex>
#include <stdexcept>

#include "chain_contour.hpp"
#include "gemsem/assert.hpp"
#include "gemsem/bessel.hpp"
#include "gemsem/damping.hpp"
#include "gemsem/outline.hpp"
#include "gemsem/search_solvers.hpp"
#include "refinement.hpp"
#include "solver.hpp"

namespace gemsem {
namespace outline {

class Implementation final : public ContourCorners,
                             public DampedSolvers,
                             public CoupledSolvers,
                             public SearchSolvers,
                             public StandingBody {
public:
    Implementation(Chain own_chain, WallModel own_wall, Placement origin)
        : chain(std::move(own_chain)),
          wall(std::move(own_wall)),
          placement{origin.centre + rotated(chain.disc().centre, origin.rotation), origin.rotation},
          contour(chain),
          shape(wall.shape()) {
        if (!chain.is_closed() && wall.kind() != WallModel::Kind::hard && wall.kind() != WallModel::Kind::soft) {
            throw std::invalid_argument("a thin wall is hard or soft; give it a thickness");
        }
        shape.insert(shape.end(), {chain.disc().radius, chain.is_closed() ? 1.0 : 0.0});
        for (const Segment& segment : chain.segments()) {
            shape.insert(shape.end(),
                         {static_cast<double>(segment.coefficients().size()), segment.source.is_image ? 1.0 : 0.0});
            for (const Point coefficient : segment.coefficients())
                shape.insert(shape.end(), {coefficient.x, coefficient.y});
        }
    }

    Solver* make_solver(const Resolution& resolution, Region region, const Surroundings* surroundings) const {
        return new BoundarySolver(mesh_for(resolution, surroundings, wall_tolerance(resolution)), wall, resolution,
                                  region);
    }

    std::span<const Corner> corners(Index index) const override {
        GEMSEM_ASSERT(index == 0);
        return contour.corners();
    }
    Solver* make_damped_solver(const Resolution& resolution) const override {
        return make_solver(resolution, Region::damped, nullptr);
    }
    Solver* make_coupled_solver(const Resolution& resolution, const Surroundings& surroundings) const override {
        return make_solver(resolution, surroundings.is_damped() ? Region::damped : Region::resonances, &surroundings);
    }
    // The error of a root is the product of the errors of the mode and of the adjoint mode on the wall (Babuska and
    // Osborn, Eigenvalue problems, Handbook of Numerical Analysis II, 1991). The quadrature's error enters in full.
    Solver* make_search_solver(const Resolution& resolution) const override {
        const double tolerance = std::max(search_share * std::sqrt(resolution.tolerance), wall_tolerance(resolution));
        return new BoundarySolver(mesh_for(resolution, nullptr, std::min(tolerance, loosest_tolerance)), wall,
                                  resolution, Region::resonances);
    }
    Body* join_image(const GroundLine& ground) const override {
        return new OutlineBody(std::make_shared<Implementation>(outline::join_image(chain, ground), wall, Placement{}));
    }

    const Chain chain;
    const WallModel wall;
    const Placement placement;
    const ChainContour contour;
    const std::array<const Contour*, 1> contours{&contour};
    std::vector<double> shape;

private:
    /// A mesh is judged by the coefficients that it lacks, which exceed the error on the wall by about this factor. The
    /// potential's basis functions are small and vanish at the corners; the errors of the flux add up there.
    double wall_allowance() const {
        return wall.kind() == WallModel::Kind::hard || wall.kind() == WallModel::Kind::impedance ? 10 : 2;
    }
    /// Below this, the coefficients by which a mesh is judged are rounding.
    static constexpr double finest_tolerance = 3e-13;
    /// Above this, their decay has not set in.
    static constexpr double loosest_tolerance = 1e-3;
    /// Leaves a factor of ten in that product for deep roots and for the rougher adjoint mode of a penetrable wall.
    static constexpr double search_share = 0.3;

    double wall_tolerance(const Resolution& resolution) const {
        return std::clamp(wall_allowance() * resolution.tolerance, finest_tolerance, loosest_tolerance);
    }

    /// The host raises the order until the neighbours' waves have decayed to the tolerance. Beyond the order kR, those
    /// of a source at r radii decay like r^-n.
    double graf_radius(const Resolution& resolution) const {
        constexpr double farthest = 1e3;
        const double decaying_orders = std::max(resolution.order - resolution.wavenumber * chain.disc().radius, 1.0);
        const double tolerance = std::clamp(resolution.tolerance, finest_tolerance, loosest_tolerance);
        return std::min(std::pow(tolerance, -1 / decaying_orders), farthest);
    }

    /// The host asks again whenever it raises the order, which often leaves the panels as they are. So the last mesh is
    /// kept.
    std::shared_ptr<const Mesh> mesh_for(const Resolution& resolution, const Surroundings* surroundings,
                                         double tolerance) const {
        const double radius = chain.disc().radius;
        const double k = resolution.wavenumber;
        Demands demands{.wavenumber = radius * std::max(k, wall.inner_wavenumber(k)),
                        .decay_rate = radius * inner_decay_rate(wall, k),
                        .tolerance = tolerance,
                        .quadrature_tolerance = wall_tolerance(resolution)};
        for (const Point source : resolution.sources) demands.sources.push_back((1 / radius) * source);
        std::vector<Panel> layout = lay_out_panels(chain, wall, demands, {graf_radius(resolution), surroundings});
        {
            const std::lock_guard lock(mutex_);
            if (last_.demands == demands && last_.layout == layout) return last_.mesh;
        }
        std::shared_ptr<const Mesh> mesh = resolve_mesh(chain, wall, k, demands, layout);
        const std::lock_guard lock(mutex_);
        last_ = {std::move(demands), std::move(layout), mesh};
        return mesh;
    }

    struct Resolved {
        Demands demands;
        std::vector<Panel> layout;
        std::shared_ptr<const Mesh> mesh;
    };

    mutable std::mutex mutex_;
    mutable Resolved last_;
};

namespace {

std::shared_ptr<const Implementation> implement(const BodyOutline& drawn, const WallModel& wall, Placement place) {
    const Placement origin{place.centre + rotated(drawn.origin, place.rotation), place.rotation};
    return std::make_shared<Implementation>(make_chain(drawn), wall, origin);
}

std::shared_ptr<const Implementation> read_outline_body(const BodyOutline& drawn, const Arguments& arguments) {
    const bool is_thin = drawn.kind == BodyOutline::Kind::open;
    const bool is_soft = arguments.has("wall") && arguments.choice("wall") == "soft";
    const WallModel wall =
        is_thin ? WallModel(is_soft ? WallModel::Kind::soft : WallModel::Kind::hard) : WallModel(arguments);
    const Placement origin{arguments.point("centre"), arguments.number("rotation")};
    std::shared_ptr<const Implementation> implementation;
    try {
        implementation = implement(drawn, wall, origin);
    } catch (const std::invalid_argument& fault) {
        arguments.reject(drawn.parameter, fault.what());
    }
    return implementation;
}

}  // namespace
}  // namespace outline

OutlineBody::OutlineBody(const BodyOutline& drawn, const WallModel& wall, Placement origin)
    : implementation_(outline::implement(drawn, wall, origin)) {}

OutlineBody::OutlineBody(const BodyOutline& drawn, const Arguments& arguments)
    : implementation_(outline::read_outline_body(drawn, arguments)) {}

OutlineBody::OutlineBody(std::shared_ptr<const outline::Implementation> implementation)
    : implementation_(std::move(implementation)) {}

Placement OutlineBody::placement() const {
    return implementation_->placement;
}

double OutlineBody::radius() const {
    return implementation_->chain.disc().radius;
}

std::span<const double> OutlineBody::shape() const {
    return implementation_->shape;
}

std::span<const Contour* const> OutlineBody::contours() const {
    return implementation_->contours;
}

Material OutlineBody::material(Point point) const {
    const outline::Chain& chain = implementation_->chain;
    const bool is_inside = chain.is_closed() && chain.locate((1 / radius()) * point).is_inside;
    return is_inside ? implementation_->wall.inside() : Material{};
}

double OutlineBody::largest_index() const {
    return std::max(1.0, implementation_->wall.inside().index);
}

int OutlineBody::order(double wavenumber, double tolerance) const {
    return negligible_order(largest_index() * wavenumber * radius(), tolerance);
}

Solver* OutlineBody::make_solver(const Resolution& resolution) const {
    return implementation_->make_solver(resolution, outline::Region::resonances, nullptr);
}

const void* OutlineBody::extension(std::string_view name) const {
    const outline::Implementation* own = implementation_.get();
    if (name == Losses::id) return own->wall.losses();
    if (name == ContourCorners::id) return static_cast<const ContourCorners*>(own);
    if (name == DampedSolvers::id) return static_cast<const DampedSolvers*>(own);
    if (name == CoupledSolvers::id) return static_cast<const CoupledSolvers*>(own);
    if (name == SearchSolvers::id) return static_cast<const SearchSolvers*>(own);
    if (name == StandingBody::id) return static_cast<const StandingBody*>(own);
    return nullptr;
}

}  // namespace gemsem
