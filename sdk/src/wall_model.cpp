// The walls' constitutive laws, for the time factor exp(-i omega t).
//
// The porous fluid has, with porosity phi, flow resistivity sigma, tortuosity alpha, lengths L and L', and the air's
// density rho, speed c, viscosity eta, Prandtl number Pr and heat ratio gamma,
//
//     density = (alpha rho / phi) [1 + i sigma phi / (omega rho alpha) sqrt(1 - i omega / omega_v)]
//     modulus = (rho c^2 / phi) / (gamma - (gamma - 1) / [1 + i omega_t / (2 omega) sqrt(1 - i omega / omega_t)])
//     omega_v = (sigma L phi / (2 alpha))^2 / (eta rho)        omega_t = 16 eta / (Pr rho L'^2)
//
// after Johnson, Koplik and Dashen, J. Fluid Mech. 176 (1987), and Champoux and Allard, J. Appl. Phys. 70 (1991).
#include "gemsem/wall_model.hpp"

#include <limits>

#include "gemsem/assert.hpp"
#include "gemsem/host.hpp"

namespace gemsem {
namespace {

// Air at room temperature.
constexpr double air_viscosity = 1.84e-5;
constexpr double air_prandtl = 0.71;
constexpr double air_heat_ratio = 1.4;

/// Moves a wavenumber off the branch cuts on the imaginary axis, by far less than its rounding.
Complex right_of_axis(Complex k) {
    constexpr double offset = 1e-30;
    return k.real() == 0 ? Complex(offset * std::abs(k.imag()), k.imag()) : k;
}

/// The roots of a k^2 + b k + c, without cancellation. There are fewer than two if a is 0.
std::vector<Complex> quadratic_roots(double a, Complex b, double c) {
    const Complex root = std::sqrt(b * b - 4 * a * c);
    const Complex larger = -(std::abs(b + root) > std::abs(b - root) ? b + root : b - root) / 2.0;
    std::vector<Complex> roots;
    if (a != 0) roots.push_back(larger / a);
    if (larger != 0.0) roots.push_back(c / larger);
    return roots;
}

Rectangle imaginary_axis_down_to(double depth) {
    return {{0, 0}, {-depth, 0}};
}

}  // namespace

/// The wall keys of one object.
class WallModel::Keys {
public:
    Keys(const Arguments& arguments, std::string_view prefix) : arguments_(arguments), prefix_(prefix) {}

