#include "fuzz/readers.hpp"
#include "support/catch.hpp"
#include "support/program.hpp"

namespace gemsem::test {

TEST_CASE("the readers take each seed, and survive each of its beginnings") {
    const Workspace work;
    for (const auto& seed : std::filesystem::directory_iterator(GEMSEM_SOURCE_DIR "/tests/fuzz/seeds")) {
        INFO(seed.path());
        const std::string bytes = work.read(seed.path());
        CHECK(try_readers(bytes));
        for (std::size_t size = 0; size < bytes.size(); ++size) REQUIRE_NOTHROW(try_readers(bytes.substr(0, size)));
    }
}

}  // namespace gemsem::test
