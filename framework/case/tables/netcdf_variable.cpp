#include "case/tables/netcdf_variable.hpp"

#include <fmt/format.h>
#include <netcdf.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "case/limits.hpp"
#include "case/tables/rows.hpp"
#include "case/text/words.hpp"
#include "gemsem/errors.hpp"

namespace gemsem {
namespace {

/// What the library leaves where nothing was written. Bytes have too few values to spare one.
std::optional<double> default_fill(nc_type type) {
    switch (type) {
        case NC_SHORT:
            return NC_FILL_SHORT;
        case NC_USHORT:
            return NC_FILL_USHORT;
        case NC_INT:
            return NC_FILL_INT;
        case NC_UINT:
            return NC_FILL_UINT;
        case NC_INT64:
            return static_cast<double>(NC_FILL_INT64);
        case NC_UINT64:
            return static_cast<double>(NC_FILL_UINT64);
        case NC_FLOAT:
        case NC_DOUBLE:
            return NC_FILL_DOUBLE;
        default:
            return std::nullopt;
    }
}

bool is_real_type(nc_type type) {
    return type == NC_FLOAT || type == NC_DOUBLE;
}

}  // namespace

void check_netcdf(int status) {
    if (status != NC_NOERR) throw InputError(fmt::format("cannot be read as netCDF ({})", nc_strerror(status)));
}

NetcdfVariable::NetcdfVariable(int group, int id, const std::string& folder) : group_(group), id_(id) {
    std::array<char, NC_MAX_NAME + 1> buffer{};
    int rank = 0;
    check_netcdf(nc_inq_var(group, id, buffer.data(), &type_, &rank, nullptr, nullptr));
    name = buffer.data();
    path = folder + name;
    std::vector<int> ids(rank);
    check_netcdf(nc_inq_vardimid(group, id, ids.data()));
    for (const int dimension : ids) {
        std::size_t length = 0;
        check_netcdf(nc_inq_dim(group, dimension, buffer.data(), &length));
        if (length != 1) dimensions.push_back({dimension, buffer.data(), length});
    }
    if (!is_real_type(type_) && lower_case(text("_Unsigned")) == "true") {
        std::size_t size = 0;
        check_netcdf(nc_inq_type(group, type_, nullptr, &size));
        unsigned_range_ = std::ldexp(1, static_cast<int>(8 * size));
    }
}

std::string NetcdfVariable::text(const char* attribute) const {
    nc_type type = NC_NAT;
    std::size_t length = 0;
    if (nc_inq_att(group_, id_, attribute, &type, &length) != NC_NOERR) return "";
    std::string value;
    if (type == NC_CHAR) {
        value.resize(length);
        check_netcdf(nc_get_att_text(group_, id_, attribute, value.data()));
    } else if (type == NC_STRING && length == 1) {
        char* stored = nullptr;
        check_netcdf(nc_get_att_string(group_, id_, attribute, &stored));
        if (stored != nullptr) value = stored;
        nc_free_string(1, &stored);
    }
    return std::string(trimmed(value.substr(0, value.find('\0'))));
}

std::vector<double> NetcdfVariable::numbers(const char* attribute) const {
    nc_type type = NC_NAT;
    std::size_t length = 0;
    if (nc_inq_att(group_, id_, attribute, &type, &length) != NC_NOERR) return {};
    if (type == NC_CHAR || type == NC_STRING) {
        if (const std::optional<double> value = to_number(text(attribute))) return {*value};
        throw InputError(fmt::format("the attribute {} of '{}' is no number", attribute, excerpt(path)));
    }
    std::vector<double> found(length);
    check_netcdf(nc_get_att_double(group_, id_, attribute, found.data()));
    return found;
}

/// So that an attribute of another type than the variable's compares equal to its values.
double NetcdfVariable::as_stored(double value) const {
    if (type_ == NC_FLOAT && std::abs(value) <= std::numeric_limits<float>::max()) return static_cast<float>(value);
    return value < 0 ? value + unsigned_range_ : value;
}

std::vector<double> NetcdfVariable::missing_values() const {
    std::vector<double> missing = numbers("_FillValue");
    if (const std::optional<double> fill = default_fill(type_); fill && missing.empty()) missing.push_back(*fill);
    for (const double value : numbers("missing_value")) missing.push_back(value);
    for (double& value : missing) value = as_stored(value);
    return missing;
}

/// The valid range is that of the packed values. But a real range on whole numbers can only mean the unpacked ones.
bool NetcdfVariable::bounds_unpacked_values(const char* attribute) const {
    nc_type type = NC_NAT;
    return nc_inq_atttype(group_, id_, attribute, &type) == NC_NOERR && is_real_type(type) && !is_real_type(type_);
}

std::vector<double> NetcdfVariable::values() const {
    double size = 1;
    for (const Dimension& dimension : dimensions) size *= static_cast<double>(dimension.length);
    if (size < 2 || size > limits::samples) {
        throw InputError(fmt::format("'{}' has {} values; give from 2 to {}", excerpt(path), size, limits::samples));
    }
    std::vector<double> found(static_cast<std::size_t>(size));
    check_netcdf(nc_get_var_double(group_, id_, found.data()));
    for (double& value : found) value = as_stored(value);

    const auto refuse = [&](std::string_view cause) {
        throw InputError(
            fmt::format("'{}' has values that are missing or not finite ({}); give a number at every "
                        "point, continuing the field smoothly into solids",
                        excerpt(path), cause));
    };
    for (const double missing : missing_values()) {
        if (std::ranges::count(found, missing) > 0)
            refuse(fmt::format("{:g} is its _FillValue or missing_value", missing));
    }
    const std::vector<double> scale = numbers("scale_factor");
    const std::vector<double> offset = numbers("add_offset");
    const auto unpacked = [&](double value) {
        return value * (scale.empty() ? 1 : scale[0]) + (offset.empty() ? 0 : offset[0]);
    };
    for (const std::string attribute : {"valid_range", "valid_min", "valid_max"}) {
        const std::vector<double> ends = numbers(attribute.c_str());
        if (ends.empty()) continue;
        const bool after = bounds_unpacked_values(attribute.c_str());
        const auto end = [&](double value) { return after ? value : as_stored(value); };
        const double low = attribute == "valid_max" ? -HUGE_VAL : end(ends.front());
        const double high = attribute == "valid_min" ? HUGE_VAL : end(ends.back());
        // Packing moves a value by up to half a step.
        const double slack = after ? std::abs(unpacked(0.5) - unpacked(0)) : 0;
        for (const double stored : found) {
            const double value = after ? unpacked(stored) : stored;
            if (value < low - slack || value > high + slack)
                refuse(fmt::format("{:g} is outside its {}", value, attribute));
        }
    }
    for (double& value : found) {
        value = unpacked(value);
        if (!std::isfinite(value)) refuse(fmt::format("one is {}", value));
    }
    return found;
}

Heading NetcdfVariable::heading() const {
    const std::string unit = text("units");
    return {printable(unit.empty() ? name : fmt::format("{} ({})", name, unit)), lower_case(name), unit};
}

}  // namespace gemsem
