// Data files in NumPy's, WAV's and MATLAB's formats.
#include <matio.h>

#include "case/data_files.hpp"

namespace gemsem::test {
namespace {

/// As they lie in memory, or with the bytes of each reversed.
template <class Number>
std::string raw(const std::vector<Number>& values, bool big_endian = false) {
    std::string bytes(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Number));
    for (auto at = bytes.begin(); big_endian && at != bytes.end(); at += sizeof(Number))
        std::reverse(at, at + sizeof(Number));
    return bytes;
}

std::string npy(const std::string& type, const std::string& shape, const std::string& data, bool fortran = false) {
    const std::string header =
        fmt::format("{{'descr': {}, 'fortran_order': {}, 'shape': {}, }}  \n", type, fortran ? "True" : "False", shape);
    return std::string("\x93NUMPY\1\0", 8) + raw<std::uint16_t>({static_cast<std::uint16_t>(header.size())}) + header +
           data;
}

/// Of 16 bits at 8 kHz.
std::string wav(std::uint16_t channels, const std::vector<std::int16_t>& samples) {
    const auto size = static_cast<std::uint32_t>(2 * samples.size());
    return "RIFF" + raw<std::uint32_t>({36 + size}) + "WAVEfmt " + raw<std::uint32_t>({16}) +
           raw<std::uint16_t>({1, channels}) + raw<std::uint32_t>({8000, 16000U * channels}) +
           raw<std::uint16_t>({static_cast<std::uint16_t>(2 * channels), 16}) + "data" + raw<std::uint32_t>({size}) +
           raw(samples);
}

struct MatArray {
    std::string name;
    std::size_t rows;
    std::vector<double> by_columns;
};

std::string mat(std::vector<MatArray> arrays, mat_ft version = MAT_FT_MAT5,
                matio_compression packing = MAT_COMPRESSION_ZLIB) {
    const Workspace work;
    mat_t* file = Mat_CreateVer(work.path("f.mat").c_str(), nullptr, version);
    REQUIRE(file != nullptr);
    for (auto& [name, rows, values] : arrays) {
        std::array<std::size_t, 2> shape{rows, values.size() / rows};
        matvar_t* variable = Mat_VarCreate(name.c_str(), MAT_C_DOUBLE, MAT_T_DOUBLE, 2, shape.data(), values.data(), 0);
        Mat_VarWrite(file, variable, packing);
        Mat_VarFree(variable);
    }
    Mat_Close(file);
    return work.read("f.mat");
}

const std::vector<Point> ramp{{0, 5}, {1, -6}, {2, 7}, {3, 8}};

}  // namespace

TEST_CASE("NumPy arrays of each type and order") {
    for (const std::string& bytes : {npy("'<f8'", "(4, 2)", raw<double>({0, 5, 1, -6, 2, 7, 3, 8})),
                                     npy("'>f4'", "(4, 2)", raw<float>({0, 5, 1, -6, 2, 7, 3, 8}, true)),
                                     npy("'<i2'", "(4, 2)", raw<std::int16_t>({0, 1, 2, 3, 5, -6, 7, 8}), true),
                                     npy("'>i8'", "(2, 4)", raw<std::int64_t>({0, 1, 2, 3, 5, -6, 7, 8}, true)),
                                     npy("'|i1'", "(1, 4, 2)", raw<std::int8_t>({0, 5, 1, -6, 2, 7, 3, 8}))}) {
        CHECK(same_points(WithFile(bytes).samples(), ramp));
        CHECK(same_points(WithFile(bytes).points(), ramp));
    }
    WithFile values(npy("'|u1'", "(2,)", "\1\xff"));
    CHECK(same_points(values.samples(R"("sample_rate": 10)"), {{0, 1}, {0.1, 255}}));
    CHECK_THROWS_WITH(values.samples(), says(R"(give their "sample_rate")"));
    // Its value is x + 10 y on the domain.
    WithFile matrix(npy("'<f8'", "(3, 5)", raw<double>({-12, -11, -10, -9, -8, -2, -1, 0, 1, 2, 8, 9, 10, 11, 12})));
    CHECK(std::abs(value_at(matrix.field(R"("x": [-2, 2])"), {1.5, 0.5}) - 6.5) < 1e-12);

    CHECK_THROWS_WITH(WithFile(npy("'<c16'", "(1,)", raw<double>({1, 2}))).samples(), says("type '<c16'"));
    CHECK_THROWS_WITH(WithFile(npy("[('t', '<f8')]", "(1,)", raw<double>({1}))).samples(), says("array of records"));
    CHECK_THROWS_WITH(WithFile(npy("'<f8'", "(2, 2, 2)", "")).samples(), says("3 dimensions"));
    CHECK_THROWS_WITH(WithFile(npy("'<f8'", "(5000001, 2)", "")).samples(), says("over the limit of 5000000"));
    CHECK_THROWS_WITH(WithFile(npy("'<f8'", "(2, 2)", raw<double>({0, 1, 1, NAN}))).samples(),
                      says("value is nan in row 2"));
}

