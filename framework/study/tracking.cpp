#include "study/tracking.hpp"

#include <set>

#include "gemsem/linalg.hpp"
#include "study/assignment.hpp"

namespace gemsem {
namespace {

using Sighting = Tracker::Sighting;

/// Sure matches are made first. Otherwise, to save a mode that has left the window, a whole row of similar modes
/// could each be moved on by one. The last limit admits an even mixture of two modes, whose overlap is 1/2.
constexpr double cost_limits[] = {0.1, 0.3, 0.6};
/// Added for a mode that was absent from the neighbouring run, so that only a close likeness revives its label.
constexpr double absence_cost = 0.35;
/// Taken where shapes cannot be compared, as when the number of bodies changes: position alone then decides.
constexpr double unknown_overlap = 0.5;

bool comparable(const ComplexMatrix& a, const ComplexMatrix& b) {
    return a.rows() == b.rows() && a.columns() > 0 && b.columns() > 0;
}

/// The mean squared cosine of the principal angles: 1 if one subspace holds the other.
double overlap(const ComplexMatrix& a, const ComplexMatrix& b) {
    if (!comparable(a, b)) return unknown_overlap;
    return std::pow(frobenius_norm(product(a, b, Form::adjoint)), 2) / std::min(a.columns(), b.columns());
}

ComplexMatrix basis_of(ComplexMatrix columns) {
    if (columns.columns() == 0 || columns.rows() < columns.columns() || !(largest_entry(columns) > 0)) return {};
    orthonormalise(columns);
    return columns;
}

/// A mode that passes through a multiple resonance keeps its own direction in that subspace.
ComplexMatrix carried_shape(const ComplexMatrix& before, const ComplexMatrix& now) {
    if (!comparable(before, now) || before.columns() >= now.columns()) return now;
    return basis_of(product(now, product(now, before, Form::adjoint)));
}

/// Nothing tells twins apart, so which continues as which would be left to rounding. The lower label goes to the
/// lower frequency.
void order_twins(std::span<const Sighting* const> earlier, std::vector<Index>& partners) {
    for (Index a = 0; a < std::ssize(earlier); ++a) {
        for (Index b = a + 1; b < std::ssize(earlier) && earlier[b]->omega == earlier[a]->omega; ++b) {
            if (!std::ranges::equal(earlier[a]->shape.values(), earlier[b]->shape.values())) continue;
            if (partners[b] >= 0 && (partners[a] < 0 || partners[b] < partners[a])) std::swap(partners[a], partners[b]);
        }
    }
}

std::set<Index> tracks_of(std::span<const Sighting> modes) {
    std::set<Index> tracks;
    for (const Sighting& mode : modes) tracks.insert(mode.track);
    return tracks;
}

}  // namespace

Complex Tracker::predict(const Sighting& last, Index run, Index axis) const {
    const Index stride = sweep_.stride(axis);
    if (last.run != run - stride || sweep_.position(last.run, axis) == 0) return last.omega;
    const std::vector<TrackPoint>& points = tracks_[last.track].points;
    const auto before = std::ranges::lower_bound(points, last.run - stride, {}, &TrackPoint::run);
    if (before->run != last.run - stride) return last.omega;
    const double here = sweep_.value(last.run, axis);
    const double steps = (sweep_.value(run, axis) - here) / (here - sweep_.value(before->run, axis));
    return std::abs(steps) < 4 ? last.omega + steps * (last.omega - before->omega) : last.omega;
}

void Tracker::match(std::vector<Sighting>& modes, Index run, Index axis, double limit) const {
    const std::vector<Sighting>& neighbours = known_.at(run - sweep_.stride(axis));
    const std::set<Index> taken = tracks_of(modes);
    std::vector<const Sighting*> earlier;
    for (const Sighting& last : neighbours) {
        if (!taken.contains(last.track)) earlier.push_back(&last);
    }
    std::vector<Sighting*> open;
    for (Sighting& mode : modes) {
        if (mode.track < 0) open.push_back(&mode);
    }

    RealMatrix cost(std::ssize(earlier), std::ssize(open));
    for (Index i = 0; i < cost.rows(); ++i) {
        const Sighting& last = *earlier[i];
        const Complex predicted = predict(last, run, axis);
        const double absence = last.run == neighbours.front().run ? 0 : absence_cost;
        for (Index j = 0; j < cost.columns(); ++j) {
            cost(i, j) = absence + std::abs(std::log(open[j]->omega / predicted)) / 2;
            if (cost(i, j) < limit) cost(i, j) += 1 - overlap(last.shape, open[j]->shape);
        }
    }
    std::vector<Index> partners = assign(cost, limit);
    order_twins(earlier, partners);
    for (Index i = 0; i < cost.rows(); ++i) {
        if (partners[i] < 0) continue;
        Sighting& mode = *open[partners[i]];
        mode.track = earlier[i]->track;
        mode.shape = carried_shape(earlier[i]->shape, mode.shape);
    }
}

void Tracker::add(Index run, std::span<const Resonance> resonances) {
    std::vector<Sighting> modes;
    for (const Resonance& resonance : resonances) {
        modes.insert(modes.end(), resonance.multiplicity, {-1, run, resonance.omega, basis_of(resonance.signature)});
    }
    const std::vector<Index> axes = sweep_.axes_behind(run);
    for (const Index axis : axes) {
        for (const double limit : cost_limits) match(modes, run, axis, limit);
    }

    auto mode = modes.begin();
    for (const Resonance& resonance : resonances) {
        const auto twins = std::span(mode, resonance.multiplicity);
        for (Sighting& twin : twins) {
            if (twin.track < 0) {
                twin.track = std::ssize(tracks_);
                tracks_.push_back({twin.track + 1});
            }
            tracks_[twin.track].points.push_back({run, resonance.omega, resonance.multiplicity});
        }
        std::ranges::sort(twins, {}, &Sighting::track);
        mode += resonance.multiplicity;
    }

    if (!axes.empty()) {
        const std::set<Index> present = tracks_of(modes);
        for (const Sighting& last : known_.at(run - sweep_.stride(axes.front()))) {
            if (!present.contains(last.track)) modes.push_back(last);
        }
    }
    known_[run] = std::move(modes);
    known_.erase(run - sweep_.stride(0));
}

}  // namespace gemsem
