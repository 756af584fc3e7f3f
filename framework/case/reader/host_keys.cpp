// The host's own keys.
#include "case/limits.hpp"
#include "case/reader/key.hpp"
#include "case/text/words.hpp"

namespace gemsem {
namespace {

constexpr std::string_view required;
constexpr Range not_negative{.low = 0};
constexpr Range not_positive{.high = 0};

Key object(std::string_view name, std::string_view help, std::vector<Key> members,
           std::string_view fallback = no_value) {
    return {name, KeyForm::object, help, fallback, {}, {}, std::move(members)};
}

Key typed(std::string_view name, std::string_view help, std::vector<Key> types) {
    for (Key& type : types) type.members.insert(type.members.begin(), type_key());
    return {name, KeyForm::typed, help, no_value, {}, {}, std::move(types)};
}

Key plugin(std::string_view name, KeyForm form, PluginKind kind, std::string_view help) {
    return {.name = name, .form = form, .help = help, .fallback = default_plugin(kind), .kind = kind};
}

/// Those of every data file, and then `more`.
std::vector<Key> file_keys(const std::vector<Key>& more = {}) {
    std::vector<Key> keys{
        {"file", KeyForm::text, "A table in text such as CSV, or a .wav, .npy, .mat or netCDF file"},
        {"variable", KeyForm::text, "The variable of a .mat or netCDF file", no_value},
        {"columns", KeyForm::columns, "The columns to read, by heading or by number from 1", no_value},
        {"scale", KeyForm::number, "A factor on the values", no_value}};
    keys.insert(keys.end(), more.begin(), more.end());
    return keys;
}

Key initial() {
    const std::vector<Key> file = file_keys(
        {{"x", KeyForm::point, "The x of a matrix's first and last column; by default the domain's", no_value},
         {"y", KeyForm::point, "The y of its first and last row; by default the domain's", no_value}});
    return object(
        "initial", "The field at t = 0",
        {{"potential", KeyForm::field, "The potential, f", "0", {}, {}, file},
         {"rate", KeyForm::field, "Its time derivative, g", "0", {}, {}, file},
         {"pressure", KeyForm::field, "In place of `rate`, which is -pressure / density", no_value, {}, {}, file}});
}

Key incident() {
    const std::vector<Key> file =
        file_keys({{"sample_rate", KeyForm::number, "Samples in a unit of time, where no column has the times",
                    no_value, positive}});
    const std::vector<Key> drive{
        {"signal", KeyForm::signal, "The potential's course in time from t = 0, for `gem`", no_value, {}, {}, file},
        {"pressure",
         KeyForm::signal,
         "In place of `signal`: the pressure in time with no bodies, or a harmonic amplitude",
         no_value,
         {},
         {},
         file},
        {"amplitude", KeyForm::number, "A factor", "1"},
        {"phase", KeyForm::angle, "For `harmonic`: a factor exp(i phase)", "0"},
        {"delay", KeyForm::number, "How much later the wave comes", "0"}};
    std::vector<Key> types{
        object("plane-wave", "exp(ik (x - through).d)",
               {{"direction", KeyForm::angle, "Where it travels to", "0"},
                {"through", KeyForm::point, "The point that it passes at the signal's own time", "[0, 0]"}}),
        object("line-source", "(i/4) H_0(k r)",
               {{"position", KeyForm::point, "Where it stands"},
                {"distance", KeyForm::number, "From the source to where `pressure` holds", no_value, positive}})};
    for (Key& type : types) type.members.insert(type.members.end(), drive.begin(), drive.end());
    Key waves = typed("incident", "The incident wave, or a list of waves that add", std::move(types));
    waves.form = KeyForm::several;
    return waves;
}

Key medium() {
    Key fluid = object("medium", "The fluid around the bodies",
                       {{"speed", KeyForm::number, "The speed of sound", "1", positive},
                        {"density", KeyForm::number, "The density", "1", positive}},
                       "{}");
    fluid.words = "air water";
    return fluid;
}

Key harmonic() {
    return object(
        "harmonic", "Stage: the response to the incident wave at single frequencies",
        {{"omega", KeyForm::numbers, "The angular frequencies", no_value, positive},
         {"frequency", KeyForm::numbers, "In place of `omega`: in cycles per unit of time", no_value, positive},
         {"far_field", KeyForm::angles, "The directions of the far field", "[]"},
         {"fields", KeyForm::flag, "Whether to give the field on a grid; by default for up to 16 frequencies",
          no_value}});
}

Key resonances() {
    return object(
        "resonances", "Stage: the complex resonances in a window",
        {{"frequency", KeyForm::interval, "The band to search, in cycles per unit of time", no_value, not_negative},
         {"min_q", KeyForm::number, "The least Q of the resonances in that band; by default 5", no_value, positive},
         {"real", KeyForm::interval, "In place of a band: the window's extent in Re omega", no_value, not_negative},
         {"imag", KeyForm::interval, "The window's extent in Im omega; resonances lie below the real axis", no_value,
          not_positive},
         plugin("finders", KeyForm::plugins, PluginKind::root_finder, "Each refines the roots of the one before"),
         {"fields", KeyForm::flag, "Whether to give the modes on a grid", "true"}});
}

Key space_quadrature() {
    return plugin("space_quadrature", KeyForm::plugin, PluginKind::space_quadrature, "The rule for the initial data");
}

Key gem() {
    return object("gem", "Stage: the generalised eigenfunction expansion in time",
                  {{"omega_max", KeyForm::number, "A sharp cut of the spectrum; by default from the tolerance",
                    no_value, positive},
                   {"incident_orders",
                    KeyForm::integer,
                    "The largest order of the incident waves; by default from the "
                    "tolerance",
                    no_value,
                    {0, 100'000}},
                   {"path",
                    KeyForm::choice,
                    "Of the integral over frequency; by default the cheaper one that applies",
                    no_value,
                    {},
                    "real damped"},
                   {"lowpass_frequency", KeyForm::number,
                    "F, in cycles per unit of time: the spectrum is multiplied by 2^-(f/F)^8", no_value, positive},
                   space_quadrature(),
                   plugin("frequency_quadrature", KeyForm::plugin, PluginKind::frequency_quadrature,
                          "The rule for the integral over frequency")});
}

Key sem() {
    return object(
        "sem", "Stage: the singularity expansion over the resonances",
        {{"branch_cut", KeyForm::flag, "Whether to add the slowly decaying tail", "true"}, space_quadrature()});
}

Key ground() {
    return object("ground", "A flat ground without end; the fluid is above it",
                  {{"y", KeyForm::number, "Its height", "0"},
                   {"wall",
                    KeyForm::choice,
                    "hard (no flow through it) or soft (no pressure on it)",
                    R"("hard")",
                    {},
                    "hard soft"}});
}

Key probes() {
    return object(
        "probes", "Points at which to give the field",
        {{"points", KeyForm::points, "Where"},
         {"times", KeyForm::numbers, "When, for `gem` and `sem`", no_value, not_negative},
         {"wav", KeyForm::flag,
          "Whether to save the pressure as sound; by default for up to 16 probes in SI, at an audio rate", no_value}});
}

Key snapshots() {
    return object(
        "snapshots", "The grid of all fields, and the times of the snapshots",
        {{"times", KeyForm::numbers, "When, for `gem` and `sem`", no_value, not_negative},
         {"spacing", KeyForm::number, "Between grid points; by default the longer side / 200", no_value, positive},
         {"x", KeyForm::interval, "The grid's extent in x; by default the domain's", no_value},
         {"y", KeyForm::interval, "The grid's extent in y; by default the domain's", no_value}});
}

Key whole_case() {
    return object("case", "A gemsem case",
                  {{"$schema", KeyForm::text, "For editors: where the output of `gemsem schema` is kept", no_value},
                   {"format", KeyForm::integer, "The version of this file format", "1", {1, newest_format}},
                   {"title", KeyForm::text, "Shown with the results", R"("")"},
                   {"parameters", KeyForm::parameters, "Named numbers, for use in any formula", no_value},
                   {"sweep", KeyForm::sweep, "Runs every combination of these values of the parameters", no_value},
                   {"units",
                    KeyForm::choice,
                    "With SI, figures are in m, s, Hz, Pa and dB, and a file's units are converted",
                    no_value,
                    {},
                    "SI"},
                   medium(),
                   plugin("scatterers", KeyForm::plugins, PluginKind::scatterer, "The bodies"),
                   ground(),
                   initial(),
                   incident(),
                   object("domain", "The rectangle that holds the initial data",
                          {{"x", KeyForm::interval, "Its extent in x"}, {"y", KeyForm::interval, "Its extent in y"}}),
                   {"tolerance", KeyForm::number, "The relative error to aim at", "1e-6", {1e-10, 1e-2}},
                   {"enforce_tolerance", KeyForm::flag,
                    "Whether a miss gives exit status 3; by default if `tolerance` is given", no_value},
                   harmonic(),
                   resonances(),
                   gem(),
                   sem(),
                   probes(),
                   snapshots()});
}

Key layout() {
    constexpr Range copies{1, limits::bodies};
    const Key count{"count", KeyForm::integer, "The number of copies, with the index i from 0", required, copies};
    const Key start{"start", KeyForm::point, "The shift of the first copy", "[0, 0]"};
    return typed(
        "layout", "Repeats the scatterer",
        {object("line", "Copies in a row", {count, {"step", KeyForm::point, "From one copy to the next"}, start}),
         object("circle", "Copies spread evenly around a circle",
                {count,
                 {"radius", KeyForm::number, "The circle's radius", required, positive},
                 {"centre", KeyForm::point, "The circle's centre", "[0, 0]"},
                 {"start_angle", KeyForm::angle, "Where the first copy stands", "0"},
                 {"turn", KeyForm::flag, "Whether each copy is rotated by its angle", "false"}}),
         object("lattice", "Copies in rows and columns",
                {{"count", KeyForm::counts, "The numbers of copies, with the indices i and j from 0", required, copies},
                 {"step", KeyForm::steps, "From one copy to the next, in i and in j"},
                 start})});
}

}  // namespace

void expand_named_medium(Json& root) {
    const Json* word = root.find("medium");
    if (word == nullptr || !word->is_text()) return;
    const std::string name = lower_case(trimmed(word->text));
    if (name != "air" && name != "water") return;
    const int line = word->line;
    const char* values = name == "air" ? R"({"speed": 343, "density": 1.2})" : R"({"speed": 1480, "density": 1000})";
    root.set("medium", parse_json(values)).move_to_line(line);
    if (root.find("units") == nullptr) root.set("units", Json::of_text("SI")).move_to_line(line);
}

// The host's only mention of plugin types.
std::string_view default_plugin(PluginKind kind) {
    switch (kind) {
        case PluginKind::space_quadrature:
            return R"({"type": "gauss-panels"})";
        case PluginKind::frequency_quadrature:
            return R"({"type": "adaptive"})";
        case PluginKind::root_finder:
            return R"([{"type": "contour"}])";
        case PluginKind::scatterer:
            break;
    }
    return "[]";
}

const Key& case_key() {
    static const Key key = whole_case();
    return key;
}

const Key& layout_key() {
    static const Key key = layout();
    return key;
}

const Key& data_file_key() {
    static const Key key = object("data-file", "Columns of a data file", file_keys());
    return key;
}

const Key& range_key() {
    static const Key key =
        object("range", "Evenly spaced numbers, ends included",
               {{"from", KeyForm::number, "The first"},
                {"to", KeyForm::number, "The last"},
                {"step", KeyForm::number, "From one to the next", no_value, positive},
                {"count", KeyForm::integer, "How many, in place of `step`", no_value, {1, limits::list_length}}});
    return key;
}

}  // namespace gemsem
