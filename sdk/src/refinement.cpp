// Ruhe's successive linear problems, for all guesses in lockstep so that the batches are large.
#include <atomic>

#include "gemsem/linalg.hpp"
#include "gemsem/root_tools.hpp"
#include "linear_problem.hpp"

namespace gemsem::rootfinding {
namespace {

constexpr double converged = 1e-13;     // a relative correction that is not worth making
constexpr double neighbourhood = 1e-3;  // relative distance within which the linear problem shows other roots well
constexpr Index spare_vectors = 2;
constexpr int most_steps = 150;  // a defective root of multiplicity m gains only a factor 1 - 1/m a step
constexpr int most_setbacks = 4;
constexpr int most_rounds = 10;  // of following up the neighbours of new roots

/// One guess on its way to a root.
class Track {
public:
    Track(const Root& guess, Index size, const Refinement& settings)
        : settings_(&settings), start_(guess.position), point_(inside(guess.position)), claimed_(guess.multiplicity) {
        block_ = random_matrix(size, std::min(size, std::max(claimed_, 1) + spare_vectors), 1);
        running_ = std::isfinite(std::abs(start_)) && std::abs(point_ - start_) <= 0.1 * diameter(settings.domain);
    }

    bool is_running() const { return running_; }
    Complex point() const { return point_; }

    /// The second point of the difference for M'. It is far above the noise, but closes in on a defective root.
    Complex beside() const {
        double step = std::clamp(tolerance(), 1e-8, 1e-7) * scale();
        if (is_slow()) step = std::min(step, std::max(0.01 * last_correction_, 0.1 * tolerance() * scale()));
        const Interval x = settings_->domain.x;
        return point_ + std::copysign(std::min(step, x.width() / 2), x.middle() - point_.real());
    }

    void advance(ComplexMatrix matrix, ComplexMatrix matrix_beside) {
        const LinearProblem linear(std::move(matrix), std::move(matrix_beside), beside() - point_, scale());
        const std::vector<Complex> thetas = corrections(linear);
        running_ = !thetas.empty();
        if (!running_) return;
        const double size = std::abs(thetas[0]);
        const bool stalled = size > 0.9 * last_correction_;
        // Rounding errors may stall it short of `converged`. Mere noise gives corrections as large as the difference.
        const double acceptable = std::min(tolerance() * scale() / 2, 0.05 * std::abs(beside() - point_));
        if (size <= converged * scale() || (stalled && size <= acceptable)) return finish(linear, thetas);

        slow_steps_ = size > 0.3 * last_correction_ ? slow_steps_ + 1 : 0;
        last_correction_ = size;
        const Complex wanted = point_ - thetas[0];
        point_ = inside(wanted);
        setbacks_ += (stalled ? 1 : 0) + (point_ != wanted ? 2 : 0);
        running_ = ++steps_ < most_steps && setbacks_ <= most_setbacks &&
                   std::abs(wanted - start_) <= settings_->reach * scale();
    }

    std::optional<RefinedRoot> root;
    /// Whether the multiplicity may exceed the number of null vectors, so that only a winding number can tell it.
    bool may_be_defective = false;
    Rectangle surroundings;  ///< where to take that winding number
    std::vector<Complex> neighbours;

private:
    bool is_slow() const { return slow_steps_ >= 3; }
    double scale() const { return local_scale(point_, settings_->domain); }
    /// Roots that can be told apart stay apart, however loose the tolerance.
    double tolerance() const { return std::clamp(settings_->tolerance, 1e-11, 1e-6); }

    Complex inside(Complex z) const {
        const auto [x, y] = settings_->domain;
        return {std::clamp(z.real(), x.low, x.high), std::clamp(z.imag(), y.low, y.high)};
    }

    /// Moves to the front those that chains of close pairs link to the first, and counts them. Every member of such
    /// a group then sees the same group.
    Index gather(std::vector<Complex>& thetas) const {
        auto end = thetas.begin() + 1;
        for (auto member = thetas.begin(); member != end; ++member) {
            end = std::partition(end, thetas.end(),
                                 [&](Complex theta) { return std::abs(theta - *member) <= tolerance() * scale(); });
        }
        return end - thetas.begin();
    }

    /// Inverse iteration cannot part roots that are about equally near, so the block must be wider than their group.
    std::vector<Complex> corrections(const LinearProblem& linear) {
        while (true) {
            std::vector<Complex> thetas = linear.corrections(block_);
            if (block_.columns() == block_.rows() || std::ssize(thetas) < block_.columns()) return thetas;
            const double group = std::clamp(30 * std::abs(thetas[0]) / scale(), 100 * tolerance(), neighbourhood);
            if (std::abs(thetas.back()) > group * scale()) return thetas;
            block_ = random_matrix(block_.rows(), std::min(block_.rows(), 2 * block_.columns()), 1);
        }
    }