TEST_CASE("a WAV file brings its sample rate, and its full scale is 1") {
    CHECK(same_points(WithFile(wav(1, {16384, -32768})).samples(R"("scale": 2)"), {{0, 1}, {1.0 / 8000, -2}}));
    WithFile stereo(wav(2, {0, 8192, 0, -8192}));
    CHECK_THROWS_WITH(stereo.samples(), says("1 'left' and 2 'right'"));
    CHECK(same_points(stereo.samples(R"("columns": "right")"), {{0, 0.25}, {1.0 / 8000, -0.25}}));
    CHECK(same_points(stereo.samples(R"("columns": [2], "sample_rate": 2)"), {{0, 0.25}, {0.5, -0.25}}));
    CHECK_THROWS_WITH(stereo.points(), says("can only be a signal"));
    CHECK_THROWS_WITH(WithFile(wav(1, std::vector<std::int16_t>(5'000'001))).samples(), says("over the limit"));
}

TEST_CASE("MATLAB files hold a matrix, or vectors as columns") {
    const MatArray times{"t", 1, {0, 1, 2, 3}};
    const MatArray values{"mic", 4, {5, -6, 7, 8}};
    const MatArray table{"table", 4, {0, 1, 2, 3, 5, -6, 7, 8}};
    for (const std::string& bytes : {mat({table}), mat({table}, MAT_FT_MAT5, MAT_COMPRESSION_NONE),
                                     mat({table}, MAT_FT_MAT73), mat({values, times}), mat({values, {"Fs", 1, {1}}})}) {
        CHECK(same_points(WithFile(bytes).samples(), ramp));
    }
    WithFile several(mat({table, values, times}));
    CHECK_THROWS_WITH(several.samples(),
                      says(R"(say which "variable" to read; it has table (4 by 2), mic (4 by 1) and t)"));
    CHECK(same_points(several.samples(R"("variable": "table")"), ramp));
    CHECK(same_points(several.samples(R"("variable": "mic")"), ramp));

    const MatArray field{"f", 2, {0, 10, 1, 11, 2, 12}};  // x + 10 y
    for (const std::string& bytes : {mat({field, {"x", 1, {0, 1, 2}}, {"y", 1, {0, 1}}}),
                                     mat({field, {"X", 2, {0, 0, 1, 1, 2, 2}}, {"Y", 2, {0, 1, 0, 1, 0, 1}}})}) {
        CHECK(std::abs(value_at(WithFile(bytes).field(), {1.5, 0.5}) - 6.5) < 1e-12);
    }
}

TEST_CASE("a MATLAB file's cell array is passed over, unless its size is damaged") {
    const auto with_cells = [](std::uint32_t rows) {
        std::string bytes = Workspace().read(GEMSEM_SOURCE_DIR "/tests/fuzz/seeds/input-table.mat");
        // An array of 48 bytes: the flags of a cell array, its dimensions, the name "c", and one empty cell.
        for (const std::uint32_t word : {14U, 48U, 6U, 8U, 1U, 0U, 5U, 8U, rows, 1U, 0x10001U, 99U, 14U, 0U}) {
            for (const int shift : {0, 8, 16, 24}) bytes += static_cast<char>(word >> shift);
        }
        return bytes;
    };
    CHECK_FALSE(WithFile(with_cells(1)).points().empty());
    CHECK_THROWS_WITH(WithFile(with_cells(1U << 30)).points(), says("damaged or too large"));
}

TEST_CASE("a binary file that is cut off anywhere is refused") {
    const MatArray table{"table", 3, {0, 1, 2, 5, -6, 7}};
    for (const std::string& bytes :
         {npy("'<f8'", "(2, 2)", raw<double>({0, 1, 1, 2})), wav(1, {1, 2, 3, 4}), mat({table}),
          mat({table}, MAT_FT_MAT5, MAT_COMPRESSION_NONE), mat({table}, MAT_FT_MAT73)}) {
        WithFile file(bytes);
        CHECK_NOTHROW(file.samples());
        for (std::size_t cut = 1; cut < bytes.size(); cut += 1 + bytes.size() / 250) {
            file.work.write("f", bytes.substr(0, bytes.size() - cut));
            REQUIRE_THROWS_AS(file.samples(), InputError);
        }
    }
    CHECK_THROWS_WITH(WithFile(wav(1, {1, 2, 3, 4}).substr(0, 50)).samples(), says("the file is cut off"));
}

TEST_CASE("a binary file of another kind is named, with the formats that are read") {
    CHECK_THROWS_WITH(WithFile("PK\3\4 workbook").points(), says("a zip archive, such as .xlsx"));
    CHECK_THROWS_WITH(WithFile(std::string("\1\2\3\0\5", 5)).points(), says("WAV, NumPy's .npy, MATLAB's .mat"));
}

}  // namespace gemsem::test
