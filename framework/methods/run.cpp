#include "methods/run.hpp"

#include <atomic>

#include "support/packing.hpp"
#include "support/parallel.hpp"

namespace gemsem {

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

    Packer message;
    for (Index i = rank; i < count; i += ranks) {
        message.number(static_cast<double>(records[i].size()));
        for (const std::vector<Complex>& part : records[i]) message.complex_list(part);
    }
    const std::vector<std::vector<double>> messages = options_.ranks->share(message.values());
    for (Index other = 0; other < ranks; ++other) {
        Unpacker received(messages[other]);
        for (Index i = other; i < count && other != rank; i += ranks) {
            records[i].resize(received.count());
            for (std::vector<Complex>& part : records[i]) part = received.complex_list();
        }
    }
    return records;
}

}  // namespace gemsem
