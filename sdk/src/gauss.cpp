#include "gemsem/gauss.hpp"

#include <boost/math/special_functions/legendre.hpp>
#include <map>
#include <mutex>

namespace gemsem {
namespace {

GaussRule make_rule(int count) {
    GaussRule rule{{}, {}, RealMatrix(count, count)};
    const std::vector<double> zeros = boost::math::legendre_p_zeros<double>(count);
    // Boost gives the zeros that are not negative.
    for (int i = 1; i <= count / 2; ++i) rule.nodes.push_back(-zeros[zeros.size() - i]);
    rule.nodes.insert(rule.nodes.end(), zeros.begin(), zeros.end());
    for (int i = 0; i < count; ++i) {
        const double x = rule.nodes[i];
        const double slope = boost::math::legendre_p_prime(count, x);
        rule.weights.push_back(2 / ((1 - x * x) * slope * slope));
        double before = 0;
        double now = 1;
        for (int n = 0; n < count; ++n) {
            rule.to_legendre(n, i) = (n + 0.5) * rule.weights[i] * now;
            before = std::exchange(now, boost::math::legendre_next(n, x, now, before));
        }
    }
    return rule;
}

}  // namespace

const GaussRule& gauss_rule(int count) {
    static std::mutex mutex;
    static std::map<int, GaussRule> rules;
    const std::lock_guard lock(mutex);
    const auto found = rules.find(count);
    return found != rules.end() ? found->second : rules.emplace(count, make_rule(count)).first->second;
}

double interpolation_error(const GaussRule& rule, ConstComplexView values) {
    const Index count = values.columns;
    double worst = 0;
    for (Index row = 0; row < values.rows; ++row) {
        double error = 0;
        // Two coefficients, because a symmetric function lacks every other one.
        for (Index n = std::max<Index>(count - 2, 0); n < count; ++n) {
            Complex coefficient = 0;
            for (Index i = 0; i < count; ++i) coefficient += rule.to_legendre(n, i) * values(row, i);
            error += std::abs(coefficient);
        }
        if (std::isnan(error)) return error;
        worst = std::max(worst, error);
    }
    return worst;
}

}  // namespace gemsem
