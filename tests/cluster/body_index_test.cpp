#include "model/body_index.hpp"

#include "gemsem/linalg.hpp"
#include "support/catch.hpp"
#include "support/parsed_case.hpp"

namespace gemsem::test {
namespace {

/// A post in a ring in a ring, at each of 6 x 6 places.
std::vector<PlacedBody> nested_triples() {
    const std::string layout = R"("layout": {"type": "lattice", "count": [6, 6], "step": [1, 1]}})";
    std::vector<PlacedBody> bodies;
    for (const char* body : {R"({"type": "split-ring", "radius": 0.45, "half_opening": 0.3, )",
                             R"({"type": "cylinder-array", "radius": 0.1, "centres": [[0.05, 0]], )",
                             R"({"type": "split-ring", "radius": 0.3, "half_opening": 0.3, )"}) {
        for (const PlacedBody& placed : parsed_bodies(body + layout)) bodies.push_back(placed);
    }
    return bodies;
}

TEST_CASE("A point among nested bodies belongs to the one whose material fills it") {
    const std::vector<PlacedBody> bodies = nested_triples();
    const BodyIndex index(bodies);
    const Point centre = bodies[7].placement.centre;
    for (const auto& [distance, body] : {std::pair(0.1, 43), {0.2, 79}, {0.4, 7}, {0.5, -1}}) {
        const Point point = centre + Point{distance, 0};
        for (const Location& location : {locate(bodies, point), index.locate(point)}) {
            CHECK(location.body == body);
            CHECK((location.material.kind == Material::Kind::solid) == (body == 43));
        }
    }
}

TEST_CASE("The spatial index finds what a search of all bodies finds") {
    const std::vector<PlacedBody> bodies = nested_triples();
    const BodyIndex index(bodies);
    const ComplexMatrix places = random_matrix(50, 1, 1);
    for (const Complex place : places.values()) {
        const Point point{2.5 + 4 * place.real(), 2.5 + 4 * place.imag()};
        std::vector<Index> within;
        std::vector<double> distances;
        for (Index b = 0; b < std::ssize(bodies); ++b) {
            distances.push_back(length(point - bodies[b].placement.centre) - bodies[b].radius);
            if (distances.back() <= 0.7) within.push_back(b);
        }
        CHECK(index.within(point, 0.7) == within);
        CHECK(distances[index.nearest(point, 6).front()] == std::ranges::min(distances));
    }
    for (const double growth : {1.0, 1.2, 2.1}) {
        std::vector<std::pair<Index, Index>> pairs;
        for (Index i = 0; i < std::ssize(bodies); ++i) {
            for (Index j = i + 1; j < std::ssize(bodies); ++j) {
                const double distance = length(bodies[i].placement.centre - bodies[j].placement.centre);
                if (distance <= growth * (bodies[i].radius + bodies[j].radius)) pairs.emplace_back(i, j);
            }
        }
        CHECK(index.overlapping_pairs(growth) == pairs);
    }
}

}  // namespace
}  // namespace gemsem::test
