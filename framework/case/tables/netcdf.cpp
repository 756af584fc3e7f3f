#include "case/tables/netcdf.hpp"

#include <fmt/format.h>
#include <netcdf.h>

#include <algorithm>
#include <fstream>
#include <functional>

#include "case/limits.hpp"
#include "case/tables/netcdf_variable.hpp"
#include "case/text/words.hpp"
#include "support/file_locks.hpp"

namespace gemsem {
namespace {

using NetcdfDimension = NetcdfVariable::Dimension;

class Dataset {
public:
    // The library would take a relative path that looks like a URL for one.
    explicit Dataset(const std::filesystem::path& file) {
        disable_hdf5_locks();
        check_netcdf(nc_open(std::filesystem::canonical(file).c_str(), NC_NOWRITE, &id_));
    }
    Dataset(const Dataset&) = delete;
    Dataset& operator=(const Dataset&) = delete;
    ~Dataset() { nc_close(id_); }

    /// Of all groups.
    std::vector<NetcdfVariable> variables() const {
        std::vector<NetcdfVariable> all;
        add_variables(id_, "", 0, all);
        return all;
    }

private:
    static void add_variables(int group, const std::string& folder, std::size_t depth,
                              std::vector<NetcdfVariable>& all) {
        int count = 0;
        check_netcdf(nc_inq_nvars(group, &count));
        for (int id = 0; id < count; ++id) all.emplace_back(group, id, folder);
        if (depth == limits::nesting) return;
        check_netcdf(nc_inq_grps(group, &count, nullptr));
        std::vector<int> inner(count);
        check_netcdf(nc_inq_grps(group, nullptr, inner.data()));
        for (const int id : inner) {
            std::array<char, NC_MAX_NAME + 1> name{};
            check_netcdf(nc_inq_grpname(id, name.data()));
            add_variables(id, folder + name.data() + "/", depth + 1, all);
        }
    }

    int id_ = 0;
};

const NetcdfDimension* find_dimension(const NetcdfVariable& variable, std::string_view name) {
    const auto found =
        std::ranges::find(variable.dimensions, name, [](const auto& one) { return lower_case(one.name); });
    return found == variable.dimensions.end() ? nullptr : &*found;
}

/// Keeps those that meet the condition, unless none does.
template <class Condition>
void prefer(std::vector<NetcdfVariable>& variables, Condition condition) {
    if (std::ranges::any_of(variables, condition)) std::erase_if(variables, std::not_fn(condition));
}

std::vector<std::string> paths_of(const std::vector<NetcdfVariable>& variables) {
    std::vector<std::string> paths;
    paths.reserve(variables.size());
    for (const NetcdfVariable& variable : variables) paths.push_back(excerpt(variable.path));
    return paths;
}

NetcdfVariable choose_field(std::vector<NetcdfVariable> fields, std::string_view name) {
    std::erase_if(fields, [](const auto& one) {
        return find_dimension(one, "x") == nullptr || find_dimension(one, "y") == nullptr;
    });
    if (fields.empty()) throw InputError("has no variable whose dimensions are x and y; rename the dimensions");
    const std::vector<std::string> paths = paths_of(fields);
    if (name.starts_with('/')) name.remove_prefix(1);
    if (!name.empty()) std::erase_if(fields, [&](const auto& one) { return one.path != name && one.name != name; });
    if (fields.empty()) {
        throw InputError(fmt::format("has no variable '{}' over x and y; {}it has {}", excerpt(name),
                                     suggestion(name, paths), listed(paths, "and")));
    }
    prefer(fields, [](const NetcdfVariable& one) { return one.dimensions.size() == 2; });
    prefer(fields, [](const NetcdfVariable& one) { return one.path == one.name; });
    if (fields.size() > 1) throw InputError(fmt::format("say which \"variable\": {}", listed(paths_of(fields))));
    const NetcdfVariable& field = fields.front();
    for (const NetcdfDimension& dimension : field.dimensions) {
        if (&dimension == find_dimension(field, "x") || &dimension == find_dimension(field, "y")) continue;
        throw InputError(fmt::format("'{}' has {} values along '{}', besides x and y; save the one that is wanted",
                                     excerpt(field.path), dimension.length, excerpt(dimension.name)));
    }
    return field;
}

const NetcdfVariable& coordinate_of(const NetcdfDimension& dimension, const std::vector<NetcdfVariable>& variables) {
    const auto found = std::ranges::find_if(variables, [&](const NetcdfVariable& one) {
        return one.name == dimension.name && one.dimensions.size() == 1 && one.dimensions[0].id == dimension.id;
    });
    if (found != variables.end()) return *found;
    throw InputError(fmt::format("has no coordinate variable {0}({0}); add it", dimension.name));
}

}  // namespace

NetcdfField read_netcdf_field(const std::filesystem::path& file, const std::string& variable) {
    std::ifstream stream(file, std::ios::binary);
    check_classic_netcdf_length(stream);
    const Dataset dataset(file);
    const std::vector<NetcdfVariable> variables = dataset.variables();
    const NetcdfVariable field = choose_field(variables, variable);
    const NetcdfVariable& x = coordinate_of(*find_dimension(field, "x"), variables);
    const NetcdfVariable& y = coordinate_of(*find_dimension(field, "y"), variables);

    Array matrix{field.dimensions[0].length, field.dimensions[1].length, field.values()};
    if (find_dimension(field, "x") == field.dimensions.data()) matrix = transposed(matrix);
    matrix.x = x.values();
    matrix.y = y.values();
    return {std::move(matrix), {x.heading(), y.heading(), field.heading()}};
}

}  // namespace gemsem
