// The mesh is in units of the radius, and the host's points and slopes are converted here.
#include "solver.hpp"

#include "galerkin.hpp"
#include "gemsem/assert.hpp"
#include "gemsem/waves.hpp"
#include "potentials.hpp"

namespace gemsem::outline {
namespace {

/// The arriving waves of orders -order..order, for the radius 1.
NodalFields arriving_waves(const Nodes& nodes, Complex k, int order) {
    // The angle has no meaning at the centre itself.
    constexpr double least_distance = 1e-15;
    NodalFields fields(2 * order + 1, std::ssize(nodes.points));
    Waves waves(k, 1, order);
    for (Index a = 0; a < std::ssize(nodes.points); ++a) {
        const Point point = length(nodes.points[a]) < least_distance ? Point{least_distance, 0} : nodes.points[a];
        const double r = length(point);
        const Complex turn(point.x / r, point.y / r);
        const double radial_normal = dot(point, nodes.normals[a]) / r;
        const double angular_normal = cross(point, nodes.normals[a]) / (r * r);
        waves.move_to(r);
        Complex phase = 1;
        for (int n = 0; n <= order; ++n, phase *= turn) {
            const Complex value = waves.arriving(n);
            const Complex radial_part = radial_normal * waves.arriving_slope(n);
            const Complex angular_part = Complex(0, n * angular_normal) * value;
            fields.values(order + n, a) = value * phase;
            fields.values(order - n, a) = value * std::conj(phase);
            fields.slopes(order + n, a) = (radial_part + angular_part) * phase;
            fields.slopes(order - n, a) = (radial_part - angular_part) * std::conj(phase);
        }
    }
    return fields;
}

}  // namespace

BoundarySolver::BoundarySolver(std::shared_ptr<const Mesh> mesh, const WallModel& wall, const Resolution& resolution,
                               Region region)
    : mesh_(std::move(mesh)),
      equations_(*mesh_, wall, resolution.wavenumber, region),
      radius_(mesh_->chain().disc().radius),
      order_(resolution.order) {
    const Nodes& nodes = mesh_->nodes();
    for (Index a = 0; a < mesh_->node_count(); ++a)
        wall_nodes_.push_back({radius_ * nodes.points[a], unit(nodes.normals[a])});
    const bool is_soft = wall.kind() == WallModel::Kind::soft;
    if (!mesh_->chain().is_closed()) wall_parts_ = {.values = is_soft, .slopes = !is_soft};
}

void BoundarySolver::blocks(Complex k, const Blocks& blocks) const {
    const std::vector<Side> sides = equations_.sides(k);
    for (const Side& side : sides) add_equation(*mesh_, side, blocks.system);
    const NodalFields waves = arriving_waves(mesh_->nodes(), sides[0].k, order_);
    write_forcing(*mesh_, sides[0], waves, blocks.forcing);
    // G(x, y) = (i/4) sum outgoing_n(x) arriving_(-n)(y)
    add_reciprocity_integrals(*mesh_, sides[0], waves, blocks.outgoing);
    for (Index j = 0; j < blocks.outgoing.columns; ++j) {
        std::ranges::reverse(blocks.outgoing.column(j));
        for (Complex& entry : blocks.outgoing.column(j)) entry *= imaginary_unit / 4.0;
    }
}

void BoundarySolver::near_field(Complex k, std::span<const Point> points, ComplexView field) const {
    GEMSEM_ASSERT(field.rows == std::ssize(points) && field.columns == unknowns());
    const std::vector<Side> sides = equations_.sides(k);
    std::array<Targets, 2> targets;
    std::array<std::vector<Index>, 2> rows;
    for (Index i = 0; i < field.rows; ++i) {
        const Located located = mesh_->chain().locate((1 / radius_) * points[i]);
        const std::size_t side = located.is_inside && sides.size() > 1 ? 1 : 0;
        targets[side].positions.push_back(located.position);
        rows[side].push_back(i);
    }
    if (rows[1].empty()) return add_potentials(*mesh_, sides[0], targets[0], {field, {}});
    for (std::size_t side = 0; side < sides.size(); ++side) {
        ComplexMatrix part(std::ssize(rows[side]), field.columns);
        add_potentials(*mesh_, sides[side], targets[side], {part, {}});
        for (Index j = 0; j < field.columns; ++j) {
            for (Index i = 0; i < part.rows(); ++i) field(rows[side][i], j) = sides[side].sign * part(i, j);
        }
    }
}

void BoundarySolver::source_forcing(Complex k, Point position, std::span<Complex> forcing) const {
    const Side outside = equations_.sides(k)[0];
    NodalFields arriving(1, mesh_->node_count());
    arriving.set_line_source(0, mesh_->nodes(), outside.k, (1 / radius_) * position);
    write_forcing(*mesh_, outside, arriving, as_column(forcing));
}

// The integral of u df/dn, where the gradient of f is an axis.
void BoundarySolver::wall_force(Complex k, ComplexView force) const {
    NodalFields axes(2, mesh_->node_count());
    for (const Element& element : mesh_->elements()) {
        if (element.panel.segment->source.is_image) continue;
        for (Index a = element.first_node; a < element.first_node + element.nodes; ++a) {
            axes.slopes(0, a) = -radius_ * mesh_->nodes().normals[a].x;
            axes.slopes(1, a) = -radius_ * mesh_->nodes().normals[a].y;
        }
    }
    add_reciprocity_integrals(*mesh_, equations_.sides(k)[0], axes, force);
}

void BoundarySolver::wall_forcing(Complex k, WallField<const Complex> arriving, ComplexView forcing) const {
    NodalFields fields(forcing.columns, mesh_->node_count());
    for (Index f = 0; f < forcing.columns; ++f) {
        for (Index a = 0; a < arriving.values.rows; ++a) fields.values(f, a) = arriving.values(a, f);
        for (Index a = 0; a < arriving.slopes.rows; ++a) {
            fields.slopes(f, a) = radius_ * mesh_->nodes().speeds[a] * arriving.slopes(a, f);
        }
    }
    write_forcing(*mesh_, equations_.sides(k)[0], fields, forcing);
}

void BoundarySolver::scattered_field(Complex k, std::span<const WallNode> nodes, WallField<Complex> field) const {
    Targets targets;
    for (const WallNode& node : nodes) {
        targets.positions.push_back({(1 / radius_) * node.position, {}});
        targets.directions.push_back((1 / radius_) * node.normal);
    }
    add_potentials(*mesh_, equations_.sides(k)[0], targets, field);
}

const void* BoundarySolver::extension(std::string_view name) const {
    if (name == NearSource::id) return static_cast<const NearSource*>(this);
    if (name == WallForce::id) return static_cast<const WallForce*>(this);
    if (name == DirectCoupling::id) return static_cast<const DirectCoupling*>(this);
    return nullptr;
}

}  // namespace gemsem::outline
