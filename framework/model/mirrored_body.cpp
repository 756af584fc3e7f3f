#include "model/mirrored_body.hpp"

#include <algorithm>
#include <deque>
#include <limits>
#include <vector>

#include "gemsem/corners.hpp"
#include "gemsem/damping.hpp"
#include "gemsem/direct_coupling.hpp"
#include "gemsem/losses.hpp"
#include "gemsem/search_solvers.hpp"
#include "model/mirrored_solver.hpp"

namespace gemsem {
namespace {

/// It runs backwards, and so anticlockwise again, in such a way that the wall keeps its range of the parameter.
class MirroredContour final : public Contour {
public:
    explicit MirroredContour(const Contour& contour) : contour_(contour), wall_(contour.wall()) {}

    /// The original's parameter for ours, or ours for the original's.
    double reversed(double s) const {
        const double other = wall_.low + wall_.high - s;
        const double wrapped = other - 2 * pi * std::floor(other / (2 * pi));
        return wrapped < 2 * pi ? wrapped : 0;
    }

    Point point(double s) const override { return flipped(contour_.point(reversed(s))); }
    Point velocity(double s) const override {
        // At a corner, the stretch that begins here is the original's that ends there.
        constexpr double past_rounding = 4e-15;
        return -1 * flipped(contour_.velocity(reversed(s + past_rounding)));
    }
    Interval wall() const override { return wall_; }

private:
    const Contour& contour_;
    Interval wall_;
};

class MirroredSurroundings final : public Surroundings {
public:
    explicit MirroredSurroundings(const Surroundings& surroundings) : surroundings_(surroundings) {}

    double source_distance(Point point) const override { return surroundings_.source_distance(flipped(point)); }
    bool is_damped() const override { return surroundings_.is_damped(); }

private:
    const Surroundings& surroundings_;
};

class MirroredBody final : public Body,
                           public DampedSolvers,
                           public CoupledSolvers,
                           public SearchSolvers,
                           public ContourCorners,
                           public Losses {
public:
    explicit MirroredBody(std::shared_ptr<const Body> body) : body_(std::move(body)) {
        const auto* own_corners = body_->optional<ContourCorners>();
        for (const Contour* contour : body_->contours()) {
            const MirroredContour& image = images_.emplace_back(*contour);
            std::vector<Corner>& list = corners_.emplace_back();
            if (own_corners != nullptr) {
                for (const Corner& corner : own_corners->corners(std::ssize(contours_))) {
                    list.push_back({image.reversed(corner.parameter), corner.turn});
                }
            }
            std::ranges::sort(list, {}, &Corner::parameter);
            contours_.push_back(&image);
        }
        shape_.assign(body_->shape().begin(), body_->shape().end());
        // An image shares its blocks with other images only.
        if (!shape_.empty()) shape_.insert(shape_.begin(), -std::numeric_limits<double>::infinity());
    }

    Placement placement() const override { return {flipped(body_->placement().centre), -body_->placement().rotation}; }
    double radius() const override { return body_->radius(); }
    std::span<const double> shape() const override { return shape_; }
    std::span<const Contour* const> contours() const override { return contours_; }
    Material material(Point point) const override { return body_->material(flipped(point)); }
    double largest_index() const override { return body_->largest_index(); }
    int order(double wavenumber, double tolerance) const override { return body_->order(wavenumber, tolerance); }

    Solver* make_solver(const Resolution& resolution) const override {
        return mirror(resolution, [&](const Resolution& own) { return body_->make_solver(own); });
    }
    Solver* make_damped_solver(const Resolution& resolution) const override {
        return mirror(resolution,
                      [&](const Resolution& own) { return body_->optional<DampedSolvers>()->make_damped_solver(own); });
    }
    Solver* make_search_solver(const Resolution& resolution) const override {
        return mirror(resolution,
                      [&](const Resolution& own) { return body_->optional<SearchSolvers>()->make_search_solver(own); });
    }
    Solver* make_coupled_solver(const Resolution& resolution, const Surroundings& surroundings) const override {
        return mirror(resolution, [&](const Resolution& own) {
            return body_->optional<CoupledSolvers>()->make_coupled_solver(own, MirroredSurroundings(surroundings));
        });
    }

    const void* extension(std::string_view name) const override {
        if (body_->extension(name) == nullptr) return nullptr;
        if (name == DampedSolvers::id) return static_cast<const DampedSolvers*>(this);
        if (name == CoupledSolvers::id) return static_cast<const CoupledSolvers*>(this);
        if (name == SearchSolvers::id) return static_cast<const SearchSolvers*>(this);
        if (name == ContourCorners::id) return static_cast<const ContourCorners*>(this);
        return name == Losses::id ? static_cast<const Losses*>(this) : nullptr;
    }

    std::span<const Corner> corners(Index contour) const override { return corners_[contour]; }

    bool absorbs() const override { return losses().absorbs(); }
    std::string_view noncausal_parameter() const override { return losses().noncausal_parameter(); }
    ComplexFluid fluid(Point point, Complex k) const override { return losses().fluid(flipped(point), k); }
    std::span<const Rectangle> singular_regions() const override { return losses().singular_regions(); }
    double resonant_wavenumber(const Rectangle& window) const override { return losses().resonant_wavenumber(window); }

private:
    const Losses& losses() const { return *body_->optional<Losses>(); }

    template <class Make>
    static Solver* mirror(Resolution resolution, Make make) {
        std::vector<Point> sources;
        for (const Point source : resolution.sources) sources.push_back(flipped(source));
        resolution.sources = sources;
        return mirrored_solver(make(resolution));
    }

    std::shared_ptr<const Body> body_;
    std::deque<MirroredContour> images_;
    std::vector<const Contour*> contours_;
    std::vector<std::vector<Corner>> corners_;
    std::vector<double> shape_;
};

}  // namespace

std::shared_ptr<const Body> mirrored_body(std::shared_ptr<const Body> body) {
    return std::make_shared<MirroredBody>(std::move(body));
}

}  // namespace gemsem
