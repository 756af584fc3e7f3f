#include "output/netcdf_file.hpp"

#include <fmt/format.h>
#include <netcdf.h>

#include <algorithm>
#include <cerrno>
#include <numeric>
#include <utility>

#include "output/file.hpp"
#include "support/exclusive.hpp"
#include "support/file_locks.hpp"

namespace gemsem {
namespace {

std::size_t frame_size(const std::vector<std::size_t>& shape) {
    return std::accumulate(shape.begin() + 1, shape.end(), std::size_t{1}, std::multiplies<>());
}

}  // namespace

// The path is made canonical because netCDF takes one that looks like a URL for a remote file.
NetcdfFile::NetcdfFile(const std::filesystem::path& file, Access access)
    : file_(std::filesystem::weakly_canonical(std::filesystem::absolute(file))), access_(access) {
    const std::lock_guard lock(exclusive_mutex);
    disable_hdf5_locks();
    if (access == Access::read) {
        check(nc_open(file_.c_str(), NC_NOWRITE, &id_));
        return;
    }
    check(nc_create(file_.c_str(), NC_NETCDF4 | NC_CLOBBER, &id_));
}

NetcdfFile::~NetcdfFile() {
    const std::lock_guard lock(exclusive_mutex);
    if (id_ >= 0) nc_close(id_);
}

void NetcdfFile::check(int status) const {
    if (status == NC_NOERR) return;
    const char* action = access_ == Access::read ? "read" : "write";
    // HDF5 reports every failure alike, but errno still tells of a full disk.
    if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG) throw_file_error(action, file_);
    throw std::runtime_error(fmt::format("cannot {} {}: {}", action, file_.string(), nc_strerror(status)));
}

int NetcdfFile::variable_id(const std::string& name) const {
    int variable = NC_GLOBAL;
    if (!name.empty()) check(nc_inq_varid(id_, name.c_str(), &variable));
    return variable;
}

std::vector<std::size_t> NetcdfFile::shape(int variable) const {
    int rank = 0;
    check(nc_inq_varndims(id_, variable, &rank));
    if (rank == 0) check(NC_EBADDIM);
    std::vector<int> dimensions(rank);
    check(nc_inq_vardimid(id_, variable, dimensions.data()));
    std::vector<std::size_t> lengths(rank);
    for (int d = 0; d < rank; ++d) check(nc_inq_dimlen(id_, dimensions[d], &lengths[d]));
    return lengths;
}

void NetcdfFile::add_dimension(const std::string& name, Index length) {
    const std::lock_guard lock(exclusive_mutex);
    int dimension = 0;
    check(nc_def_dim(id_, name.c_str(), length, &dimension));
}

void NetcdfFile::add_variable(const std::string& name, const std::vector<std::string>& dimensions,
                              std::string_view long_name) {
    const std::lock_guard lock(exclusive_mutex);
    std::vector<int> ids(dimensions.size());
    for (std::size_t d = 0; d < ids.size(); ++d) check(nc_inq_dimid(id_, dimensions[d].c_str(), &ids[d]));
    int variable = 0;
    check(nc_def_var(id_, name.c_str(), NC_DOUBLE, static_cast<int>(ids.size()), ids.data(), &variable));
    set_attribute(name, "long_name", long_name);
}

void NetcdfFile::add_field(const std::string& name, const std::string& first, std::string_view long_name) {
    const std::lock_guard lock(exclusive_mutex);
    add_variable(name, {first, "y", "x"}, long_name);
    const int variable = variable_id(name);
    std::vector<std::size_t> chunk = shape(variable);
    constexpr std::size_t chunk_values = 1 << 22;
    chunk[0] = 1;
    chunk[1] = std::clamp<std::size_t>(chunk_values / chunk[2], 1, chunk[1]);
    check(nc_def_var_chunking(id_, variable, NC_CHUNKED, chunk.data()));
    const double fill = NAN;
    check(nc_def_var_fill(id_, variable, NC_FILL, &fill));
    // Whole chunks are written once each, so a cache would only hold memory.
    check(nc_set_var_chunk_cache(id_, variable, 1, 1, 1));
}

void NetcdfFile::set_attribute(const std::string& variable, const char* name, std::string_view text) {
    const std::lock_guard lock(exclusive_mutex);
    check(nc_put_att_text(id_, variable_id(variable), name, text.size(), text.data()));
}

void NetcdfFile::write(const std::string& name, Index first, std::span<const double> values) {
    const std::lock_guard lock(exclusive_mutex);
    const int variable = variable_id(name);
    std::vector<std::size_t> count = shape(variable);
    count[0] = values.size() / frame_size(count);
    std::vector<std::size_t> start(count.size());
    start[0] = first;
    check(nc_put_vara_double(id_, variable, start.data(), count.data(), values.data()));
}

void NetcdfFile::close() {
    const std::lock_guard lock(exclusive_mutex);
    check(nc_close(std::exchange(id_, -1)));
}

bool NetcdfFile::has(const std::string& name) const {
    const std::lock_guard lock(exclusive_mutex);
    int variable = 0;
    return nc_inq_varid(id_, name.c_str(), &variable) == NC_NOERR;
}

std::vector<double> NetcdfFile::read_list(const std::string& name) const {
    const std::lock_guard lock(exclusive_mutex);
    if (!has(name)) return {};
    const int variable = variable_id(name);
    const std::vector<std::size_t> count = shape(variable);
    std::vector<double> values(count[0] * frame_size(count));
    if (!values.empty()) check(nc_get_var_double(id_, variable, values.data()));
    return values;
}

std::vector<double> NetcdfFile::read_frame(const std::string& name, Index index) const {
    const std::lock_guard lock(exclusive_mutex);
    const int variable = variable_id(name);
    std::vector<std::size_t> count = shape(variable);
    count[0] = 1;
    std::vector<std::size_t> start(count.size());
    start[0] = index;
    std::vector<double> values(frame_size(count));
    check(nc_get_vara_double(id_, variable, start.data(), count.data(), values.data()));
    return values;
}

}  // namespace gemsem
