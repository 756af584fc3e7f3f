// A closed body with straight or circular sides.
#include "gemsem/outline.hpp"

namespace {

using namespace gemsem;

BodyOutline polygon(const Arguments& arguments) {
    return read_vertices(arguments, BodyOutline::Kind::closed);
}

constexpr auto parameters = closed_outline_parameters(std::array{
    Parameter{.name = "vertices", .kind = ParameterKind::points, .help = "the corners in order, in either sense"},
    bulges_parameter,
});

}  // namespace

constinit const gemsem::Descriptor gemsem_plugin = describe<OutlineScatterer<polygon>>(
    "polygon", "1.0", "A body with corners, and straight or circular sides", parameters,
    R"({"vertices": [[0, 0], [2, 0], [2, 1], [1, 1], [0, 2]], "bulges": [0, 0.3, 0, 0, 0]})");
