#include "methods/run.hpp"

#include <atomic>

#include "support/parallel.hpp"

namespace gemsem {
namespace {

/// Each list is preceded by its length.
void pack(const Record& record, std::vector<double>& message) {
    message.push_back(static_cast<double>(record.size()));
    for (const std::vector<Complex>& part : record) {
        message.push_back(static_cast<double>(part.size()));
        const auto* numbers = reinterpret_cast<const double*>(part.data());
        message.insert(message.end(), numbers, numbers + 2 * part.size());
    }
}

Record unpack(std::vector<double>::const_iterator& next) {
    Record record(static_cast<std::size_t>(*next++));
    for (std::vector<Complex>& part : record) {
        part.resize(static_cast<std::size_t>(*next++));
        for (Complex& value : part) value = Complex{*next++, *next++};
    }
    return record;
}

}  // namespace

void Run::report(std::string_view work, double share) {
    if (!options_.progress) return;
    const std::lock_guard lock(progress_mutex_);
    options_.progress(work, share);
}

void Run::warn(std::string code, std::string message) {
    results.warnings.push_back({std::move(code), std::move(message)});
}

void Run::miss(std::string message) {
    results.tolerance_met = false;
    warn("tolerance-missed", std::move(message));
}

std::vector<Record> Run::distribute(std::string_view work, Index count, const std::function<Record(Index)>& task) {
    const Index ranks = this->ranks();
    const Index rank = options_.ranks == nullptr ? 0 : options_.ranks->rank();
    const Index mine = (count - rank + ranks - 1) / ranks;
    std::vector<Record> records(count);
    std::atomic<Index> done = 0;
    // From the last, which tends to cost most, so that the threads finish together.
    parallel_for(mine, [&](Index j) {
        const Index i = rank + (mine - 1 - j) * ranks;
        records[i] = task(i);
        report(work, static_cast<double>(++done) / static_cast<double>(mine));
    });
    if (ranks == 1) return records;

    std::vector<double> message;
    std::size_t length = 0;
    for (const Record& record : records) {
        for (const std::vector<Complex>& part : record) length += 2 * part.size() + 2;
    }
    message.reserve(length);
    for (Index i = rank; i < count; i += ranks) pack(records[i], message);
    const std::vector<std::vector<double>> messages = options_.ranks->share(message);
    for (Index other = 0; other < ranks; ++other) {
        auto next = messages[other].cbegin();
        for (Index i = other; i < count && other != rank; i += ranks) records[i] = unpack(next);
    }
    return records;
}

std::vector<Point> grid_points(const Grid& grid) {
    std::vector<Point> points;
    points.reserve(grid.x.size() * grid.y.size());
    for (const double y : grid.y) {
        for (const double x : grid.x) points.push_back({x, y});
    }
    return points;
}

Rectangle grid_box(const Grid& grid) {
    return {{grid.x.front(), grid.x.back()}, {grid.y.front(), grid.y.back()}};
}

std::vector<Point> corners(const Rectangle& box) {
    return grid_points({{box.x.low, box.x.high}, {box.y.low, box.y.high}});
}

std::vector<Point> outermost_points(const Case& problem) {
    std::vector<Point> points = problem.probes.points;
    if (problem.snapshot_times.empty()) return points;
    for (const Point corner : corners(grid_box(problem.grid))) points.push_back(corner);
    return points;
}

std::vector<double> requested_times(const Case& problem) {
    std::vector<double> times = problem.probes.times;
    times.insert(times.end(), problem.snapshot_times.begin(), problem.snapshot_times.end());
    std::ranges::sort(times);
    return times;
}

}  // namespace gemsem
