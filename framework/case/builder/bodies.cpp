// From the entries of `scatterers`, and their layouts, to bodies in place.
#include <fmt/format.h>

#include "case/builder/builder.hpp"
#include "case/builder/contact.hpp"
#include "case/limits.hpp"
#include "support/plugin_call.hpp"

namespace gemsem {
namespace {

struct Copy {
    Placement move;  ///< a rotation about the origin, then a shift
    std::map<std::string, double, std::less<>> indices;
};

std::vector<Copy> line_of_copies(const Value& layout) {
    const auto start = layout.get_or_empty<Point>("start");
    const auto step = layout.get_or_empty<Point>("step");
    std::vector<Copy> copies(std::lround(layout.get_or_empty<double>("count")));
    for (Index i = 0; i < std::ssize(copies); ++i) copies[i] = {{start + i * step}, {{"i", i}}};
    return copies;
}

std::vector<Copy> circle_of_copies(const Value& layout) {
    const auto centre = layout.get_or_empty<Point>("centre");
    const auto radius = layout.get_or_empty<double>("radius");
    std::vector<Copy> copies(std::lround(layout.get_or_empty<double>("count")));
    for (Index i = 0; i < std::ssize(copies); ++i) {
        const double theta = layout.get_or_empty<double>("start_angle") + 2 * pi * i / copies.size();
        copies[i] = {{centre + polar_point(radius, theta), layout.get_or_empty<bool>("turn") ? theta : 0}, {{"i", i}}};
    }
    return copies;
}

[[noreturn]] void refuse_crowd() {
    throw InputError(fmt::format("the case is over the limit of {} bodies", limits::bodies));
}

std::vector<Copy> lattice_of_copies(const Value& layout) {
    const auto count = layout.get_or_empty<Point>("count");
    const auto start = layout.get_or_empty<Point>("start");
    const auto steps = layout.get_or_empty<std::vector<Point>>("step");
    if (count.x * count.y > limits::bodies) refuse_crowd();
    std::vector<Copy> copies;
    for (int j = 0; j < count.y; ++j) {
        for (int i = 0; i < count.x; ++i) {
            copies.push_back({{start + i * steps[0] + j * steps[1]}, {{"i", i}, {"j", j}}});
        }
    }
    return copies;
}

std::vector<Copy> copies_of(const Value& layout) {
    const auto& type = std::get<std::string>(layout.data);
    if (type == "line") return line_of_copies(layout);
    return type == "circle" ? circle_of_copies(layout) : lattice_of_copies(layout);
}

/// The layout says where the copies stand, so the plugin need not be told.
void default_to_origin(Key& plugin) {
    for (Key& key : plugin.members) {
        if (key.is_required() && key.form == KeyForm::points) key.fallback = "[[0, 0]]";
        if (key.is_required() && key.form == KeyForm::point) key.fallback = "[0, 0]";
    }
}

PlacedBody place_body(const std::shared_ptr<const Scatterer>& scatterer, Index index, std::string_view type,
                      const Placement& move) {
    const Body& body = scatterer->body(index);
    const Placement own = body.placement();
    const double radius = body.radius();
    if (!std::isfinite(own.centre.x + own.centre.y + own.rotation)) {
        blame_plugin(type, "gave a placement that is not finite");
    }
    if (!std::isfinite(radius) || radius <= 0) {
        blame_plugin(type, fmt::format("gave the radius {}, which is not a finite, positive number", radius));
    }
    return {{scatterer, &body},
            {move.centre + rotated(own.centre, move.rotation), own.rotation + move.rotation},
            radius,
            std::string(type)};
}

void add_bodies(const std::shared_ptr<const Scatterer>& scatterer, std::string_view type, const Placement& move,
                std::vector<PlacedBody>& bodies) {
    call_plugin(type, [&] {
        const Index count = scatterer->body_count();
        if (count < 0) blame_plugin(type, "gave a negative number of bodies");
        if (bodies.size() + count > limits::bodies) refuse_crowd();
        for (Index b = 0; b < count; ++b) bodies.push_back(place_body(scatterer, b, type, move));
    });
}

/// A faulty layout still gives one copy, so that the mistakes of the scatterer itself are found too.
std::vector<Copy> read_copies(Json& entry, const Place& place, Reading& reading) {
    Json* json = entry.find("layout");
    if (json == nullptr) return {Copy{}};
    const Value layout = read_value(*json, layout_key(), place.member(*json), reading);
    if (layout.sound) return copies_of(layout);
    return {Copy{{}, {{"i", 0}, {"j", 0}}}};
}

std::string remark_on(const Copy& copy) {
    std::string remark;
    for (const auto& [name, value] : copy.indices) {
        remark += fmt::format("{} {} = {}", remark.empty() ? " (in the copy with" : ",", name, value);
    }
    return remark.empty() ? remark : remark + ")";
}

void add_entry(Json& entry, const Place& place, PluginMaker& maker, Reading& reading, std::vector<PlacedBody>& bodies) {
    const Descriptor* descriptor = maker.select(entry, PluginKind::scatterer, place);
    if (descriptor == nullptr) return;
    Key key = plugin_key(*descriptor);
    key.members.push_back({"layout", KeyForm::other, "", no_value});
    if (entry.find("layout") != nullptr) default_to_origin(key);
    const std::vector<Copy> copies = read_copies(entry, place, reading);

    // Reading completes the JSON, so each copy starts from the entry as it was written.
    const Json written = entry;
    for (const Copy& copy : copies) {
        entry = written;
        reading.scope.indices = copy.indices;
        reading.remark = &copy == copies.data() ? "" : remark_on(copy);
        const auto component = maker.create(*descriptor, entry, key, place);
        if (!component) return;
        add_bodies(std::static_pointer_cast<const Scatterer>(component), descriptor->type, copy.move, bodies);
    }
}

}  // namespace

std::vector<PlacedBody> build_bodies(const Value& root, PluginMaker& maker, Reading& reading) {
    const Value* list = root.find("scatterers");
    if (!list->sound) return {};
    std::vector<PlacedBody> bodies;
    std::vector<Place> places;
    for (std::size_t n = 0; n < list->json->items.size(); ++n) {
        Json& entry = list->json->items[n];
        const Place place = list->place.item(n, entry);
        const std::size_t first = bodies.size();
        if (!reading.attempt(place, [&] { add_entry(entry, place, maker, reading, bodies); })) bodies.resize(first);
        reading.scope.indices.clear();
        reading.remark.clear();
        for (std::size_t b = first; b < bodies.size(); ++b) {
            bodies[b].name = bodies.size() == first + 1 ? place.path : fmt::format("{} body {}", place.path, b - first);
        }
        places.resize(bodies.size(), place);
    }
    for (const Clash& clash : find_clashes(bodies)) reading.refuse(places[clash.body], clash.message);
    return bodies;
}

}  // namespace gemsem
