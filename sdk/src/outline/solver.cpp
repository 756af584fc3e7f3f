// The mesh is in units of the radius, and the host's points and slopes are converted here.
#include "solver.hpp"

#include <algorithm>

#include "galerkin.hpp"
#include "gemsem/assert.hpp"
#include "gemsem/waves.hpp"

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
    for (const Point source : resolution.sources) {
        const Point scaled = (1 / radius_) * source;
        if (mesh_->chain().locate(scaled).is_inside) interior_sources_.push_back(scaled);
    }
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
    // The scattered field is the total one less the source's own.
    for (Index s = 0; s < std::ssize(interior_sources_); ++s) {
        const Index unknown = equations_.unknowns() + s;
        const NodalFields at_source =
            arriving_waves({.points = {interior_sources_[s]}, .normals = {Point{}}}, sides[0].k, order_);
        blocks.system(unknown, unknown) = 1;
        for (Index n = 0; n < blocks.outgoing.rows; ++n) blocks.outgoing(n, unknown) = -at_source.values(n, 0);
    }
    for (Index j = 0; j < blocks.outgoing.columns; ++j) {
        std::ranges::reverse(blocks.outgoing.column(j));
        for (Complex& entry : blocks.outgoing.column(j)) entry *= imaginary_unit / 4.0;
    }
}

void BoundarySolver::add_field(const Side& side, const Targets& targets, WallField<Complex> field) const {
    // The field is infinite on a line source, and a point that meets one gets the value at this k r.
    constexpr double beside_source = 1e-3;
    add_potentials(*mesh_, side, targets, field);
    for (Index s = 0; s < std::ssize(interior_sources_); ++s) {
        const Index unknown = equations_.unknowns() + s;
        for (Index i = 0; i < std::ssize(targets.positions); ++i) {
            const Point d = targets.positions[i].relative_to(interior_sources_[s]);
            const double r = length(d) > 1e-13 ? length(d) : beside_source / std::abs(side.k);
            const auto [value, slope] = green_function(side.k, side.radiation, r);
            if (field.values.rows > 0) field.values(i, unknown) = -value;
            if (field.slopes.rows > 0) field.slopes(i, unknown) = -dot(d, targets.directions[i]) * slope;
        }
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
    if (rows[1].empty()) return add_field(sides[0], targets[0], {field, {}});
    for (std::size_t side = 0; side < sides.size(); ++side) {
        ComplexMatrix part(std::ssize(rows[side]), field.columns);
        add_field(sides[side], targets[side], {part, {}});
        for (Index j = 0; j < field.columns; ++j) {
            for (Index i = 0; i < part.rows(); ++i) field(rows[side][i], j) = sides[side].sign * part(i, j);
        }
    }
}

void BoundarySolver::source_forcing(Complex k, Point position, std::span<Complex> forcing) const {
    write_source_forcing(*mesh_, equations_.sides(k).front(), (1 / radius_) * position, forcing);
}

void BoundarySolver::interior_forcing(Complex k, Point position, std::span<Complex> forcing) const {
    GEMSEM_ASSERT(!interior_sources_.empty());
    const Point scaled = (1 / radius_) * position;
    const auto source =
        std::ranges::min_element(interior_sources_, {}, [&](Point known) { return length(known - scaled); });
    write_source_forcing(*mesh_, equations_.sides(k).back(), *source, forcing);
    forcing[equations_.unknowns() + (source - interior_sources_.begin())] = 1;
}

double BoundarySolver::wall_flux(double k, std::span<const Complex> solution) const {
    const Side outside = equations_.sides(k).front();
    double flux = 0;
    for (const Element& element : mesh_->elements()) {
        for (Index j = 0; j < element.nodes; ++j) {
            const Index node = element.first_node + j;
            Complex potential = 0;
            Complex outflow = 0;
            for (const Trace& trace : outside.traces) {
                const PanelBasis& basis = element.bases[trace.basis];
                Complex sum = 0;
                for (Index f = 0; f < std::ssize(basis.indices); ++f) {
                    if (basis.indices[f] >= 0)
                        sum += basis.functions(j, f) * solution[trace.first_unknown + basis.indices[f]];
                }
                potential += trace.value * sum;
                outflow += trace.flux_at(mesh_->nodes(), node) * sum;
            }
            flux -= mesh_->nodes().weights[node] * (std::conj(potential) * outflow).imag();
        }
    }
    return flux;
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
    add_field(equations_.sides(k)[0], targets, field);
}

const void* BoundarySolver::extension(std::string_view name) const {
    if (name == NearSource::id) return static_cast<const NearSource*>(this);
    if (name == InteriorSource::id) return static_cast<const InteriorSource*>(this);
    if (name == WallFlux::id) return static_cast<const WallFlux*>(this);
    if (name == WallForce::id) return static_cast<const WallForce*>(this);
    if (name == DirectCoupling::id) return static_cast<const DirectCoupling*>(this);
    return nullptr;
}

}  // namespace gemsem::outline