    void finish(const LinearProblem& linear, std::vector<Complex> thetas) {
        running_ = false;
        const Index count = gather(thetas);
        double spread = 0;
        for (Index i = 0; i < count; ++i) spread = std::max(spread, std::abs(thetas[i]));
        const double resolution = tolerance() * scale();
        auto [vectors, residual] = linear.null_space(block_, count, spread + resolution / 2);
        may_be_defective = is_slow() || vectors.columns() < std::max<Index>(count, claimed_);
        root = {point_, static_cast<int>(count), std::move(vectors), residual};
        for (Index i = 0; i < count; ++i) root->extent.push_back(box_around(point_ - thetas[i], 0.7 * resolution));
        surroundings = intersection(box_around(point_, spread + resolution), settings_->domain);
        for (Index i = count; i < std::ssize(thetas); ++i) {
            const bool near = std::abs(thetas[i]) < std::min(neighbourhood, settings_->reach) * scale();
            if (near || i < claimed_) neighbours.push_back(point_ - thetas[i]);
        }
    }

    const Refinement* settings_;
    Complex start_;
    Complex point_;
    int claimed_;
    ComplexMatrix block_;
    bool running_ = true;
    double last_correction_ = std::numeric_limits<double>::infinity();
    int steps_ = 0;
    int slow_steps_ = 0;  ///< in a row
    int setbacks_ = 0;
};

/// One step of each track. The visit that brings the second of its two matrices does the work and frees them.
void advance_all(const MatrixFunction& function, std::span<Track* const> tracks) {
    std::vector<Complex> points;
    for (const Track* track : tracks) points.insert(points.end(), {track->point(), track->beside()});
    std::vector<ComplexMatrix> matrices(points.size());
    std::vector<std::atomic<int>> arrived(tracks.size());
    evaluate_each(function, points, [&](Index point, ComplexView matrix) {
        matrices[point] = ComplexMatrix(matrix);
        const Index i = point / 2;
        if (++arrived[i] == 2) tracks[i]->advance(std::move(matrices[2 * i]), std::move(matrices[2 * i + 1]));
    });
}

void run(const MatrixFunction& function, std::span<Track> tracks) {
    while (true) {
        std::vector<Track*> running;
        for (Track& track : tracks) {
            if (track.is_running()) running.push_back(&track);
        }
        if (running.empty()) return;
        advance_all(function, running);
    }
}

int total(std::span<const RefinedRoot> roots) {
    int sum = 0;
    for (const RefinedRoot& root : roots) sum += root.multiplicity;
    return sum;
}

bool holds(const RefinedRoot& root, Complex z) {
    return std::ranges::any_of(root.extent, [&](const Rectangle& box) { return box.contains(z); });
}

/// Adds the track's root. If it is there already, the one that counts more zeros stays.
void merge(const MatrixFunction& function, const Rectangle& domain, Track& track, std::vector<RefinedRoot>& roots) {
    if (!track.root) return;
    RefinedRoot root = std::move(*track.root);
    const auto same = std::partition(roots.begin(), roots.end(), [&](const RefinedRoot& other) {
        return !holds(other, root.position) && !holds(root, other.position);
    });
    if (track.may_be_defective) {
        const Winding winding = WindingCounter(function, domain).count(track.surroundings, {roots.begin(), same});
        if (!winding.obstacle && winding.missing != root.multiplicity) {
            root.multiplicity = winding.missing;
            root.extent = {track.surroundings};
        }
    }
    if (root.multiplicity <= total({same, roots.end()})) return;
    roots.erase(same, roots.end());
    roots.push_back(std::move(root));
}

/// The neighbours that the tracks saw and that are not among the roots.
std::vector<Root> unexplored(std::span<const Track> tracks, std::span<const RefinedRoot> roots) {
    std::vector<Root> guesses;
    for (const Track& track : tracks) {
        for (const Complex neighbour : track.neighbours) {
            const auto is_it = [&](const auto& root) {
                return std::abs(root.position - neighbour) < 0.01 * std::abs(track.point() - neighbour);
            };
            if (std::ranges::none_of(roots, is_it) && std::ranges::none_of(guesses, is_it)) {
                guesses.push_back({neighbour});
            }
        }
    }
    return guesses;
}

}  // namespace

int refine(const MatrixFunction& function, std::span<const Root> guesses, const Refinement& settings,
           std::vector<RefinedRoot>& roots) {
    const int before = total(roots);
    std::vector<Root> next(guesses.begin(), guesses.end());
    for (int round = 0; round < most_rounds && !next.empty(); ++round) {
        std::vector<Track> tracks;
        tracks.reserve(next.size());
        for (const Root& guess : next) tracks.emplace_back(guess, function.size(), settings);
        run(function, tracks);
        const int known = total(roots);
        // A winding number should find the plain roots around it known.
        std::partition(tracks.begin(), tracks.end(), [](const Track& track) { return !track.may_be_defective; });
        for (Track& track : tracks) merge(function, settings.domain, track, roots);
        if (total(roots) == known) break;
        next = unexplored(tracks, roots);
    }
    return total(roots) - before;
}

}  // namespace gemsem::rootfinding
