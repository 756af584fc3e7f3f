#include "boundary.hpp"

#include "gemsem/linalg.hpp"

namespace curve {

Boundary::Boundary(Series series, Index count)
    : series_(std::move(series)), log_weights_(count, count), double_layer_(count, count) {
    const double h = 2 * pi / count;
    std::vector<double> kress(count);  // the weights of log|2 sin(s / 2)|, less the trapezoidal rule's
    for (Index j = 0; j < count; ++j) {
        const auto [z, first, second] = evaluate(series_, j * h);
        points_.push_back(to_point(z));
        normals_.push_back({first.imag(), -first.real()});
        mean_speed_ += std::abs(first) / count;
        for (Index m = 1; m <= count / 2; ++m) kress[j] -= h * std::cos(h * (m * j % count)) / m;
        if (j > 0) kress[j] -= h * std::log(2 * std::sin(j * h / 2));
        log_weights_(j, j) = kress[0] + h * std::log(std::abs(first));
        double_layer_(j, j) = h * dot(to_point(second), normals_[j]) / (4 * pi * std::norm(first));
    }
    RealMatrix derivative(count, count);
    for (Index j = 0; j < count; ++j) {
        for (Index i = 0; i < count; ++i) {
            if (i == j) continue;
            const Point d = points_[i] - points_[j];
            log_weights_(i, j) = kress[std::abs(i - j)] + h * std::log(dot(d, d)) / 2;
            double_layer_(i, j) = h * dot(d, normals_[j]) / (2 * pi * dot(d, d));
            derivative(i, j) = ((i + j) % 2 == 0 ? 0.5 : -0.5) / std::sin((i - j) * h / 2);
        }
    }
    // Maue's identity: the normal derivative of a double layer is d/ds of the single layer of d mu / ds.
    hypersingular_ = product(derivative, product(log_weights_, derivative));
    for (double& value : hypersingular_.values()) value /= -2 * pi;
}

double Boundary::gap_error(const Series& series, Index count) {
    std::vector<std::array<Complex, 3>> nodes(count);
    for (Index j = 0; j < count; ++j) nodes[j] = evaluate(series, 2 * pi * j / count);
    double worst = 0;
    for (const auto& own : nodes) {
        double sum = -(own[2] / own[1]).imag() / 2;
        for (const auto& other : nodes) {
            const Point d = to_point(own[0] - other[0]);
            if (&other != &own) sum += dot(d, {other[1].imag(), -other[1].real()}) / dot(d, d);
        }
        worst = std::max(worst, std::abs(sum / count + 0.5));
    }
    return worst;
}

Layer Boundary::layer(Side side, Complex k, bool is_damped) const {
    const double sign = (side == Side::outside) != is_damped ? 1 : -1;
    const Radiation radiation = side == Side::outside || is_damped ? Radiation::outgoing : Radiation::incoming;
    return {side, k, Complex(0, sign * mean_speed_) * (1.0 + k), radiation};
}

void Boundary::traces(const Layer& layer, ComplexView values, ComplexView slopes) const {
    const GreenTable green(layer.k, layer.radiation, longest_chord);
    const double jump = layer.side == Side::outside ? 0.5 : -0.5;
    const Complex k_squared = layer.k * layer.k;
    for (Index j = 0; j < size(); ++j) {
        for (Index i = 0; i <= j; ++i) {
            const Point d = points_[i] - points_[j];
            const auto [g, psi] = green.split(length(d), log_weights_(i, j), step());
            const double along_i = dot(d, normals_[i]);
            const double along_j = dot(d, normals_[j]);
            const Complex forward = double_layer_(i, j) - psi * along_j;
            const Complex backward = double_layer_(j, i) + psi * along_i;
            if (values.rows > 0) {
                values(i, j) = forward + layer.coupling * g;
                values(j, i) = backward + layer.coupling * g;
            }
            if (slopes.rows > 0) {
                Complex hyper = hypersingular_(i, j) - psi * dot(normals_[i], normals_[j]);
                if (i != j) hyper += (k_squared * g + 2.0 * psi) * (along_i * along_j / dot(d, d));
                slopes(i, j) = hyper + layer.coupling * backward;
                slopes(j, i) = hyper + layer.coupling * forward;
            }
        }
        if (values.rows > 0) values(j, j) += jump;
        if (slopes.rows > 0) slopes(j, j) -= jump * layer.coupling;
    }
}

}  // namespace curve
