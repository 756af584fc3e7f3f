// MATLAB's files, through matio.
#include <fmt/format.h>
#include <matio.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "case/limits.hpp"
#include "case/tables/array.hpp"
#include "case/tables/bytes.hpp"
#include "case/text/words.hpp"
#include "support/file_locks.hpp"

namespace gemsem {
namespace {

/// matio tells of damage only through its log, whose callback takes no argument of ours.
thread_local std::string matio_complaint;

void note_matio_complaint(int level, char* message) {  // NOLINT(readability-non-const-parameter): matio's signature
    if (level <= (MATIO_LOG_LEVEL_CRITICAL) && matio_complaint.empty()) matio_complaint = printable(message);
}

void require_of_matio(bool succeeded) {
    if (succeeded && matio_complaint.empty()) return;
    throw InputError(fmt::format("cannot be read as a MATLAB file ({})",
                                 matio_complaint.empty() ? "it is cut off or damaged" : matio_complaint));
}

struct MatCloser {
    void operator()(mat_t* file) const { Mat_Close(file); }
    void operator()(matvar_t* variable) const { Mat_VarFree(variable); }
};

/// A real array of numbers in two dimensions, which is not yet read.
struct MatVariable {
    std::string name;
    std::size_t rows = 0;
    std::size_t columns = 0;

    std::size_t size() const { return rows * columns; }
    bool is_vector() const { return size() > 1 && std::min(rows, columns) == 1; }
    bool is_matrix() const { return std::min(rows, columns) > 1; }
};

template <class Number>
std::vector<double> values_as(const matvar_t& variable, std::size_t count) {
    require_of_matio(variable.data != nullptr && variable.nbytes == count * sizeof(Number));
    const auto* first = static_cast<const Number*>(variable.data);
    return {first, first + count};
}

std::vector<double> values_of(const matvar_t& variable, std::size_t count) {
    switch (variable.class_type) {
        case MAT_C_SINGLE:
            return values_as<float>(variable, count);
        case MAT_C_INT8:
            return values_as<std::int8_t>(variable, count);
        case MAT_C_UINT8:
            return values_as<std::uint8_t>(variable, count);
        case MAT_C_INT16:
            return values_as<std::int16_t>(variable, count);
        case MAT_C_UINT16:
            return values_as<std::uint16_t>(variable, count);
        case MAT_C_INT32:
            return values_as<std::int32_t>(variable, count);
        case MAT_C_UINT32:
            return values_as<std::uint32_t>(variable, count);
        case MAT_C_INT64:
            return values_as<std::int64_t>(variable, count);
        case MAT_C_UINT64:
            return values_as<std::uint64_t>(variable, count);
        default:
            return values_as<double>(variable, count);
    }
}

class MatFile {
public:
    explicit MatFile(const std::filesystem::path& file) {
        matio_complaint.clear();
        Mat_LogInitFunc("gemsem", note_matio_complaint);
        disable_hdf5_locks();
        file_.reset(Mat_Open(file.c_str(), MAT_ACC_RDONLY));
        require_of_matio(file_ != nullptr);
        while (const std::unique_ptr<matvar_t, MatCloser> info{Mat_VarReadNextInfo(file_.get())}) {
            if (info->name == nullptr) continue;
            const bool numeric = info->class_type >= MAT_C_DOUBLE && info->class_type <= MAT_C_UINT64;
            if (numeric && info->isComplex == 0 && info->rank == 2 && info->dims != nullptr) {
                variables.push_back({info->name, info->dims[0], info->dims[1]});
            } else {
                others_.push_back(excerpt(info->name));
            }
        }
        require_of_matio(true);
    }

    /// In any letter case, if none has just this name.
    const MatVariable* find(std::string_view name) const {
        auto found = std::ranges::find(variables, name, &MatVariable::name);
        if (found == variables.end()) {
            found =
                std::ranges::find(variables, lower_case(name), [](const auto& one) { return lower_case(one.name); });
        }
        return found == variables.end() ? nullptr : &*found;
    }

    Array read(const MatVariable& variable) const {
        check_array_size(static_cast<double>(variable.rows), static_cast<double>(variable.columns));
        const std::unique_ptr<matvar_t, MatCloser> whole(Mat_VarRead(file_.get(), variable.name.c_str()));
        require_of_matio(whole != nullptr && whole->isComplex == 0);
        // MATLAB stores column by column.
        return transposed({variable.columns, variable.rows, values_of(*whole, variable.size())});
    }

    /// Variables of one size, each as a column under its name.
    Array read_columns(const std::vector<MatVariable>& chosen) const {
        check_array_size(static_cast<double>(chosen.front().size()), static_cast<double>(chosen.size()));
        Array rows{chosen.size(), chosen.front().size()};
        for (const MatVariable& variable : chosen) {
            const std::vector<double> values = read(variable).values;
            rows.values.insert(rows.values.end(), values.begin(), values.end());
        }
        Array array = transposed(rows);
        for (const MatVariable& variable : chosen) array.headings.push_back(parse_heading(variable.name));
        return array;
    }

    [[noreturn]] void refuse(std::string_view problem) const {
        std::vector<std::string> names;
        names.reserve(variables.size());
        for (const auto& [name, rows, columns] : variables)
            names.push_back(fmt::format("{} ({} by {})", excerpt(name), rows, columns));
        const std::string unread =
            others_.empty() ? ""
                            : fmt::format("; {} cannot be read, as only real arrays of one or two dimensions can",
                                          listed(others_, "and"));
        throw InputError(fmt::format("{}; it has {}{}", problem,
                                     names.empty() ? "no array of numbers" : listed(names, "and"), unread));
    }

