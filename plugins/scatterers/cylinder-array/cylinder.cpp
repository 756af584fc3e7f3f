#include "cylinder.hpp"

#include <limits>

#include "cylinder_solver.hpp"
#include "gemsem/round_coupling.hpp"

namespace gemsem::cylinder {

Cylinder::Cylinder(Point centre, std::vector<Layer> layers) : centre_(centre), layers_(std::move(layers)) {
    for (const Layer& layer : layers_) {
        circles_.emplace_back(layer.radius);
        shape_.push_back(layer.radius);
        std::ranges::copy(layer.wall->shape(), std::back_inserter(shape_));
        std::ranges::copy(layer.wall->singular_regions(), std::back_inserter(singular_regions_));
    }
    // Under a coat, a resistance has resonances that hug the imaginary axis wherever the coat lets them.
    const WallModel& core = *layers_.back().wall;
    if (layers_.size() > 1 && core.kind() == WallModel::Kind::impedance && core.absorbs()) {
        singular_regions_.push_back({{0, 0}, {-std::numeric_limits<double>::infinity(), 0}});
    }
    for (const Circle& circle : circles_) contours_.push_back(&circle);
}

Material Cylinder::material(Point point) const {
    const Index layer = layer_at(layers_, length(point));
    return layer < 0 ? Material{} : layers_[layer].wall->inside();
}

double Cylinder::largest_index() const {
    double index = 1;
    for (const Layer& layer : layers_) index = std::max(index, layer.wall->inside().index);
    return index;
}

int Cylinder::order(double wavenumber, double tolerance) const {
    double optical_radius = radius();
    for (const Layer& layer : layers_) {
        optical_radius = std::max(optical_radius, layer.wall->inside().index * layer.radius);
    }
    return negligible_order(wavenumber * optical_radius, tolerance);
}

const void* Cylinder::extension(std::string_view name) const {
    if (name == DampedSolvers::id) return static_cast<const DampedSolvers*>(this);
    if (name == CoupledSolvers::id) return static_cast<const CoupledSolvers*>(this);
    if (name == Losses::id) return static_cast<const Losses*>(this);
    return nullptr;
}

Solver* Cylinder::make_solver(const Resolution& resolution) const {
    return new CylinderSolver(layers_, resolution, false);
}

Solver* Cylinder::make_damped_solver(const Resolution& resolution) const {
    return new CylinderSolver(layers_, resolution, true);
}

Solver* Cylinder::make_coupled_solver(const Resolution& resolution, const Surroundings& surroundings) const {
    Solver* solver = new CylinderSolver(layers_, resolution, surroundings.is_damped());
    return couple_round_solver(solver, radius(), resolution.order);
}

bool Cylinder::absorbs() const {
    return std::ranges::any_of(layers_, [](const Layer& layer) { return layer.wall->absorbs(); });
}

std::string_view Cylinder::noncausal_parameter() const {
    for (const Layer& layer : layers_) {
        if (!layer.wall->noncausal_parameter().empty()) return layer.wall->noncausal_parameter();
    }
    return {};
}

ComplexFluid Cylinder::fluid(Point point, Complex k) const {
    const Index layer = layer_at(layers_, length(point));
    return layer < 0 ? ComplexFluid{} : layers_[layer].wall->fluid(k);
}

double Cylinder::resonant_wavenumber(const Rectangle& window) const {
    double wavenumber = 0;
    for (std::size_t j = 0; j < layers_.size(); ++j) {
        const WallModel& wall = *layers_[j].wall;
        // An impedance is relative to the ambient fluid, so a denser fluid upon it binds a surface wave more tightly.
        const bool is_covered_wall = j > 0 && wall.kind() == WallModel::Kind::impedance;
        const double load = is_covered_wall ? std::abs(layers_[j - 1].wall->density(window.x.high)) : 1;
        wavenumber = std::max(wavenumber, std::max(load, 1.0) * wall.resonant_wavenumber(window));
    }
    return wavenumber;
}

}  // namespace gemsem::cylinder
