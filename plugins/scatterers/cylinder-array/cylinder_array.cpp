// Circular cylinders, each with the same wall and the same concentric layers.
#include <array>
#include <deque>
#include <string>

#include "cylinder.hpp"
#include "gemsem/parameter_names.hpp"

namespace gemsem::cylinder {
namespace {

/// One radius for each centre, from a key that gives one for all or one each.
std::vector<double> read_radii(const Arguments& arguments, const std::string& key, std::size_t count) {
    const std::span<const double> radii = arguments.numbers(key);
    if (radii.size() == count) return {radii.begin(), radii.end()};
    if (radii.size() != 1) {
        arguments.reject(key, "there are " + std::to_string(radii.size()) + " radii for " + std::to_string(count) +
                                  " centres; give one, or one for each");
    }
    std::vector<double> repeated(count, radii.front());
    return repeated;
}

class CylinderArray final : public Scatterer {
public:
    explicit CylinderArray(const Arguments& arguments) {
        const std::span<const Point> centres = arguments.points("centres");
        std::vector<std::vector<Layer>> layers(centres.size());
        add_layer(arguments, "", layers);
        for (Index j = 0; arguments.has(item_name("layers", j)); ++j) {
            if (walls_.back().kind() != WallModel::Kind::penetrable) {
                arguments.reject(item_name("layers", j),
                                 std::string("lies inside a solid, where no sound reaches it; give ") +
                                     (j == 0 ? "the cylinder" : "the layer before it") +
                                     R"( a "material" or "porous", for only the last layer may be solid)");
            }
            add_layer(arguments, item_name("layers", j) + ".", layers);
        }
        for (std::size_t i = 0; i < centres.size(); ++i) cylinders_.emplace_back(centres[i], std::move(layers[i]));
    }

    Index body_count() const override { return std::ssize(cylinders_); }
    const Body& body(Index i) const override { return cylinders_[i]; }

private:
    /// Adds the layer whose keys begin with `prefix` to each cylinder's list.
    void add_layer(const Arguments& arguments, const std::string& prefix, std::vector<std::vector<Layer>>& layers) {
        const std::vector<double> radii = read_radii(arguments, prefix + "radius", layers.size());
        const WallModel& wall = walls_.emplace_back(arguments, prefix);
        for (std::size_t i = 0; i < layers.size(); ++i) {
            if (!layers[i].empty() && radii[i] >= layers[i].back().radius) {
                arguments.reject(prefix + "radius",
                                 "is not below the radius around it; list the layers from the outermost inwards");
            }
            layers[i].push_back({radii[i], &wall});
        }
    }

    std::deque<WallModel> walls_;
    std::deque<Cylinder> cylinders_;
};

constexpr Parameter centres_parameter{
    .name = "centres", .kind = ParameterKind::points, .help = "centres of the cylinders"};

/// The keys of the cylinder itself, and of each of its layers.
constexpr auto layer_parameters = with_wall_parameters(std::array{Parameter{
    .name = "radius", .kind = ParameterKind::numbers, .help = "one for all, or one each", .range = positive}});

/// Their names in the list "layers".
constexpr auto names_in_layers = [] {
    constexpr std::string_view prefix = "layers[].";
    constexpr std::size_t longest_name = 48;
    std::array<std::array<char, longest_name>, layer_parameters.size()> names{};
    for (std::size_t i = 0; i < names.size(); ++i) {
        const std::string_view name = layer_parameters[i].name;
        std::copy(name.begin(), name.end(), std::copy(prefix.begin(), prefix.end(), names[i].begin()));
    }
    return names;
}();

constexpr auto parameters = [] {
    constexpr std::size_t count = layer_parameters.size();
    std::array<Parameter, 1 + 2 * count> all{centres_parameter};
    for (std::size_t i = 0; i < count; ++i) {
        all[1 + i] = layer_parameters[i];
        all[1 + count + i] = layer_parameters[i];
        all[1 + count + i].name = names_in_layers[i].data();
    }
    return all;
}();

}  // namespace
}  // namespace gemsem::cylinder

constinit const gemsem::Descriptor gemsem_plugin = gemsem::describe<gemsem::cylinder::CylinderArray>(
    "cylinder-array", "1.1", "Circular cylinders: hard, soft, absorbing, penetrable or layered",
    gemsem::cylinder::parameters, R"({"centres": [[-0.5, 0], [0.5, 0]], "radius": 0.33})");
