// Signals and initial data from files.
#include <fmt/format.h>
#include <netcdf.h>

#include "case/cases.hpp"

namespace gemsem::test {
namespace {

double bump(Point p) {
    return std::exp(-2 * (p.x - 0.3) * (p.x - 0.3) - 3 * p.y * p.y) * (1 + p.y);
}

std::vector<double> axis(double from, double to, int count) {
    std::vector<double> values(count);
    for (int i = 0; i < count; ++i) values[i] = from + (to - from) * i / (count - 1);
    return values;
}

const std::vector<double> across = axis(-2, 2, 161);
const std::vector<double> down = axis(1, -1, 91);

/// Has `bump` over (y, x), `turned` over (x, y) and packed, and `holed` with a fill value.
void write_netcdf(const std::filesystem::path& file) {
    int id = 0;
    std::array<int, 2> x{};  // the dimension and the variable
    std::array<int, 2> y{};
    int status = nc_create(file.c_str(), NC_NETCDF4, &id);
    status |= nc_def_dim(id, "x", across.size(), x.data());
    status |= nc_def_dim(id, "y", down.size(), y.data());
    status |= nc_def_var(id, "x", NC_DOUBLE, 1, x.data(), &x[1]);
    status |= nc_def_var(id, "y", NC_DOUBLE, 1, y.data(), &y[1]);
    status |= nc_put_var_double(id, x[1], across.data());
    status |= nc_put_var_double(id, y[1], down.data());
    const auto add = [&](const char* name, std::array<int, 2> dimensions, double scale,
                         const std::vector<double>& data) {
        int variable = 0;
        status |= nc_def_var(id, name, NC_DOUBLE, 2, dimensions.data(), &variable);
        status |= nc_put_att_double(id, variable, "scale_factor", NC_DOUBLE, 1, &scale);
        status |= nc_put_var_double(id, variable, data.data());
    };
    std::vector<double> rows;
    std::vector<double> columns;
    for (const double b : down) {
        for (const double a : across) rows.push_back(bump({a, b}));
    }
    for (const double a : across) {
        for (const double b : down) columns.push_back(4 * bump({a, b}));
    }
    add("bump", {y[0], x[0]}, 1, rows);
    add("turned", {x[0], y[0]}, 0.25, columns);
    rows[7] = NC_FILL_DOUBLE;
    add("holed", {y[0], x[0]}, 1, rows);
    REQUIRE((status | nc_close(id)) == NC_NOERR);
}

std::string from_file(const std::string& source) {
    return evolved + R"(, "initial": {"potential": )" + source + "}";
}

std::string signal_case(const std::string& file) {
    return R"("gem": {}, "incident": {"type": "plane-wave", "signal": {"file": ")" + file + R"("}})";
}

}  // namespace

TEST_CASE("samples on a grid give the function between them, and zero outside") {
    const Workspace work;
    write_netcdf(work.path("f.nc"));
    std::string csv = "value,y,x\n";
    for (const double x : across) {
        for (const double y : down) csv += fmt::format("{},{},{}\n", bump({x, y}), y, x);
    }
    work.write("f.csv", csv);
    for (const char* source : {R"({"file": "f.csv"})", R"({"file": "f.nc", "variable": "bump"})",
                               R"({"file": "f.nc", "variable": "turned"})"}) {
        INFO(source);
        const BuiltCase built = build(from_file(source), work.path());
        const SpaceFunction& f = built.problem.initial->potential;
        for (const Point point : {Point{0.3141, 0.2718}, {-1.999, 0.001}, {0.51, 0.995}, {2, -1}}) {
            CHECK(std::abs(value_at(f, point) - bump(point)) < 1e-8);
        }
        CHECK(value_at(f, {0.3, 1.001}) == 0);
        CHECK(built.warnings.empty());
    }
}

TEST_CASE("a netCDF file that does not say enough is refused") {
    const Workspace work;
    write_netcdf(work.path("f.nc"));
    work.write("cut.nc", work.read("f.nc").substr(0, 300));
    for (const auto& [source, cause] : std::map<std::string, std::string>{
             {R"({"file": "f.nc"})", R"(f.nc: say which "variable": bump, turned or holed)"},
             {R"({"file": "f.nc", "variable": "bunp"})", "did you mean 'bump'?"},
             {R"({"file": "f.nc", "variable": "holed"})", "missing or not finite"},
             {R"({"file": "cut.nc"})", "cut.nc: cannot be read as netCDF"}}) {
        const Outcome outcome = work.check_case("{" + from_file(source) + "}");
        INFO(outcome.err);
        CHECK(outcome.status == 2);
        CHECK(contains(outcome.err, cause));
    }
}

TEST_CASE("a signal is interpolated between uneven samples, with a warning if they are coarse") {
    const Workspace work;
    const auto sampled = [&](int count) {
        std::string csv;
        for (const double u : axis(0, 1, count)) {
            csv += fmt::format("{} {}\n", 1 + u + u * u, std::sin(5 * (1 + u + u * u)));
        }
        work.write("s.csv", csv);
        return build(signal_case("s.csv"), work.path());
    };
    const BuiltCase fine = sampled(300);
    const std::vector<double> times{0.999, 1.0001, 2.3456, 3.001};
    std::vector<double> values(times.size());
    fine.problem.incident[0].signal(times, values);
    CHECK(values[0] == 0);
    CHECK(std::abs(values[1] - std::sin(5 * times[1])) < 1e-12);
    CHECK(std::abs(values[2] - std::sin(5 * times[2])) < 1e-12);
    CHECK(values[3] == 0);
    CHECK(fine.warnings.empty());
    CHECK(contains(sampled(20).warnings.at(0), "incident.signal: between the samples"));
}

TEST_CASE("input files are stored under plain, distinct names that a second run keeps") {
    const Workspace work;
    work.write("a/my data.csv", "3,0\n");
    work.write("b/my data.csv", "0,4\n");
    const BuiltCase built = build(lit + R"(, "probes": {"points": "../b/my data.csv"},
        "scatterers": [{"type": "cylinder-array", "radius": 1, "centres": "my data.csv"}])",
                                  work.path("a"));
    REQUIRE(built.inputs.size() == 2);
    CHECK(built.inputs[0].stored_name == "input-my_data.csv");
    CHECK(built.inputs[1].stored_name == "input-2-my_data.csv");

    for (const InputFile& input : built.inputs) std::filesystem::copy(input.source, work.path(input.stored_name));
    const BuiltCase again = CaseFile::parse(built.resolved, work.path()).build(registry());
    CHECK(again.resolved == built.resolved);
    CHECK(again.problem.bodies.at(0).placement.centre == Point{3, 0});
    CHECK(again.problem.probes.points.at(0) == Point{0, 4});
}

}  // namespace gemsem::test
