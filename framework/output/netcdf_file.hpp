// The little of netCDF that the results need. Every variable holds doubles. Not concurrent, even between files.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "gemsem/types.hpp"

namespace gemsem {

class NetcdfFile {
public:
    enum class Access { create, read };

    NetcdfFile(const std::filesystem::path& file, Access access);
    NetcdfFile(const NetcdfFile&) = delete;
    NetcdfFile& operator=(const NetcdfFile&) = delete;
    ~NetcdfFile();

    /// A dimension of length 0 grows as it is written.
    void add_dimension(const std::string& name, Index length);
    void add_variable(const std::string& name, const std::vector<std::string>& dimensions, std::string_view long_name);
    /// The variable (first, y, x), stored frame by frame, in which NaN is the fill value.
    void add_field(const std::string& name, const std::string& first, std::string_view long_name);
    /// An empty `variable` stands for the file.
    void set_attribute(const std::string& variable, const char* name, std::string_view text);
    /// Writes from the index `first` of the first dimension on; the others are written in full.
    void write(const std::string& name, Index first, std::span<const double> values);
    /// Only this tells that all was written.
    void close();

    bool has(const std::string& name) const;
    /// A variable of one dimension; nothing if there is no such variable.
    std::vector<double> read_list(const std::string& name) const;
    /// The values at one index of the first dimension.
    std::vector<double> read_frame(const std::string& name, Index index) const;

private:
    void check(int status) const;
    int variable_id(const std::string& name) const;
    std::vector<std::size_t> shape(int variable) const;

    std::filesystem::path file_;
    Access access_;
    int id_ = -1;
};

}  // namespace gemsem
