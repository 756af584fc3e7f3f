// A thin open wall, through vertices or from formulas.
#include "gemsem/outline.hpp"

namespace {

using namespace gemsem;

BodyOutline screen(const Arguments& arguments) {
    if (arguments.has("vertices")) {
        if (arguments.has("x") || arguments.has("y"))
            arguments.reject("vertices", "give either vertices or x and y, not both");
        return read_vertices(arguments, BodyOutline::Kind::open);
    }
    for (const char* name : {"x", "y"}) {
        if (!arguments.has(name)) arguments.reject(name, "give the screen as vertices, or as formulas x and y in s");
    }
    if (arguments.has("bulges")) arguments.reject("bulges", "they bend the sides between vertices; formulas take none");
    const auto position = [&](double s) { return Point{arguments.formula("x", s), arguments.formula("y", s)}; };
    return {{Piece::smooth(position)}, BodyOutline::Kind::open, "x"};
}

constexpr auto parameters = open_outline_parameters(std::array{
    Parameter{
        .name = "vertices", .kind = ParameterKind::points, .help = "the corners from end to end", .fallback = no_value},
    bulges_parameter,
    Parameter{.name = "x",
              .kind = ParameterKind::formula,
              .help = "instead of vertices: x as s goes from 0 to 1",
              .fallback = no_value,
              .words = "s"},
    Parameter{.name = "y", .kind = ParameterKind::formula, .help = "y likewise", .fallback = no_value, .words = "s"},
});

}  // namespace

constinit const gemsem::Descriptor gemsem_plugin =
    describe<OutlineScatterer<screen>>("screen", "1.0", "A thin hard or soft wall with two free ends", parameters,
                                       R"({"vertices": [[0, -1], [0, 0.6], [-0.4, 1]], "bulges": [0.2, 0]})");
