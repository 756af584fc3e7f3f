// The laws of scattering that hold for any passive body, and the order in which a body is checked.
#include <array>
#include <optional>

#include "gemsem/linalg.hpp"
#include "gemsem/transition.hpp"
#include "specimen.hpp"

namespace gemsem::conformance {
namespace {

constexpr double solver_tolerance = 1e-9;
constexpr std::size_t most_shapes = 4;

constexpr Property finite{"finite values", 0,
                          "All that a solver writes is finite, at small k and high orders too: use gemsem::Waves."};
constexpr Property unitarity{"unitarity", 1e-6,
                             "Energy is conserved: I + 2T is unitary at real k, with T = C M^-1 B / (h_m h_n). Look "
                             "for a wrong sign or factor. A body that absorbs says so through gemsem::Losses."};
constexpr Property passivity{"passivity", 1e-6,
                             "A body that absorbs gives no energy: no singular value of I + 2T exceeds 1 at real k. "
                             "Look for the sign of a loss; the time factor is exp(-i omega t)."};
constexpr Property reciprocity{"reciprocity", 1e-6, "T(m, n) = T(-n, -m). Look for exp(in theta) with a wrong sign."};
constexpr Property convergence{"convergence", 10,
                               "The field's error over the tolerance that order() and make_solver() were given is "
                               "about 1 or less."};
constexpr Property thread_safety{"thread safety", 1e-9,
                                 "A solver may be called from several threads: keep no scratch space in it."};
constexpr Property shared_shapes{"shared shapes", 1e-6, "Bodies with equal shape() have equal blocks."};

void check_finite(const Body& body, Worst& worst) {
    const Specimen specimen(body, 1e-4, 40);
    const std::vector<Point> points = fluid_points(body);
    for (const Complex z : {Complex(1), Complex(Specimen::reach), Complex(1e-9), Complex(0, -1e-9), Complex(0, -3)}) {
        const auto [system, forcing, outgoing] = specimen.blocks(z);
        const auto require_finite = [&](ConstComplexView block, const std::string& name) {
            worst.require(std::isfinite(largest_entry(block)),
                          name + " is not finite at " + specimen.name(z) + ", N = " + std::to_string(specimen.order()));
        };
        require_finite(system, "M");
        require_finite(forcing, "B");
        require_finite(outgoing, "C");
        require_finite(specimen.near_matrix(z, points), "the near field");
    }
}

void check_unitarity(const Specimen& specimen, Worst& worst) {
    for (const double z : {0.05, 1.3, 3.7, Specimen::reach}) {
        ComplexMatrix s = specimen.transition(z);
        for (Complex& entry : s.values()) entry *= 2;
        for (Index n = 0; n < s.rows(); ++n) s(n, n) += 1;
        ComplexMatrix gram = product(s, s, Form::adjoint);
        for (Index n = 0; n < s.rows(); ++n) gram(n, n) -= 1;
        worst.note(largest_entry(gram), specimen.name(z));
    }
}

void check_passivity(const Specimen& specimen, Worst& worst) {
    for (const double z : {0.05, 0.4, 1.3, 2.4, 3.7, Specimen::reach}) {
        worst.note(-absorbed_fractions(specimen.transition(z)).low, specimen.name(z));
    }
}

void check_reciprocity(const Specimen& specimen, Worst& worst) {
    for (const Complex z : {Complex(0.9), Complex(5.1), Complex(2.9, -0.6)}) {
        const ComplexMatrix t = specimen.transition(z);
        const Index last = t.rows() - 1;
        ComplexMatrix reversed(t.rows(), t.rows());
        for (Index n = 0; n <= last; ++n) {
            for (Index m = 0; m <= last; ++m) reversed(m, n) = t(last - n, last - m);
        }
        worst.note(difference(t, reversed, 1), specimen.name(z));
    }
}

void check_convergence(const Body& body, Worst& worst) {
    const std::vector<Point> points = fluid_points(body);
    const Specimen fine(body, 1e-11, 10);
    for (const double asked : {1e-3, 1e-6, 1e-8}) {
        const Specimen coarse(body, asked);
        for (const double z : {2.1, Specimen::reach}) {
            const double error =
                difference(as_column(coarse.total_field(z, points)), as_column(fine.total_field(z, points)), 1);
            worst.note(error / asked,
                       "an error of " + to_text(error) + " for the tolerance " + to_text(asked) + ", " + fine.name(z));
        }
    }
}

void check_threads(const Specimen& specimen, Worst& worst) {
    const std::vector<Point> points = fluid_points(specimen.body());
    const auto field = [&](int thread) { return specimen.total_field(1.1 + thread, points); };
    const auto outgoing = [&](int thread) { return specimen.blocks(1.1 + thread).outgoing; };
    const std::array fields{field(0), field(1), field(2), field(3)};
    const std::array outgoings{outgoing(0), outgoing(1), outgoing(2), outgoing(3)};
    const double miss = worst_on_threads([&](int thread) {
        return difference(as_column(field(thread)), as_column(fields[thread])) +
               difference(outgoing(thread), outgoings[thread]);
    });
    worst.note(miss, "the results on four threads differ from those on one");
}

void check_body(const Body& body, Report& report) {
    if (!check_geometry(body, report)) return;
    std::optional<Specimen> made;
    const bool is_finite = examine(report, finite, [&](Worst& worst) {
        check_finite(body, worst);
        made.emplace(body, solver_tolerance);
    });
    if (!is_finite || !made) return;
    const Specimen& specimen = *made;
    check_analyticity(specimen, report);
    if (specimen.absorbs()) {
        examine(report, passivity, [&](Worst& worst) { check_passivity(specimen, worst); });
    } else {
        examine(report, unitarity, [&](Worst& worst) { check_unitarity(specimen, worst); });
    }
    examine(report, reciprocity, [&](Worst& worst) { check_reciprocity(specimen, worst); });
    check_near_field(specimen, report);
    check_extensions(specimen, report);
    examine(report, convergence, [&](Worst& worst) { check_convergence(body, worst); });
    examine(report, thread_safety, [&](Worst& worst) { check_threads(specimen, worst); });
}

void compare_twins(const Body& body, const Body& twin, Worst& worst) {
    const Specimen one(body, 1e-4);
    const Specimen other(twin, 1e-4);
    const bool same_size = body.radius() == twin.radius() && one.order() == other.order();
    worst.require(same_size, "their radii or orders differ");
    if (same_size) worst.note(difference(one.transition(2.3), other.transition(2.3), 1), one.name(2.3));
}

}  // namespace

Report check(std::span<const Body* const> bodies) {
    Report report;
    std::vector<const Body*> checked;
    int twins = 0;
    for (const Body* body : bodies) {
        const auto twin = std::ranges::find_if(checked, [&](const Body* other) {
            return !body->shape().empty() && std::ranges::equal(body->shape(), other->shape());
        });
        if (twin == checked.end() && checked.size() < most_shapes) {
            checked.push_back(body);
            check_body(*body, report);
        } else if (twin != checked.end() && ++twins <= 16) {
            examine(report, shared_shapes, [&](Worst& worst) { compare_twins(*body, **twin, worst); });
        }
    }
    return report;
}

}  // namespace gemsem::conformance
