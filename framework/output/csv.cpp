#include "output/csv.hpp"

#include <array>
#include <charconv>

#include "case/text/words.hpp"

namespace gemsem {
CsvWriter::CsvWriter(const std::filesystem::path& file, const std::vector<std::string>& header) : file_(file) {
    for (const std::string& name : header) text(name);
    end_row();
}

CsvWriter& CsvWriter::number(double value) {
    if (!std::isnan(value)) {
        std::array<char, 32> digits{};
        // A count such as 100000 must not become 1e+05.
        const bool whole = std::abs(value) < 1e15 && value == std::trunc(value);
        const auto written = whole ? std::to_chars(digits.begin(), digits.end(), static_cast<long long>(value))
                                   : std::to_chars(digits.begin(), digits.end(), value);
        row_.append(digits.data(), written.ptr);
    }
    row_ += ',';
    return *this;
}

CsvWriter& CsvWriter::numbers(std::initializer_list<double> values) {
    for (const double value : values) number(value);
    return *this;
}

CsvWriter& CsvWriter::text(std::string_view value) {
    const bool quoted = value.find_first_of(",;\"") != std::string_view::npos;
    if (quoted) row_ += '"';
    if (value.find_first_of("=+-@ \t\r\n") == 0) row_ += '\'';
    for (const char letter : value) {
        if (letter == '"') row_ += '"';
        row_ += static_cast<unsigned char>(letter) < ' ' ? ' ' : letter;
    }
    row_ += quoted ? "\"," : ",";
    return *this;
}

void CsvWriter::end_row() {
    row_.back() = '\n';
    file_.write(row_);
    row_.clear();
}

RealMatrix read_csv_rows(const std::filesystem::path& file, Index count) {
    if (!std::filesystem::exists(file)) return {};
    const std::string content = read_file(file);
    std::string_view rest = content;
    take_until(rest, '\n');
    RealMatrix rows(count, std::ranges::count(rest, '\n'));
    for (Index r = 0; r < rows.columns(); ++r) {
        std::string_view line = take_until(rest, '\n');
        for (double& value : rows.column(r)) {
            const std::string_view cell = take_until(line, ',');
            value = NAN;
            std::from_chars(cell.data(), cell.data() + cell.size(), value);
        }
    }
    return rows;
}

}  // namespace gemsem
