#include "study/assignment.hpp"

#include <limits>

namespace gemsem {
namespace {

constexpr double infinite = std::numeric_limits<double>::infinity();

/// The Hungarian method by shortest augmenting paths. After the real columns come as many spare ones as there are
/// rows, each at the limit, and last the column from which every path starts.
class Hungarian {
public:
    Hungarian(const RealMatrix& cost, double limit)
        : cost_(cost),
          limit_(limit),
          start_(cost.columns() + cost.rows()),
          owner_(start_ + 1, -1),
          row_price_(cost.rows()),
          column_price_(start_ + 1) {}

    void add_row(Index row) {
        owner_[start_] = row;
        slack_.assign(start_ + 1, infinite);
        came_from_.assign(start_ + 1, start_);
        reached_.assign(start_ + 1, false);
        Index column = start_;
        while (owner_[column] >= 0) column = extend_path(column);
        for (; column != start_; column = came_from_[column]) owner_[column] = owner_[came_from_[column]];
    }

    Index owner(Index column) const { return owner_[column]; }

private:
    double cost(Index row, Index column) const {
        if (column >= cost_.columns()) return limit_;
        return cost_(row, column) < limit_ ? cost_(row, column) : limit_ + 1;
    }

    /// One step of Dijkstra's search over the reduced costs. Returns the nearest column not yet reached.
    Index extend_path(Index from) {
        reached_[from] = true;
        const Index row = owner_[from];
        Index nearest = start_;
        for (Index j = 0; j < start_; ++j) {
            if (reached_[j]) continue;
            const double reduced = cost(row, j) - row_price_[row] - column_price_[j];
            if (reduced < slack_[j]) {
                slack_[j] = reduced;
                came_from_[j] = from;
            }
            if (nearest == start_ || slack_[j] < slack_[nearest]) nearest = j;
        }
        const double step = slack_[nearest];
        for (Index j = 0; j <= start_; ++j) {
            if (reached_[j]) {
                row_price_[owner_[j]] += step;
                column_price_[j] -= step;
            } else {
                slack_[j] -= step;
            }
        }
        return nearest;
    }

    const RealMatrix& cost_;
    double limit_;
    Index start_;
    std::vector<Index> owner_;
    std::vector<double> row_price_;
    std::vector<double> column_price_;
    std::vector<double> slack_;
    std::vector<Index> came_from_;
    std::vector<bool> reached_;
};

}  // namespace

std::vector<Index> assign(const RealMatrix& cost, double limit) {
    Hungarian method(cost, limit);
    for (Index row = 0; row < cost.rows(); ++row) method.add_row(row);
    std::vector<Index> columns(cost.rows(), -1);
    for (Index column = 0; column < cost.columns(); ++column) {
        if (method.owner(column) >= 0) columns[method.owner(column)] = column;
    }
    return columns;
}

}  // namespace gemsem
