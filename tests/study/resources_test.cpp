#include "study/resources.hpp"

#include "support/catch.hpp"

namespace gemsem {
namespace {

TEST_CASE("ranks that each fit in memory are refused if they do not fit together") {
    const MemoryBudget budget(1 << 30);
    const Cost megabyte{.bytes = 1e6};
    CHECK(budget.for_at_most(2).refusal(megabyte, megabyte.bytes).empty());
    CHECK(budget.refusal(megabyte, megabyte.bytes).starts_with("the 1073741824 ranks on this machine together need"));
}

}  // namespace
}  // namespace gemsem
