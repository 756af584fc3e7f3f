// Initial data in netCDF, under the attribute conventions.
#include <netcdf.h>

#include "case/data_files.hpp"

namespace gemsem::test {
namespace {

struct NetcdfAttribute {
    std::string name;
    nc_type type;
    std::vector<double> numbers;
    std::string text{};
};

/// The variable phi on x = 0, 1 and y = 0, 1. Its last value is `last`, or is never written.
struct NetcdfSample {
    nc_type type = NC_DOUBLE;
    std::optional<double> last = 4;
    std::vector<NetcdfAttribute> attributes{};
    int format = NC_NETCDF4;
    std::size_t times = 1;
    bool in_group = false;
    std::string length_unit = "m";

    std::string bytes() const {
        const Workspace work;
        int file = 0;
        int status = nc_create(work.path("f").c_str(), format, &file);
        std::array<int, 3> dimensions{};
        std::array<int, 3> variables{};
        status |= nc_def_dim(file, "time", NC_UNLIMITED, dimensions.data());
        for (const int d : {1, 2}) {
            const char* name = d == 1 ? "y" : "x";
            status |= nc_def_dim(file, name, 2, &dimensions[d]);
            status |= nc_def_var(file, name, NC_DOUBLE, 1, &dimensions[d], &variables[d]);
            status |= nc_put_att_text(file, variables[d], "units", length_unit.size(), length_unit.data());
        }
        int group = file;
        if (in_group) status |= nc_def_grp(file, "run", &group);
        status |= nc_def_var(group, "phi", type, 3, dimensions.data(), variables.data());
        for (const auto& [name, kind, numbers, text] : attributes) {
            status |= kind == NC_CHAR
                          ? nc_put_att_text(group, variables[0], name.c_str(), text.size(), text.data())
                          : nc_put_att_double(group, variables[0], name.c_str(), kind, numbers.size(), numbers.data());
        }
        status |= nc_enddef(file);
        for (const int d : {1, 2}) status |= nc_put_var_double(file, variables[d], std::array{0.0, 1.0}.data());
        for (std::size_t n = 0; n < 4 * times - (last ? 0 : 1); ++n) {
            const double value = n == 3 ? *last : static_cast<double>(n + 1);
            status |= nc_put_var1_double(group, variables[0], std::array{n / 4, n / 2 % 2, n % 2}.data(), &value);
        }
        REQUIRE((status | nc_close(file)) == NC_NOERR);
        return work.read("f");
    }

