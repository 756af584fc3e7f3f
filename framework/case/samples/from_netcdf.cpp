// Reads a variable over the coordinates x and y from a netCDF file.
#include <fmt/core.h>
#include <netcdf.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <optional>

#include "case/limits.hpp"
#include "case/samples/samples.hpp"
#include "case/text/words.hpp"
#include "gemsem/errors.hpp"

namespace gemsem {
namespace {

void check(int status) {
    if (status != NC_NOERR) throw InputError(fmt::format("cannot be read as netCDF ({})", nc_strerror(status)));
}

struct Dimension {
    std::string name;
    std::size_t length = 0;
};

struct Variable {
    int id = 0;
    std::string name;
    std::vector<Dimension> dimensions;  ///< the slowest first, without those of length 1

    bool is_over(std::string_view slow, std::string_view fast) const {
        return dimensions.size() == 2 && lower_case(dimensions[0].name) == slow &&
               lower_case(dimensions[1].name) == fast;
    }
};

class Dataset {
public:
    // The library would take a relative path that looks like a URL for one.
    explicit Dataset(const std::filesystem::path& file) {
        check(nc_open(std::filesystem::canonical(file).c_str(), NC_NOWRITE, &id_));
    }
    Dataset(const Dataset&) = delete;
    Dataset& operator=(const Dataset&) = delete;
    ~Dataset() { nc_close(id_); }

    std::vector<Variable> variables() const {
        int count = 0;
        check(nc_inq_nvars(id_, &count));
        std::vector<Variable> all(count);
        for (int id = 0; id < count; ++id) all[id] = variable(id);
        return all;
    }

    /// Unpacked as the CF conventions say. Refuses missing values.
    std::vector<double> values(const Variable& variable) const {
        double size = 1;
        for (const Dimension& dimension : variable.dimensions) size *= dimension.length;
        if (size < 2 || size > limits::samples) {
            throw InputError(
                fmt::format("'{}' has {} values; give from 2 to {}", variable.name, size, limits::samples));
        }
        std::vector<double> values(static_cast<std::size_t>(size));
        check(nc_get_var_double(id_, variable.id, values.data()));
        const double fill = attribute(variable, "_FillValue").value_or(NC_FILL_DOUBLE);
        const double missing = attribute(variable, "missing_value").value_or(fill);
        const double scale = attribute(variable, "scale_factor").value_or(1);
        const double offset = attribute(variable, "add_offset").value_or(0);
        for (double& value : values) {
            if (value == fill || value == missing || !std::isfinite(value * scale + offset)) {
                throw InputError(
                    fmt::format("'{}' has values that are missing or not finite; give a number at every "
                                "point, continuing the field smoothly into solids",
                                variable.name));
            }
            value = value * scale + offset;
        }
        return values;
    }

private:
    Variable variable(int id) const {
        std::array<char, NC_MAX_NAME + 1> name{};
        int rank = 0;
        check(nc_inq_var(id_, id, name.data(), nullptr, &rank, nullptr, nullptr));
        Variable result{id, name.data()};
        std::vector<int> dimensions(rank);
        check(nc_inq_vardimid(id_, id, dimensions.data()));
        for (const int dimension : dimensions) {
            std::size_t length = 0;
            check(nc_inq_dim(id_, dimension, name.data(), &length));
            if (length != 1) result.dimensions.push_back({name.data(), length});
        }
        return result;
    }

    std::optional<double> attribute(const Variable& variable, const char* name) const {
        std::size_t length = 0;
        if (nc_inq_attlen(id_, variable.id, name, &length) != NC_NOERR || length != 1) return std::nullopt;
        double value = 0;
        check(nc_get_att_double(id_, variable.id, name, &value));
        return value;
    }

    int id_ = 0;
};

const Variable& choose_field(const std::vector<Variable>& variables, const std::string& name) {
    std::vector<std::string> names;
    const Variable* chosen = nullptr;
    for (const Variable& variable : variables) {
        if (!variable.is_over("y", "x") && !variable.is_over("x", "y")) continue;
        names.push_back(variable.name);
        if (name.empty() || variable.name == name) chosen = &variable;
    }
    if (names.empty()) throw InputError("has no variable whose dimensions are x and y; rename the dimensions");
    if (name.empty() && names.size() > 1) throw InputError(fmt::format("say which \"variable\": {}", listed(names)));
    if (chosen == nullptr) {
        throw InputError(fmt::format("has no variable '{}' over x and y; {}it has {}", excerpt(name),
                                     suggestion(name, names), listed(names, "and")));
    }
    return *chosen;
}

struct Axis {
    std::vector<double> rising;
    bool reversed = false;

    std::size_t in_file(std::size_t i) const { return reversed ? rising.size() - 1 - i : i; }
};

Axis read_axis(const Dataset& dataset, const std::vector<Variable>& variables, const Dimension& dimension) {
    const auto coordinate = std::find_if(variables.begin(), variables.end(), [&](const Variable& variable) {
        return variable.name == dimension.name && variable.dimensions.size() == 1 &&
               variable.dimensions[0].name == dimension.name;
    });
    if (coordinate == variables.end()) {
        throw InputError(fmt::format("has no coordinate variable {0}({0}); add it", dimension.name));
    }
    Axis axis{dataset.values(*coordinate)};
    axis.reversed = axis.rising.front() > axis.rising.back();
    if (axis.reversed) std::reverse(axis.rising.begin(), axis.rising.end());
    if (std::adjacent_find(axis.rising.begin(), axis.rising.end(), std::greater_equal<>()) != axis.rising.end()) {
        throw InputError(fmt::format("its coordinate {} must rise or fall throughout", dimension.name));
    }
    return axis;
}

}  // namespace

bool is_netcdf(const std::filesystem::path& file) {
    std::array<char, 4> bytes{};
    std::FILE* stream = std::fopen(file.c_str(), "rb");
    if (stream == nullptr) return false;
    const std::string_view start(bytes.data(), std::fread(bytes.data(), 1, bytes.size(), stream));
    std::fclose(stream);
    return start == "\x89HDF" || start == "CDF\1" || start == "CDF\2" || start == "CDF\5";
}

GridSamples grid_from_netcdf(const std::filesystem::path& file, const std::string& variable) {
    const Dataset dataset(file);
    const std::vector<Variable> variables = dataset.variables();
    const Variable& field = choose_field(variables, variable);
    const bool x_fastest = field.is_over("y", "x");
    const std::vector<double> values = dataset.values(field);
    const Axis x = read_axis(dataset, variables, field.dimensions[x_fastest ? 1 : 0]);
    const Axis y = read_axis(dataset, variables, field.dimensions[x_fastest ? 0 : 1]);

    GridSamples grid{x.rising, y.rising};
    const std::size_t x_stride = x_fastest ? 1 : grid.y.size();
    const std::size_t y_stride = x_fastest ? grid.x.size() : 1;
    for (std::size_t j = 0; j < grid.y.size(); ++j) {
        for (std::size_t i = 0; i < grid.x.size(); ++i) {
            grid.values.push_back(values[x.in_file(i) * x_stride + y.in_file(j) * y_stride]);
        }
    }
    return grid;
}

}  // namespace gemsem
