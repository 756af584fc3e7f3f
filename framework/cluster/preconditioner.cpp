#include "cluster/preconditioner.hpp"

#include "gemsem/assert.hpp"
#include "support/memory.hpp"
#include "support/parallel.hpp"

namespace gemsem {

void solve_on_rows(const Lu& factors, std::span<const Index> rows, ComplexView b, Form form) {
    GEMSEM_ASSERT(factors.size() == std::ssize(rows));
    ComplexMatrix part(std::ssize(rows), b.columns);
    for (Index j = 0; j < b.columns; ++j) {
        for (Index i = 0; i < part.rows(); ++i) part(i, j) = b(rows[i], j);
    }
    factors.solve(part, form);
    for (Index j = 0; j < b.columns; ++j) {
        for (Index i = 0; i < part.rows(); ++i) b(rows[i], j) = part(i, j);
    }
}

bool fits_in_memory(Index rows) {
    constexpr double negligible_bytes = 3e7;  // less than the program itself takes, and not worth asking the system
    constexpr double usable_share = 0.5;      // the rest is for the run's other data and for other ranks
    const double bytes = sizeof(Complex) * static_cast<double>(rows) * static_cast<double>(rows);
    return bytes < negligible_bytes || bytes * thread_count() < usable_share * available_memory();
}

}  // namespace gemsem
