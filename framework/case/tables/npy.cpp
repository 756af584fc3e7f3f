// NumPy's .npy format, as numpy.lib.format describes it: a magic string, a version, the length of a header, the header
// as a Python dictionary with the keys 'descr', 'fortran_order' and 'shape', and then the values.
#include <fmt/format.h>

#include <bit>

#include "case/tables/array.hpp"
#include "case/tables/bytes.hpp"
#include "case/tables/rows.hpp"
#include "case/text/words.hpp"

namespace gemsem {
namespace {

[[noreturn]] void refuse_npy_header() {
    throw InputError("the header of this .npy file is not as NumPy writes it; save it again with numpy.save");
}

/// The header from the value of this key on.
std::string_view header_value(std::string_view header, std::string_view key) {
    const std::size_t at = header.find(fmt::format("'{}'", key));
    if (at == npos) refuse_npy_header();
    header.remove_prefix(at);
    take_until(header, ':');
    return trimmed(header);
}

/// From a type such as '<f8'.
struct NpyType {
    bool big_endian = false;
    char kind = 'f';
    std::size_t size = 0;

    explicit NpyType(std::string_view text) {
        if (text.starts_with('[')) {
            throw InputError("this is an array of records; save its fields as plain columns, with numpy.column_stack");
        }
        take_until(text, '\'');
        const std::string_view code = take_until(text, '\'');
        const std::string_view plain = code.substr(std::min<std::size_t>(code.size(), 1));
        for (std::string_view known = "f4 f8 i1 i2 i4 i8 u1 u2 u4 u8"; !known.empty() && size == 0;) {
            if (take_until(known, ' ') == plain) size = plain[1] - '0';
        }
        if (size == 0 || code.find_first_of(size == 1 ? "<>|" : "<>") != 0) {
            throw InputError(fmt::format(
                "its values have the type '{}'; save real numbers, as float64, float32 or integers", excerpt(code)));
        }
        big_endian = code.front() == '>';
        kind = plain.front();
    }

    double value(std::string_view bytes) const {
        const std::uint64_t bits = unsigned_from(bytes, big_endian);
        if (kind == 'u') return static_cast<double>(bits);
        if (kind == 'f')
            return size == 8 ? std::bit_cast<double>(bits) : std::bit_cast<float>(static_cast<std::uint32_t>(bits));
        // The shifts extend the sign.
        const std::size_t unused = 64 - 8 * size;
        return static_cast<double>(static_cast<std::int64_t>(bits << unused) >> unused);
    }
};

/// Rows and columns. Beyond two dimensions, those of length 1 do not count.
std::vector<double> npy_shape(std::string_view text) {
    if (!text.starts_with('(') || text.find(')') == npos) refuse_npy_header();
    std::vector<double> shape;
    for (text = trimmed(text.substr(1, text.find(')') - 1)); !text.empty();) {
        const std::string_view digits = trimmed(take_until(text, ','));
        if (digits.empty() || digits.find_first_not_of("0123456789") != npos) refuse_npy_header();
        shape.push_back(to_number(digits).value_or(0));
    }
    if (shape.size() > 2) std::erase(shape, 1.0);
    if (shape.size() > 2) throw InputError(fmt::format("the array has {} dimensions; save one or two", shape.size()));
    shape.resize(2, 1);
    return shape;
}

}  // namespace

Array parse_npy(std::string_view bytes) {
    const char version = take_bytes(bytes, 8)[6];
    if (version < 1 || version > 3) refuse_npy_header();
    const std::uint64_t header_size = unsigned_from(take_bytes(bytes, version == 1 ? 2 : 4), false);
    const std::string_view header = take_bytes(bytes, header_size);
    const NpyType type(header_value(header, "descr"));
    const std::string_view order = header_value(header, "fortran_order");
    const bool by_columns = order.starts_with("True");
    if (!by_columns && !order.starts_with("False")) refuse_npy_header();
    const std::vector<double> shape = npy_shape(header_value(header, "shape"));
    check_array_size(shape[0], shape[1]);

    Array array{static_cast<std::size_t>(shape[by_columns ? 1 : 0]),
                static_cast<std::size_t>(shape[by_columns ? 0 : 1])};
    std::string_view data = take_bytes(bytes, array.rows * array.columns * type.size);
    if (!bytes.empty()) throw InputError("more follows the array; save one array to a file");
    array.values.resize(array.rows * array.columns);
    for (double& value : array.values) value = type.value(take_bytes(data, type.size));
    return by_columns ? transposed(array) : array;
}

}  // namespace gemsem
