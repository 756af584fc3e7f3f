#include "gemsem/bessel.hpp"

#include <fstream>

#include "gemsem/linalg.hpp"
#include "gemsem/waves.hpp"
#include "support/catch.hpp"

using namespace gemsem;

namespace {

using Wide = std::complex<long double>;  // its range holds J_300(1e-10)

Wide widened(Complex value, int exponent) {
    return Wide(value) * std::ldexp(1.0L, exponent);
}

/// The error of a function and of its derivative, relative to their local size.
double error_of(Wide value, Wide slope, Wide exact, Wide exact_next, Wide z, int n) {
    const Wide exact_slope = static_cast<long double>(n) / z * exact - exact_next;
    const long double rate = std::max(1.0L, std::max(n, 1) / std::abs(z));
    const long double size = std::abs(exact) + std::abs(exact_slope) / rate;
    return static_cast<double>(std::max(std::abs(value - exact), std::abs(slope - exact_slope) / rate) / size);
}

}  // namespace

TEST_CASE("Bessel sequences match Arb to 1e-13") {
    std::ifstream table(GEMSEM_SOURCE_DIR "/tests/sdk/numerics/bessel.txt");
    const auto read = [&] {
        long double real = 0;
        long double imag = 0;
        table >> real >> imag;
        return Wide(real, imag);
    };
    int lines = 0;
    double x = 0;
    double y = 0;
    for (int n = 0; table >> x >> y >> n; ++lines) {
        const Complex z(x, y);
        const std::array exact{read(), read(), read(), read()};
        for (const int order : {n, 300}) {
            CAPTURE(z, n, order);
            const BesselSequence b(z, order);
            const int e = b.exponent(n);
            CHECK(error_of(widened(b.scaled_j(n), -e), widened(b.scaled_j_derivative(n), -e), exact[0], exact[1], z,
                           n) < 1e-13);
            CHECK(error_of(widened(b.scaled_h(n), e), widened(b.scaled_h_derivative(n), e), exact[2], exact[3], z, n) <
                  1e-13);
        }
        if (n > 0) continue;
        const LowOrders low = low_orders(z);
        CHECK(error_of(low.j0, -low.j1, exact[0], exact[1], z, 0) < 1e-13);
        CHECK(error_of(low.h0, -low.h1, exact[2], exact[3], z, 0) < 1e-13);
    }
    CHECK(table.eof());
    CHECK(lines > 400);
}

TEST_CASE("The scaled forms keep the Wronskian far beyond the range of a double") {
    for (const Complex z : {Complex(1e-25), Complex(0, -1e-8), Complex(3, -2), Complex(4000, -1), Complex(40, 250)}) {
        const BesselSequence b(z, 20000);
        for (const int n : {0, 5, 900, 20000}) {
            CAPTURE(z, n);
            const Complex wronskian =
                b.scaled_j(n) * b.scaled_h_derivative(n) - b.scaled_j_derivative(n) * b.scaled_h(n);
            CHECK(std::abs(wronskian * pi * z / Complex(0, 2) - 1.0) < 1e-11);
        }
    }
}

TEST_CASE("At high order the scaled waves are the static ones") {
    Waves waves(1e-9, 2, 400);
    CHECK(std::abs(waves.outgoing(400) + 1.0) < 1e-13);
    waves.move_to(2.2);
    CHECK(std::abs(waves.outgoing(-400) / std::pow(1.1, -400) + 1.0) < 1e-12);
    waves.move_to(1.8);
    CHECK(std::abs(waves.arriving(400) * Complex(0, -400 * pi) / std::pow(0.9, 400) - 1.0) < 1e-12);
}

TEST_CASE("The recurrences across vector lanes equal the sequences") {
    std::vector<double> x{2.404825557695773, 1e-7};
    const int count = GENERATE(88, 89, 90, 91);  // each leaves another remainder after the widest vectors
    for (int i = 1; i < count; ++i) x.push_back(0.02 * i * i);
    constexpr int order = 30;
    RealMatrix j(std::ssize(x), order + 1);
    RealMatrix y = j;
    for (Index i = 0; i < j.rows(); ++i) {
        const LowOrders low = low_orders(x[i]);
        j(i, 0) = low.j0.real();
        j(i, 1) = low.j1.real();
        y(i, 0) = low.h0.imag();
        y(i, 1) = low.h1.imag();
    }
    const std::vector<double> steps(order + 1, 2);
    kernels::bessel_downwards(x, steps, j);
    kernels::bessel_upwards(x, steps, y);
    double worst = 0;
    for (Index i = 0; i < j.rows(); ++i) {
        const BesselSequence b(x[i], order);
        for (int n = 0; n <= order && std::abs(b.j(n)) > 1e-190; ++n) {
            const double scale = std::pow(2, n + 1);
            worst = std::max({worst,
                              std::abs(j(i, n) / scale - b.j(n)) / std::hypot(std::abs(b.j(n)), std::abs(b.j(n + 1))),
                              std::abs(y(i, n) * scale - b.h(n).imag()) / std::abs(b.h(n))});
        }
    }
    CHECK(worst < 1e-13);
}

TEST_CASE("The negligible order is safe, and no more than one too high") {
    for (const double x : {1e-3, 0.7, 9.0, 140.0}) {
        const int order = negligible_order(x, 1e-9);
        const BesselSequence b(x, order + 1);
        CHECK(std::abs(b.j(order + 1)) < 1e-9);
        CHECK(std::abs(b.j(order - 1)) > 1e-9);
    }
}

TEST_CASE("LU factors solve both forms and give the determinant") {
    for (const Index size : {1, 7, 17, 150}) {
        const ComplexMatrix a = random_matrix(size, size, 3);
        const Lu lu(a);
        for (const Form form : {Form::plain, Form::transposed}) {
            for (const Index columns : {1, 9}) {
                const ComplexMatrix x = random_matrix(size, columns, 4);
                ComplexMatrix b = product(a, x, form);
                lu.solve(b, form);
                for (std::size_t i = 0; i < b.values().size(); ++i) b.values()[i] -= x.values()[i];
                CHECK(largest_entry(b) < 1e-11);
            }
        }
        Complex sum = 0;
        for (const Complex eigenvalue : eigensystem(a).values) sum += std::log(eigenvalue);
        CHECK(std::abs(std::exp(lu.log_determinant() - sum) - 1.0) < 1e-10);
    }
}
