#include "cluster/block_lu.hpp"

#include "gemsem/assert.hpp"

namespace gemsem {

BlockLu::BlockLu(const Block& block) {
    GEMSEM_ASSERT(block.rows() == block.columns());
    if (!block.is_sparse()) {
        parts_.push_back({0, Lu(block.dense())});
        return;
    }
    const std::span<const Block::Entry> entries = block.nonzeros();
    std::vector<Index> last_joined(block.rows());  // the last unknown that an entry joins to each
    for (const Block::Entry& entry : entries) {
        Index& last = last_joined[std::min(entry.row, entry.column)];
        last = std::max({last, entry.row, entry.column});
    }
    reciprocals_.assign(block.rows(), 1.0);
    auto next = entries.begin();
    for (Index first = 0, end = 0; first < block.rows(); first = end) {
        end = first + 1;
        for (Index i = first; i < end; ++i) end = std::max(end, last_joined[i] + 1);
        const auto remains = [&] { return next != entries.end() && next->column < end; };
        if (end == first + 1 && remains()) {
            reciprocals_[first] = 1.0 / next->value;
            ++next;
            continue;
        }
        ComplexMatrix part(end - first, end - first);
        for (; remains(); ++next) part(next->row - first, next->column - first) = next->value;
        parts_.push_back({first, Lu(std::move(part))});
    }
}

void BlockLu::solve(ComplexView b, Form form) const {
    for (Index j = 0; j < b.columns; ++j) {
        for (Index i = 0; i < std::ssize(reciprocals_); ++i) b(i, j) *= reciprocals_[i];
    }
    for (const Part& part : parts_) part.factors.solve(b.middle_rows(part.first_row, part.factors.size()), form);
}

Complex BlockLu::log_determinant() const {
    Complex sum = 0;
    for (const Complex reciprocal : reciprocals_) sum -= Complex(std::log(std::abs(reciprocal)), std::arg(reciprocal));
    for (const Part& part : parts_) sum += part.factors.log_determinant();
    return sum;
}

}  // namespace gemsem
