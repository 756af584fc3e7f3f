// Prints lines of "Re z, Im z, n, J_n, J_(n+1), H_n, H_(n+1)", from ball arithmetic.
#include <acb_hypgeom.h>

#include <complex>
#include <cstdio>
#include <random>
#include <string>
#include <vector>

namespace {

class Ball {
public:
    Ball() { acb_init(value); }
    Ball(const Ball&) = delete;
    Ball& operator=(const Ball&) = delete;
    ~Ball() { acb_clear(value); }

    void print() const {
        for (const arb_struct* part : {acb_realref(value), acb_imagref(value)}) {
            std::putchar(' ');
            arf_printd(arb_midref(part), 18);
        }
    }

    acb_t value;
};

void print_function(std::complex<double> argument, int order, bool hankel) {
    Ball z;
    Ball n;
    Ball j;
    Ball y;
    acb_set_d_d(z.value, argument.real(), argument.imag());
    acb_set_si(n.value, order);
    for (slong bits = 128;; bits *= 2) {
        acb_hypgeom_bessel_jy(j.value, y.value, n.value, z.value, bits);
        acb_mul_onei(y.value, y.value);
        if (hankel) acb_add(j.value, j.value, y.value, bits);
        if (acb_rel_accuracy_bits(j.value) > 70) return j.print();
    }
}

void print_line(std::complex<double> z, int order) {
    std::printf("%.17g %.17g %d", z.real(), z.imag(), order);
    for (const bool hankel : {false, true}) {
        for (const int n : {order, order + 1}) print_function(z, n, hankel);
    }
    std::putchar('\n');
}

}  // namespace

int main(int count, char** words) {
    // Where other libraries have failed, the seams between methods, zeros, and the ends of the range.
    const std::vector<std::complex<double>> hard{
        14.966629547095765, 2e-32,  {1, 30},     1e-30,   2.404825557695773, 3.8317059702075125, 2,
        {0, -2.0000001},    19.999, {20, -1e-3}, {0, -5}, {0, -1e-10},       {499.9, -5},        500,
        255.9999,           300,    {0, 400},    {-7, 2}, {-30, -4}};
    for (const std::complex<double> z : hard) {
        for (const int order : {0, 1, 7, 10, std::abs(z) > 1e-11 ? 300 : 100}) print_line(z, order);
    }
    std::mt19937 engine(1);
    const auto uniform = [&] { return static_cast<double>(engine()) / 0x1p32; };
    for (int i = 0; i < (count > 1 ? std::stoi(words[1]) : 120); ++i) {
        const double size = i % 3 == 0 ? 1e-10 * std::pow(5e12, uniform()) : 500 * uniform() * uniform();
        std::complex<double> z = i % 4 == 0 ? size : std::polar(size, 3.14 * (uniform() - 0.5));
        if (z.imag() < -5) z.imag(-5 * uniform());
        for (const double order : {3 * uniform(), std::abs(z) * (0.8 + 0.4 * uniform()), 301 * uniform()}) {
            print_line(z, std::min(static_cast<int>(order), 300));
        }
    }
}
