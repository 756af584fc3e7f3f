// The fast multipole method (Rokhlin, 1990) on expansions, as Lai, Kobayashi and Greengard (2014) use it: from the
// outgoing coefficients of many sources to the arriving coefficients of many targets.
//
// Each node of the source tree gathers its children's outgoing waves about its own centre. Well separated nodes
// exchange waves by Graf's theorem, and each node of the target tree hands what arrives on to its children. Every
// translation is a plain convolution, with no diagonal form, so the sum is stable at any frequency. Its orders follow k
// and the gap.
#pragma once

#include <optional>

#include "cluster/fast/disc_tree.hpp"
#include "cluster/fast/translation.hpp"

namespace gemsem {

/// The least order at which a series about a disc of this radius, cut off there, errs by less than `tolerance` at the
/// distance `gap` from its centre. It is the same for an arriving series whose sources are at that distance.
int truncation_order(Complex k, double radius, double gap, double tolerance, int most);

/// The sources or the targets of a sum. Their coefficients lie one after another, in the order of the items.
struct MultipoleItems {
    const DiscTree& tree;
    std::function<const WaveScale&(Index item)> scale;
};

/// The orders are those that meet the tolerance at this wavenumber, which may be above the one that is summed.
struct MultipoleAccuracy {
    Complex k;
    double tolerance = 0;
};

class MultipoleSum {
public:
    /// Whether a source and a target that are not well separated belong in the sum.
    using NearFilter = std::function<bool(Index target, Index source)>;

    /// The trees must outlive it. Without a filter, all near pairs are left out.
    MultipoleSum(Complex k, const MultipoleItems& sources, const MultipoleItems& targets, MultipoleAccuracy accuracy,
                 const NearFilter& takes_near = {});
    MultipoleSum(const MultipoleSum&) = delete;
    MultipoleSum& operator=(const MultipoleSum&) = delete;

    /// Writes the targets' arriving coefficients. Concurrent, and it uses all threads.
    void apply(std::span<const Complex> outgoing, std::span<Complex> arriving) const;

private:
    /// The expansions on one tree. A node that takes no part has no basis.
    struct Side {
        const DiscTree& tree;
        std::vector<std::optional<WaveBasis>> bases;
        std::vector<WaveCentre> centres;
        std::vector<TranslationList> translations;
    };

    void place_expansions(Side& side, const MultipoleItems& items, WaveBasis::Kind kind, std::span<const double> gaps);
    int order_for(double radius, double gap, int most) const;
    void link_children(Index node);
    void link_target(Index node, const Interactions& pairs, const NearFilter& takes_near);
    void add_far_translation(Index target, Index source);

    Complex k_;
    MultipoleAccuracy accuracy_;
    Side sources_;
    Side targets_;
    Index store_size_ = 0;
};

}  // namespace gemsem
