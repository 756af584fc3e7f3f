// A sector of a disc, made from its outline alone. The SDK brings the solver: see <gemsem/outline.hpp>.
#include <gemsem/outline.hpp>

namespace {

using namespace gemsem;

// "centre", "rotation" and the wall keys come with these.
constexpr auto parameters = closed_outline_parameters(std::array{
    Parameter{.name = "radius", .help = "length of the straight sides", .range = positive},
    Parameter{.name = "angle", .kind = ParameterKind::angle, .help = "between them", .range = {0, 2 * pi, true}},
});

BodyOutline sector(const Arguments& arguments) {
    const double radius = arguments.number("radius");
    const double half = arguments.number("angle") / 2;
    const auto rim = [=](double theta) { return polar_point(radius, theta); };
    const Point apex{0, 0};
    return {{
        Piece::straight(apex, rim(-half)),
        Piece::smooth(rim, {-half, half}),
        Piece::straight(rim(half), apex),
    }};
}

}  // namespace

constinit const gemsem::Descriptor gemsem_plugin = describe<OutlineScatterer<sector>>(
    "@NAME@", "0.1", "A sector of a disc", parameters, R"({"radius": 1, "angle": 2})");
