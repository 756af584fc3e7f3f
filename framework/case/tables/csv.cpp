#include "case/tables/csv.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "case/limits.hpp"
#include "case/tables/preamble.hpp"
#include "case/text/json.hpp"
#include "case/text/words.hpp"

namespace gemsem {
namespace {

/// Two numbers in a row come first, or the whole numbers "12,15" would pass for one with a decimal comma.
char separator_for(std::string_view text, const TableRequest& request) {
    for (std::size_t width = std::max<std::size_t>(request.names.size(), 2); width > 0; --width) {
        if (const std::optional<char> separator = find_separator(text, width)) return *separator;
    }
    return ',';
}

bool is_summary_label(std::string_view cell) {
    std::string text = lower_case(cell.substr(0, cell.find(':')));
    if (text.starts_with("grand ")) text.erase(0, text.find(' ') + 1);
    const std::string word = text.substr(0, text.find(' '));
    for (std::string_view labels = "total totals subtotal sum mean average avg median summe gesamt somme totale";
         !labels.empty();) {
        if (take_until(labels, ' ') == word) return true;
    }
    return false;
}

/// Whether the last value is the sum of those before it, and not just by equalling the only one that is not 0.
bool ends_with_sum(const Column& column) {
    const std::span<const double> terms = std::span(column.values).first(column.values.size() - 1);
    const double sum = std::accumulate(terms.begin(), terms.end(), 0.0);
    return std::ssize(terms) - std::ranges::count(terms, 0.0) > 1 &&
           std::abs(sum - column.values.back()) <= 1e-9 * std::abs(sum);
}

class CsvReader {
public:
    CsvReader(std::string_view text, const TableRequest& request)
        : request_(request), reader_(text, separator_for(text, request)), preamble_(reader_, row_, request) {}

    DataTable read() {
        if (row_.cells.empty()) refuse_no_rows();
        set_clock();
        find_columns();
        if (const Row* doubtful = preamble_.doubtful_row(headings_.size())) {
            add_row(*doubtful);
            throw SyntaxError(doubtful->line, "this row is neither headings nor data; mend or remove it");
        }
        for (const Row& note : preamble_.rows) read_note(note);
        const int empty_above = row_.empty_above;
        do {
            add_row(row_);
        } while (reader_.next(row_));
        numbers_.check_decimal_marks(reader_.separator());
        check_length();
        if (clock_ && !counts_samples_) {
            doubt_gaps(empty_above);
            doubt_word_above();
        }
        if (last_is_labelled_ && std::ranges::all_of(table_.columns, ends_with_sum)) doubt_summary(table_.lines.back());
        if (clock_) table_.columns.insert(table_.columns.begin(), times());
        return std::move(table_);
    }

private:
    [[noreturn]] void refuse_no_rows() const {
        const bool needs_times = request_.is_signal() && !request_.sample_rate;
        throw SyntaxError(std::max(reader_.line(), 1),
                          fmt::format("no row of numbers was found; each row needs {}{}",
                                      listed(request_.wanted(!needs_times), "and"),
                                      needs_times ? R"(, or a value alone if "sample_rate" is given)" : ""));
    }

    void set_clock() {
        if (request_.sample_rate && preamble_.clock) {
            throw InputError(R"(the file states its own increment; remove "sample_rate")");
        }
        clock_ = request_.sample_rate ? SampleClock{0, *request_.sample_rate} : preamble_.clock;
    }

    /// Samples that have numbers keep their times, even if rows were removed.
    Column times() const {
        if (!counts_samples_) return clock_->times(table_.lines.size());
        Column column{.values = sample_numbers_};
        for (double& value : column.values) value = clock_->start + value / clock_->rate;
        return column;
    }

    void find_columns() {
        headings_ = preamble_.headings(row_.cells.size(), request_, clock_.has_value());
        wanted_ = request_.wanted(clock_.has_value());
        counts_samples_ = preamble_.clock && lower_case(headings_.front().unit) == "sequence";
        try {
            positions_ = choose_columns(headings_, request_, clock_.has_value());
        } catch (const AmbiguousColumns& error) {
            positions_ = preamble_.clock ? first_channel(counts_samples_ ? 1 : 0) : columns_beside_notes();
            if (positions_.empty())
                throw AmbiguousColumns(fmt::format("{}{}", error.what(), comma_hint()), error.headed);
        }
        for (const std::size_t position : positions_) table_.columns.push_back({headings_[position]});
    }

    std::string_view comma_hint() const {
        const bool has_point =
            std::ranges::any_of(row_.cells, [](std::string_view cell) { return cell.find('.') != npos; });
        return reader_.separator() == ',' && !has_point ? ". Decimal commas need semicolons between the columns" : "";
    }

    std::vector<std::size_t> first_channel(std::size_t position) {
        if (headings_.size() > position + 1) {
            const std::string list = list_columns(headings_);
            table_.doubts.push_back(fmt::format(R"(has {}, of which number {} was read; "columns" chooses)",
                                                list.empty() ? "several columns" : "the columns " + list,
                                                position + 1));
        }
        return {position};
    }

