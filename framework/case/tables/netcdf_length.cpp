// The length that a classic netCDF file must have. The header follows the netCDF User Guide, "File Format
// Specifications": a magic number, the number of records, and lists of the dimensions, attributes and variables.
#include <algorithm>
#include <cmath>

#include "case/tables/bytes.hpp"
#include "case/tables/netcdf.hpp"

namespace gemsem {
namespace {

/// Sizes are doubles, which a damaged header cannot make overflow.
class ClassicHeader {
public:
    ClassicHeader(std::istream& file, double file_size, int version)
        : file_(file), file_size_(file_size), count_bytes_(version == 5 ? 8 : 4), offset_bytes_(version == 1 ? 4 : 8) {}

    /// Where the last value ends.
    double data_end() {
        const double records = number(count_bytes_);
        const bool streamed = records >= std::ldexp(1, 8 * count_bytes_) - 1;  // the library then counts them itself
        for (std::size_t left = list_length(); left > 0; --left) {
            skip(number(count_bytes_));
            dimensions_.push_back(number(count_bytes_));
        }
        skip_attributes();

        double end = 0;
        double first_record_end = 0;
        std::vector<double> record_sizes;
        for (std::size_t left = list_length(); left > 0; --left) {
            const auto [size, begin, has_records] = variable();
            double& reach = has_records ? first_record_end : end;
            reach = std::max(reach, begin + size);
            if (has_records) record_sizes.push_back(size);
        }
        if (records == 0 || streamed) return end;
        double stride = 0;
        for (const double size : record_sizes) stride += record_sizes.size() == 1 ? size : padded(size);
        return std::max(end, first_record_end + (records - 1) * stride);
    }

private:
    struct Extent {
        double size = 1;  ///< of one record, if it has records
        double begin = 0;
        bool has_records = false;
    };

    static double padded(double size) { return 4 * std::ceil(size / 4); }

    double number(int size) {
        std::array<char, 8> bytes{};
        if (!file_.read(bytes.data(), size)) refuse_cut_off();
        return static_cast<double>(unsigned_from({bytes.data(), static_cast<std::size_t>(size)}, true));
    }

    std::size_t count() {
        const double value = number(count_bytes_);
        if (value > file_size_) refuse_cut_off();
        return static_cast<std::size_t>(value);
    }

    /// A list starts with a tag, which says nothing that its place does not.
    std::size_t list_length() {
        number(4);
        return count();
    }

    void skip(double size) {
        if (size > file_size_) refuse_cut_off();
        file_.seekg(static_cast<std::streamoff>(padded(size)), std::ios::cur);
    }

    double type_size() {
        constexpr std::array sizes{1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8};  // from NC_BYTE = 1 to NC_UINT64
        const double type = number(4);
        if (type < 1 || type > sizes.size()) refuse_header();
        return sizes.at(static_cast<std::size_t>(type) - 1);
    }

    void skip_attributes() {
        for (std::size_t left = list_length(); left > 0; --left) {
            skip(number(count_bytes_));
            const double size = type_size();
            skip(size * number(count_bytes_));
        }
    }

    Extent variable() {
        Extent extent;
        skip(number(count_bytes_));
        for (std::size_t left = count(); left > 0; --left) {
            const std::size_t dimension = count();
            if (dimension >= dimensions_.size()) refuse_header();
            extent.has_records = extent.has_records || dimensions_[dimension] == 0;
            extent.size *= std::max(dimensions_[dimension], 1.0);
        }
        skip_attributes();
        extent.size *= type_size();
        number(count_bytes_);  // the size again, but padded and capped
        extent.begin = number(offset_bytes_);
        return extent;
    }

    [[noreturn]] static void refuse_header() { throw InputError("cannot be read as netCDF (its header is damaged)"); }

    std::istream& file_;
    double file_size_;
    int count_bytes_;
    int offset_bytes_;
    std::vector<double> dimensions_;  ///< their lengths; 0 for that of the records
};

}  // namespace

void check_classic_netcdf_length(std::istream& file) {
    const auto size = static_cast<double>(file.seekg(0, std::ios::end).tellg());
    std::array<char, 4> magic{};
    if (!file.seekg(0).read(magic.data(), magic.size()) || std::string_view(magic.data(), 3) != "CDF") return;
    if (ClassicHeader(file, size, magic[3]).data_end() > size) refuse_cut_off();
}

}  // namespace gemsem
