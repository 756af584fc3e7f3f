#include "cluster/direct_scattering.hpp"

#include <numeric>

#include "gemsem/assert.hpp"
#include "support/parallel.hpp"

namespace gemsem {
namespace {

/// A factorisation of this many unknowns costs about as much as the thirty GMRES steps that it saves.
constexpr Index most_group_unknowns = 600;
/// A factorisation of the whole system costs about as much as one GMRES step for this many unknowns.
constexpr Index unknowns_per_step = 12;
constexpr Index most_group_steps = 600;

/// Joins the bodies of each direct pair, the closest pairs first, as long as the groups stay small.
std::vector<std::vector<Index>> direct_groups(const Cluster& cluster) {
    std::vector<std::vector<Index>> groups;
    std::vector<Index> sizes;
    std::vector<Index> group_of(cluster.size());
    std::iota(group_of.begin(), group_of.end(), 0);
    for (Index b = 0; b < cluster.size(); ++b) {
        groups.push_back({b});
        sizes.push_back(cluster.shape_of(b).unknowns);
    }
    std::vector<BodyPair> pairs = cluster.direct_pairs;
    std::ranges::stable_sort(pairs, {}, [&](BodyPair pair) {
        const PlacedBody& one = cluster.bodies[pair.first];
        const PlacedBody& other = cluster.bodies[pair.second];
        return length(one.placement.centre - other.placement.centre) / (one.radius + other.radius);
    });
    for (const auto& [one, other] : pairs) {
        const Index kept = group_of[one];
        const Index joined = group_of[other];
        if (kept == joined || sizes[kept] + sizes[joined] > most_group_unknowns) continue;
        for (const Index b : groups[joined]) {
            group_of[b] = kept;
            groups[kept].push_back(b);
        }
        sizes[kept] += sizes[joined];
        groups[joined].clear();
    }
    std::erase_if(groups, [](const std::vector<Index>& group) { return group.empty(); });
    return groups;
}

class GroupFactors final : public Factorisation {
public:
    explicit GroupFactors(const System& system) {
        const Cluster& cluster = system.cluster();
        std::vector<Index> group_of(cluster.size());
        std::vector<Index> first_row(cluster.size());
        std::vector<ComplexMatrix> matrices;
        for (const std::vector<Index>& group : direct_groups(cluster)) {
            std::vector<Index>& rows = rows_.emplace_back();
            for (const Index b : group) {
                group_of[b] = std::ssize(matrices);
                first_row[b] = std::ssize(rows);
                for (Index i = 0; i < cluster.shape_of(b).unknowns; ++i) {
                    rows.push_back(cluster.members[b].first_unknown + i);
                }
            }
            matrices.emplace_back(std::ssize(rows), std::ssize(rows));
        }
        const auto place = [&](Index target, Index source) {
            return matrices[group_of[target]].view().block(first_row[target], first_row[source],
                                                           cluster.shape_of(target).unknowns,
                                                           cluster.shape_of(source).unknowns);
        };
        for (Index b = 0; b < cluster.size(); ++b) {
            system.blocks(cluster.members[b].shape).system.write_to(place(b, b));
        }
        for (Index l = 0; l < std::ssize(cluster.direct_links); ++l) {
            for (const auto& [target, source] : cluster.direct_links[l].pairs) {
                if (group_of[target] != group_of[source]) continue;
                copy(system.direct_block(l).view(), place(target, source));
                negate(place(target, source));
            }
        }
        factors_.resize(matrices.size());
        parallel_for(std::ssize(matrices), [&](Index g) { factors_[g] = Lu(std::move(matrices[g])); });
    }

    void apply(ComplexView b, Form form) const override {
        for (std::size_t g = 0; g < factors_.size(); ++g) solve_on_rows(factors_[g], rows_[g], b, form);
    }

    double log_modulus() const override {
        double sum = 0;
        for (const Lu& factors : factors_) sum += factors.log_determinant().real();
        return sum;
    }

private:
    std::vector<std::vector<Index>> rows_;  ///< of each group's unknowns
    std::vector<Lu> factors_;
};

}  // namespace

DirectScattering::DirectScattering(const System& system)
    : system_(system),
      solver_([this](ConstComplexView x, Form form) { return system_.times(x, form); }, stages(),
              system.cluster().residual_tolerance()) {}

std::shared_ptr<const Factorisation> DirectScattering::whole_factors() const {
    const Index size = system_.cluster().unknowns;
    if (!whole_factors_ && fits_in_memory(size)) {
        ComplexMatrix matrix(size, size);
        system_.assemble(matrix);
        whole_factors_ = std::make_shared<DenseLu>(std::move(matrix));
    }
    return whole_factors_;
}

std::vector<LinearSolver::Stage> DirectScattering::stages() const {
    const Index size = system_.cluster().unknowns;
    const auto groups = [this, size]() -> std::shared_ptr<const Preconditioner> {
        if (whole_factors_ || size <= most_group_unknowns) return nullptr;
        return std::make_shared<GroupFactors>(system_);
    };
    return {{groups, std::min(size / unknowns_per_step, most_group_steps)}, {[this] { return whole_factors(); }}};
}

void DirectScattering::solve(ComplexView f, Form form) {
    GEMSEM_ASSERT(f.rows == system_.cluster().unknowns);
    if (f.columns > 1 && most_group_unknowns * f.columns > f.rows) solver_.skip_to_last_stage();
    solver_.solve(f, form);
}

double DirectScattering::log_modulus() const {
    const std::shared_ptr<const Factorisation> whole = whole_factors();
    return whole ? whole->log_modulus() : GroupFactors(system_).log_modulus();
}

}  // namespace gemsem