    /// The last columns, if each one before them holds labels or notes: cells that are mostly not numbers.
    std::vector<std::size_t> columns_beside_notes() const {
        constexpr std::size_t sample_rows = 200;
        const std::size_t first = headings_.size() - wanted_.size();
        std::vector<std::size_t> numbers(first);
        std::size_t rows = 0;
        Row row = row_;
        RowReader ahead = reader_;
        do {
            for (std::size_t at = 0; at < first; ++at) numbers[at] += to_number(row.cell(at)) ? 1 : 0;
        } while (++rows < sample_rows && ahead.next(row));
        const bool headed = !list_columns(headings_).empty();
        if (headed || numbers.front() > 0 || 2 * std::ranges::max(numbers) > rows) return {};
        std::vector<std::size_t> positions(wanted_.size());
        std::iota(positions.begin(), positions.end(), first);
        return positions;
    }

    /// An oscilloscope states how many rows it wrote.
    void read_note(const Row& row) {
        if (lower_case(row.cell(0)) == "record length") stated_length_ = to_number(row.cell(1)).value_or(0);
    }

    void check_length() const {
        if (stated_length_ <= static_cast<double>(table_.lines.size())) return;
        throw SyntaxError(reader_.line(),
                          fmt::format("the file is cut off: it has {} rows, but its Record Length is {}. "
                                      "If you removed the others, remove that note too",
                                      table_.lines.size(), stated_length_));
    }

    /// Where rows are timed by their order, an empty one may be a missing sample.
    void doubt_gaps(int empty_above) {
        const std::optional<int> line = stray_empty_line(table_.lines, empty_above);
        if (!line) return;
        table_.doubts.push_back(fmt::format(
            "has no sample on line {}. If one is missing there, all later ones come too early; if not, remove the line",
            *line));
    }

    /// So may words just above a lone column, such as "overload" or "about 0.5", unless they are its heading or unit.
    void doubt_word_above() {
        if (headings_.size() != 1 || preamble_.rows.empty() || preamble_.ends_with_clock()) return;
        const Row& above = preamble_.rows.back();
        const std::string_view words = above.cells.front();
        if (above.line + 1 != table_.lines.front() || parse_heading(words).name.empty()) return;
        const std::string_view last_word = above.cells.back().substr(above.cells.back().rfind(' ') + 1);
        const bool ends_with_sample = to_number(last_word) && last_word.find_first_of(".,") != npos;
        const std::string& heading = headings_.front().text;
        const bool follows_heading =
            preamble_.clock ? !find_unit(words) : !heading.empty() && heading.find(words) == npos;
        if (!ends_with_sample && !follows_heading) return;
        table_.doubts.push_back(
            fmt::format("has '{}' on line {}, which was not read as a sample. If it is one, all later "
                        "ones come too early; if not, remove the line",
                        excerpt(words), above.line));
    }

    void doubt_summary(int line) {
        constexpr std::size_t most_doubts = 5;
        if (line == doubted_line_ || table_.doubts.size() >= most_doubts) return;
        doubted_line_ = line;
        table_.doubts.push_back(
            fmt::format("has a row on line {}{} that looks like a total or a mean, but was read as data; remove it if "
                        "it is one",
                        line, last_label_.empty() ? "" : fmt::format(", '{}',", excerpt(last_label_))));
    }

    /// The cells of a row that are neither read nor numbers.
    void read_labels(const Row& row) {
        last_is_labelled_ = false;
        last_label_ = "";
        for (std::size_t at = 0; at < row.cells.size(); ++at) {
            if (std::ranges::count(positions_, at) > 0 || to_number(row.cells[at])) continue;
            const bool is_summary = is_summary_label(row.cells[at]);
            if (!last_is_labelled_ || is_summary) last_label_ = row.cells[at];
            last_is_labelled_ = true;
            if (is_summary) doubt_summary(row.line);
        }
        if (last_is_labelled_) read_note(row);
    }

    void add_row(const Row& row) {
        if (table_.lines.size() == limits::samples) {
            throw SyntaxError(row.line, fmt::format("over the limit of {} rows", limits::samples));
        }
        if (row.cells.size() > headings_.size()) {
            throw SyntaxError(row.line, fmt::format("this row has {} values, but the table has {} columns",
                                                    row.cells.size(), headings_.size()));
        }
        for (std::size_t c = 0; c < positions_.size(); ++c) {
            table_.columns[c].values.push_back(numbers_.read(row, positions_[c], wanted_[c]));
        }
        if (counts_samples_) sample_numbers_.push_back(numbers_.read(row, 0, "the sample's number"));
        table_.lines.push_back(row.line);
        read_labels(row);
    }

    const TableRequest& request_;
    RowReader reader_;
    Row row_;
    Preamble preamble_;
    std::optional<SampleClock> clock_;
    bool counts_samples_ = false;
    std::vector<double> sample_numbers_;
    std::vector<Heading> headings_;
    std::vector<std::string> wanted_;
    std::vector<std::size_t> positions_;
    NumberReader numbers_;
    double stated_length_ = 0;
    bool last_is_labelled_ = false;
    std::string_view last_label_;
    int doubted_line_ = 0;
    DataTable table_;
};

}  // namespace

DataTable parse_csv(std::string_view text, const TableRequest& request) {
    const std::string plain = plain_signs(text);
    return CsvReader(plain, request).read();
}

}  // namespace gemsem
