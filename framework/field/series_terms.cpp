#include "field/series_terms.hpp"

#include "support/parallel.hpp"

namespace gemsem {
namespace {

constexpr Index terms_per_task = 32;

/// Leaves out as many of the highest orders as are negligible together. Smooth data excite few of a large body's.
std::span<const Complex> significant_orders(std::span<const Complex> coefficients, double tolerance) {
    const auto size_of = [](Complex value) { return std::abs(value.real()) + std::abs(value.imag()); };
    double allowance = negligible_term(tolerance) * size_of(std::ranges::max(coefficients, {}, size_of));
    while (coefficients.size() > 1) {
        allowance -= size_of(coefficients.front()) + size_of(coefficients.back());
        if (!(allowance > 0)) break;
        coefficients = coefficients.subspan(1, coefficients.size() - 2);
    }
    return coefficients;
}

}  // namespace

std::vector<Term> make_terms(const Series& series, WaveList list, const std::function<bool(Index)>& is_wanted) {
    const std::span<const Wave> waves = list.waves;
    const std::span<const std::vector<Complex>> local = list.local;
    std::vector<Term> terms;
    for (Index l = 0; l < std::ssize(waves); ++l) {
        if (!series.coefficients(waves[l], local[l]).empty() && is_wanted(l)) terms.push_back({l});
    }
    parallel_pieces(std::ssize(terms), terms_per_task, [&](Index first, Index count) {
        for (Term& term : std::span(terms).subspan(first, count)) {
            std::span<const Complex> given = series.coefficients(waves[term.wave], local[term.wave]);
            if (series.kind != Series::Kind::local) given = significant_orders(given, list.tolerance);
            const int order = static_cast<int>(given.size() / 2);
            term.radial = RadialFunctions(series, waves[term.wave].k, order);
            term.coefficients.reserve(given.size());
            term.coefficients.push_back(term.radial.factor(0) * given[order]);
            for (int n = 1; n <= order; ++n) {
                const Complex factor = term.radial.factor(n);
                term.coefficients.push_back(factor * (given[order + n] + given[order - n]));
                term.coefficients.push_back(factor * imaginary_unit * (given[order + n] - given[order - n]));
            }
        }
    });
    return terms;
}

}  // namespace gemsem