    double last_value() const { return value_at(WithFile(bytes()).field(), {1, 1}); }
};

}  // namespace

TEST_CASE("netCDF values that are missing are refused by name") {
    const NetcdfAttribute packed{"scale_factor", NC_DOUBLE, {0.5}};
    for (const nc_type type : {NC_SHORT, NC_USHORT, NC_INT, NC_UINT, NC_INT64, NC_FLOAT, NC_DOUBLE}) {
        CHECK(NetcdfSample{type, 4, {packed}}.last_value() == 2);
        CHECK_THROWS_WITH((NetcdfSample{type, std::nullopt, {packed}}.last_value()),
                          says("'phi' has values that are missing"));
    }
    const auto refuses = [](nc_type type, double value, const NetcdfAttribute& attribute) {
        CHECK(NetcdfSample{type, 3, {attribute}}.last_value() == 3);
        CHECK_THROWS_WITH((NetcdfSample{type, value, {attribute}}.last_value()), says(attribute.name));
    };
    refuses(NC_DOUBLE, -888, {"missing_value", NC_DOUBLE, {-999, -888}});
    refuses(NC_FLOAT, -999.9, {"missing_value", NC_DOUBLE, {-999.9}});
    refuses(NC_FLOAT, -999.9, {"missing_value", NC_CHAR, {}, "-999.9"});
    refuses(NC_SHORT, 7, {"_FillValue", NC_SHORT, {7}});
    refuses(NC_SHORT, 11, {"valid_range", NC_SHORT, {0, 10}});
    refuses(NC_DOUBLE, -1, {"valid_min", NC_DOUBLE, {0}});
    refuses(NC_FLOAT, 3.5, {"valid_max", NC_FLOAT, {3}});
    // A real range on packed whole numbers is that of the unpacked values.
    CHECK(NetcdfSample{NC_SHORT, 16, {packed, {"valid_range", NC_FLOAT, {0, 10}}}}.last_value() == 8);
}

TEST_CASE("netCDF's _Unsigned holds for the values and their attributes") {
    const NetcdfAttribute is_unsigned{"_Unsigned", NC_CHAR, {}, "true"};
    CHECK(NetcdfSample{NC_BYTE, -56, {is_unsigned}, NC_CLOBBER}.last_value() == 200);
    CHECK(NetcdfSample{NC_SHORT, -3, {is_unsigned, {"valid_range", NC_SHORT, {0, -2}}}}.last_value() == 65533);
    CHECK_THROWS_WITH((NetcdfSample{NC_SHORT, -1, {is_unsigned, {"_FillValue", NC_SHORT, {-1}}}}.last_value()),
                      says("missing"));
}

TEST_CASE("a classic netCDF file that is cut off is refused") {
    for (const int format : {NC_CLOBBER, NC_64BIT_OFFSET, NC_64BIT_DATA}) {
        const std::string bytes = NetcdfSample{.type = NC_FLOAT, .format = format}.bytes();
        WithFile file(bytes);
        CHECK(value_at(file.field(), {1, 1}) == 4);
        for (std::size_t size = 4; size < bytes.size(); ++size) {
            file.work.write("f", bytes.substr(0, size));
            REQUIRE_THROWS_WITH(file.field(), says("the file is cut off"));
        }
    }
}

TEST_CASE("netCDF's units, groups and further dimensions") {
    WithFile millimetres(NetcdfSample{.length_unit = "mm"}.bytes());
    CHECK(std::abs(value_at(millimetres.field("", in_si), {1e-3, 0}) - 2) < 1e-12);
    CHECK(value_at(millimetres.field(), {1, 0}) == 2);
    CHECK(contains(millimetres.warnings, "'x (mm)', but no unit is converted"));
    WithFile pascals(NetcdfSample{.attributes = {{"units", NC_CHAR, {}, "Pa"}}}.bytes());
    pascals.field();
    CHECK(contains(pascals.warnings, R"(give the file as "pressure")"));

    WithFile grouped(NetcdfSample{.in_group = true}.bytes());
    for (const char* keys : {"", R"("variable": "phi")", R"("variable": "/run/phi")"})
        CHECK(value_at(grouped.field(keys), {0, 1}) == 3);
    CHECK_THROWS_WITH(NetcdfSample{.times = 2}.last_value(), says("'phi' has 2 values along 'time'"));
}

TEST_CASE("a file system without locks serves for input and for results") {
    const WithFile file(NetcdfSample{}.bytes());
    file.work.write("case.json", R"({"gem": {"omega_max": 2}, "domain": {"x": [0, 1], "y": [0, 1]}, "tolerance": 1e-2,
        "enforce_tolerance": false, "initial": {"potential": {"file": "f"}}, "snapshots": {"times": 1, "spacing": 0.5}})");
    // The sanitizers' library would rather be loaded first.
    const Words run{"env",
                    std::string("LD_PRELOAD=") + GEMSEM_NO_LOCKS,
                    "ASAN_OPTIONS=verify_asan_link_order=0",
                    program,
                    "run",
                    "case.json",
                    "--out",
                    "out",
                    "--no-report",
                    "--threads",
                    "1"};
    Words locking = run;
    locking.insert(locking.begin() + 1, "HDF5_USE_FILE_LOCKING=TRUE");
    CHECK(file.work.execute(locking).status != 0);
    Words plain = run;
    plain.insert(plain.begin() + 1, {"-u", "HDF5_USE_FILE_LOCKING"});
    const Outcome outcome = file.work.execute(plain);
    INFO(outcome.err);
    CHECK(outcome.status == 0);
    CHECK(file.work.has("out/fields.nc"));
}

}  // namespace gemsem::test