    std::vector<MatVariable> variables;

private:
    std::unique_ptr<mat_t, MatCloser> file_;
    std::vector<std::string> others_;
};

bool is_coordinate(const MatVariable& variable) {
    return lower_case(variable.name) == "x" || lower_case(variable.name) == "y";
}

/// A matrix, with the variables x and y as its coordinates if the file has them: as vectors, or from meshgrid.
Array read_mat_grid(const MatFile& file, const MatVariable& field) {
    const MatVariable* x = file.find("x");
    const MatVariable* y = file.find("y");
    if (x == nullptr || y == nullptr) return file.read(field);
    const auto is_like_field = [&](const MatVariable* other) {
        return other->rows == field.rows && other->columns == field.columns;
    };
    if (is_like_field(x) && is_like_field(y)) return file.read_columns({*x, *y, field});
    Array matrix = file.read(field);
    if (matrix.columns != x->size()) matrix = transposed(matrix);
    if (matrix.columns != x->size() || matrix.rows != y->size()) file.refuse("x and y do not fit the matrix");
    matrix.x = file.read(*x).values;
    matrix.y = file.read(*y).values;
    return matrix;
}

Array read_mat_variables(const MatFile& file, const TableRequest& request) {
    const bool is_grid = request.names.size() == 3;
    std::vector<MatVariable> arrays = file.variables;
    std::erase_if(arrays, [](const MatVariable& variable) { return variable.size() < 2; });
    if (!request.variable.empty()) {
        const MatVariable* named = file.find(request.variable);
        if (named == nullptr) file.refuse(fmt::format("there is no variable '{}' to read", excerpt(request.variable)));
        arrays = {*named};
        // Values that are saved beside their times keep them.
        const MatVariable* times = file.find("t") != nullptr ? file.find("t") : file.find("time");
        if (request.is_signal() && !request.sample_rate && named->is_vector() && times != nullptr && times != named &&
            times->size() == named->size()) {
            arrays = {*times, *named};
        }
    } else if (is_grid && std::ranges::any_of(arrays, &MatVariable::is_matrix)) {
        std::erase_if(arrays, is_coordinate);
    }
    if (arrays.size() == 1) return is_grid ? read_mat_grid(file, arrays.front()) : file.read(arrays.front());
    const auto is_column = [&](const MatVariable& one) {
        return one.is_vector() && one.size() == arrays.front().size();
    };
    if (arrays.empty() || !std::ranges::all_of(arrays, is_column)) file.refuse(R"(say which "variable" to read)");
    return file.read_columns(arrays);
}

void check_mat_element(std::string_view& bytes, bool big_endian, int depth);

/// matio takes memory for all that a cell array or a structure announces, even to pass over it. An array opens with
/// two elements: its flags, whose last byte is its class, and its dimensions.
void check_mat_container(std::string_view array, bool big_endian, int depth) {
    constexpr std::size_t first_dimension = 24;
    constexpr int most_depth = 100;
    if (array.size() < first_dimension) return;
    const auto word = [&](std::size_t at) { return unsigned_from(array.substr(at, 4), big_endian); };
    const std::uint64_t type = word(8) & 0xff;
    if (type != MAT_C_CELL && type != MAT_C_STRUCT) return;
    double count = 1;
    const std::size_t end = std::min<std::size_t>(array.size(), first_dimension + word(20));
    for (std::size_t at = first_dimension; at < end; at += 4) count *= static_cast<double>(word(at));
    if (count > limits::samples || depth > most_depth) {
        throw InputError("it has a cell array or a structure that is damaged or too large; save only the numbers");
    }
    while (!array.empty()) check_mat_element(array, big_endian, depth + 1);
}

/// Removes one element: a type, a size and the data. A small one has all three in eight bytes.
void check_mat_element(std::string_view& bytes, bool big_endian, int depth) {
    const std::string_view tag = take_bytes(bytes, 8);
    const std::uint64_t type = unsigned_from(tag.substr(0, 4), big_endian);
    if (type > 0xffff) return;
    const std::string_view data = take_bytes(bytes, unsigned_from(tag.substr(4), big_endian));
    if (type == MAT_T_MATRIX) check_mat_container(data, big_endian, depth);
    // Within an array, each is padded to eight bytes.
    if (depth > 0) bytes.remove_prefix(std::min(bytes.size(), (8 - data.size() % 8) % 8));
}

}  // namespace

// After a header of 128 bytes, each variable has a type and a size. Format 7.3 is HDF5, which checks its own length.
void check_mat_length(std::string_view bytes) {
    constexpr std::uint64_t version_5 = 0x100;
    const std::string_view header = take_bytes(bytes, 128);
    const bool big_endian = header.ends_with("MI");
    if (unsigned_from(header.substr(124, 2), big_endian) != version_5) return;
    while (!bytes.empty()) check_mat_element(bytes, big_endian, 0);
}

Array read_mat(const std::filesystem::path& file, std::string_view bytes, const TableRequest& request) {
    check_mat_length(bytes);
    const MatFile mat(file);
    Array array = read_mat_variables(mat, request);
    for (const char* name : {"fs", "sample_rate"}) {
        const MatVariable* rate = mat.find(name);
        if (rate == nullptr || rate->size() != 1 || !request.is_signal()) continue;
        array.sample_rate = mat.read(*rate).values.front();
        if (!std::isnormal(*array.sample_rate) || *array.sample_rate < 0) mat.refuse("its sample rate is not positive");
    }
    return array;
}

}  // namespace gemsem