    std::string path(std::string_view name) const { return prefix_ + std::string(name); }
    bool has(std::string_view name) const { return arguments_.has(path(name)); }
    std::string_view choice(std::string_view name) const { return arguments_.choice(path(name)); }
    double number(std::string_view name, double fallback) const {
        return has(name) ? arguments_.number(path(name)) : fallback;
    }
    double required(std::string_view name) const {
        if (!has(name)) reject(name, "is missing; give a number above 0");
        return arguments_.number(path(name));
    }
    /// A term of the impedance, which defaults to 0.
    double passive(std::string_view name) const {
        const double value = number(name, 0);
        if (value < 0) {
            reject(name, "a negative value makes a wall that gives energy; only the reactance may be negative");
        }
        return value;
    }
    [[noreturn]] void reject(std::string_view name, std::string_view reason) const {
        arguments_.reject(path(name), reason);
        __builtin_unreachable();  // GCC does not trust [[noreturn]] on a virtual function
    }

private:
    const Arguments& arguments_;
    std::string prefix_;
};

WallModel::WallModel(Kind kind) : kind_(kind) {
    GEMSEM_ASSERT(kind == Kind::hard || kind == Kind::soft);
}

WallModel::WallModel(const Arguments& arguments, std::string_view prefix) {
    const Keys keys(arguments, prefix);
    // An empty "material" says nothing, whereas an empty "impedance" is one whose terms are all 0.
    const bool has_material = std::ranges::any_of(wall_parameters, [&](const Parameter& parameter) {
        return parameter.name.starts_with("material.") && keys.has(parameter.name);
    });
    std::vector<std::string> given;
    if (keys.has("wall")) given.emplace_back("wall");
    if (keys.has("impedance")) given.emplace_back("impedance");
    if (keys.has("porous")) given.emplace_back("porous");
    if (has_material) given.emplace_back("material");
    if (given.empty()) return;
    if (given.size() > 1) {
        keys.reject(given[0], given[1] == "material"
                                  ? "a body with a material is penetrable; remove one of the two"
                                  : "the wall is also given by \"" + given[1] + "\"; remove one of the two");
    }

    if (given[0] == "wall") kind_ = keys.choice("wall") == "soft" ? Kind::soft : Kind::hard;
    if (given[0] == "impedance") read_impedance(keys, arguments.medium());
    if (given[0] == "porous") read_porous(keys, arguments.medium());
    if (given[0] == "material") read_material(keys, arguments.medium());
}

void WallModel::read_impedance(const Keys& keys, Medium medium) {
    const double characteristic = medium.density * medium.speed;
    resistance_ = keys.passive("impedance.resistance") / characteristic;
    reactance_ = keys.number("impedance.reactance", 0) / characteristic;
    mass_ = keys.passive("impedance.mass") * medium.speed / characteristic;
    stiffness_ = keys.passive("impedance.stiffness") / medium.speed / characteristic;
    kind_ = impedance_scale(1) == 0.0 ? Kind::soft : Kind::impedance;
    if (reactance_ != 0) noncausal_parameter_ = keys.path("impedance.reactance");
    if (kind_ == Kind::impedance) mark_surface_waves();
}

// A wave exp(-q distance) clings to a flat wall if impedance(k) = i k / q. So a closed wall has resonances of ever
// higher order as the impedance tends to 0. At k = -i s the impedance is real; wherever it is positive and small, the
// orders n = s R / impedance have resonances that lie exponentially close to the imaginary axis.
void WallModel::mark_surface_waves() {
    for (const Complex zero : quadratic_roots(mass_, {reactance_, resistance_}, -stiffness_)) {
        if (zero.real() > 0) singular_regions_.push_back({{zero.real(), zero.real()}, {zero.imag(), zero.imag()}});
    }
    if (reactance_ != 0) return;
    // The depths s between which resistance - s mass - stiffness / s exceeds a level.
    const auto above = [&](double level) -> std::optional<Interval> {
        const double excess = resistance_ - level;
        const double discriminant = excess * excess - 4 * mass_ * stiffness_;
        if (excess <= 0 || discriminant < 0) return {};
        const double larger = (excess + std::sqrt(discriminant)) / 2;
        return Interval{stiffness_ / larger, mass_ > 0 ? larger / mass_ : std::numeric_limits<double>::infinity()};
    };
    // The distance from the axis is about I_n / K_n at n impedance, which falls with n below Laplace's limit, 0.6627.
    constexpr double crowding_limit = 0.67;
    const std::optional<Interval> is_positive = above(0);
    if (!is_positive) return;
    const Interval clear = above(crowding_limit).value_or(Interval{is_positive->high, is_positive->high});
    for (const Interval depths : {Interval{is_positive->low, clear.low}, Interval{clear.high, is_positive->high}}) {
        if (depths.low < depths.high) singular_regions_.push_back({{0, 0}, {-depths.high, -depths.low}});
    }
    // At critical damping the impedance only touches 0.
    if (is_positive->width() == 0) singular_regions_.push_back({{0, 0}, {-is_positive->low, -is_positive->low}});
}

void WallModel::read_material(const Keys& keys, Medium medium) {
    const double own_density = keys.number("material.density", medium.density);
    kind_ = Kind::penetrable;
    inside_ = {Material::Kind::own_fluid, medium.speed / keys.number("material.speed", medium.speed),
               own_density / medium.density};
    drag_ = keys.number("material.flow_resistivity", 0) / (own_density * medium.speed);
    speed_loss_ = keys.number("material.speed_loss", 0);
    density_loss_ = keys.number("material.density_loss", 0);

    // The bulk modulus, density x speed^2, absorbs only if its phase is at most 0.
    constexpr double rounding = 1e-12;
    if (std::atan(density_loss_) > 2 * std::atan(speed_loss_) * (1 + rounding)) {
        keys.reject("material.density_loss",
                    "with so small a speed_loss the bulk modulus, density x speed^2, would give energy; give a "
                    "speed_loss of at least tan(atan(density_loss) / 2), which keeps the modulus real");
    }
    if (density_loss_ != 0) noncausal_parameter_ = keys.path("material.density_loss");
    if (speed_loss_ != 0) noncausal_parameter_ = keys.path("material.speed_loss");
    if (drag_ != 0) singular_regions_ = {imaginary_axis_down_to(drag_)};
}

void WallModel::read_porous(const Keys& keys, Medium medium) {
    const double porosity = keys.required("porous.porosity");
    if (porosity > 1) keys.reject("porous.porosity", "is the fraction of the volume that is air; give at most 1");
    const double resistivity = keys.required("porous.flow_resistivity");
    const double tortuosity = keys.required("porous.tortuosity");
    const double viscous_length = keys.required("porous.viscous_length");
    const double thermal_length = keys.required("porous.thermal_length");
    const double viscosity = keys.number("porous.viscosity", air_viscosity);
    const double prandtl = keys.number("porous.prandtl", air_prandtl);
    if (medium.speed == 1 && medium.density == 1 && !keys.has("porous.viscosity")) {
        warn_about_argument(keys.path("porous"),
                            R"(its values are in SI units, but the medium has a speed and a density of 1; give )"
                            R"("medium": {"speed": 343, "density": 1.2} for air)");
    }

    const double drag_rate = resistivity * porosity / (medium.density * tortuosity);
    const double viscous_transition =
        std::pow(resistivity * viscous_length * porosity / (2 * tortuosity), 2) / (viscosity * medium.density);
    const double thermal_transition = 16 * viscosity / (prandtl * medium.density * thermal_length * thermal_length);
    kind_ = Kind::penetrable;
    inside_ = {Material::Kind::own_fluid, std::sqrt(tortuosity), tortuosity / porosity};
    pores_ = {{drag_rate / medium.speed, viscous_transition / medium.speed},
              {thermal_transition / 2 / medium.speed, thermal_transition / medium.speed},
              keys.number("porous.heat_ratio", air_heat_ratio)};
    singular_regions_ = {imaginary_axis_down_to(std::numeric_limits<double>::infinity())};
}

std::vector<double> WallModel::shape() const {
    const Pores pores = pores_.value_or(Pores{});
    std::vector<double> numbers{static_cast<double>(kind_), inside_.index, inside_.density, pores.heat_ratio};
    numbers.insert(numbers.end(), {resistance_, reactance_, mass_, stiffness_, drag_, speed_loss_, density_loss_});
    for (const Relaxation& half : {pores.viscous, pores.thermal}) {
        numbers.insert(numbers.end(), {half.rate, half.transition});
    }
    return numbers;
}

Complex WallModel::impedance(Complex k) const {
    return resistance_ - imaginary_unit * (reactance_ + k * mass_ - stiffness_ / k);
}

Complex WallModel::impedance_scale(Complex k) const {
    return resistance_ + std::abs(reactance_) + k * mass_ + stiffness_ / k;
}

Complex WallModel::Relaxation::operator()(Complex k) const {
    return 1.0 + imaginary_unit * rate / k * std::sqrt(1.0 - imaginary_unit * k / transition);
}

ComplexFluid WallModel::fluid(Complex k) const {
    if (!has_lossy_fluid()) return {inside_.index, inside_.density};
    const Complex right = right_of_axis(k);
    // The inertia and the compressibility each lie in the upper half plane for Re k > 0, so each root is analytic.
    if (pores_) {
        const Complex inertia = pores_->viscous(right);
        const Complex compressibility = pores_->heat_ratio - (pores_->heat_ratio - 1) / pores_->thermal(right);
        return {inside_.index * std::sqrt(inertia) * std::sqrt(compressibility), inside_.density * inertia};
    }
    const Complex constant_part(1, density_loss_);
    const Complex inertia = constant_part + imaginary_unit * drag_ / right;
    const Complex slowness = 1.0 / (Complex(1, -speed_loss_) * std::sqrt(constant_part));
    return {inside_.index * std::sqrt(inertia) * slowness, inside_.density * inertia};
}

double WallModel::inner_wavenumber(double wavenumber) const {
    if (kind_ != Kind::penetrable) return 0;
    // A relaxation's terms add in phase on the positive imaginary axis.
    return wavenumber * std::max(std::abs(index(wavenumber)), std::abs(index({0, wavenumber})));
}

double WallModel::resonant_wavenumber(const Rectangle& window) const {
    const double largest = std::hypot(window.x.high, window.y.low);
    double wavenumber = 0;
    if (kind_ == Kind::impedance) {
        // Follows the flat wall's surface wave, k(q), in steps of 1%. A wall's curvature moves its resonances down, so
        // those above the window count too.
        constexpr double step = 1.01;
        constexpr int steps = 1200;  // to 1.5e5 times the window's wavenumber
        for (int j = 0; j < steps; ++j) {
            const double q = largest * std::pow(step, j - 100);
            for (const Complex k :
                 quadratic_roots(1 + q * mass_, q * Complex(reactance_, resistance_), -q * stiffness_)) {
                const Interval widened{window.x.low / step, window.x.high};
                const bool is_in_window = k.real() > 0 && widened.contains(k.real()) && k.imag() >= window.y.low;
                if (is_in_window) wavenumber = step * std::hypot(q, std::abs(k));
            }
        }
    }
    if (pores_) {
        // The fluid rings only where its own wavenumber is nearly real.
        constexpr int samples = 32;
        for (int i = 0; i <= samples; ++i) {
            for (int j = 0; j <= samples; ++j) {
                const Complex k(window.x.low + window.x.width() * i / samples, window.y.low * j / samples);
                const Complex inner = index(k) * k;
                if (std::abs(inner.imag()) < inner.real())
                    wavenumber = std::max(wavenumber, inner.real() / inside_.index);
            }
        }
    }
    return wavenumber;
}

bool WallModel::absorbs() const {
    return resistance_ > 0 || drag_ > 0 || speed_loss_ > 0 || density_loss_ > 0 || pores_.has_value();
}

}  // namespace gemsem
