#include "case/tables/preamble.hpp"

#include <algorithm>
#include <cmath>

#include "case/text/json.hpp"
#include "case/text/words.hpp"

namespace gemsem {
namespace {

/// Instruments write some dozens of lines. A file with more than this is no table.
constexpr std::size_t most_preamble_rows = 1000;

bool starts_with_number(const Row& row) {
    return to_number(row.cells.front()).has_value();
}

/// A note such as "Segments,1,SegmentSize,5002" has numbers too, but the data below it begin with one.
bool unlabelled_data_follow(RowReader reader, std::size_t numbers) {
    Row row;
    for (std::size_t n = 0; n < most_preamble_rows && reader.next(row); ++n) {
        if (starts_with_number(row) && row.count_numbers() >= numbers) return true;
    }
    return false;
}

/// Two letters that do not just stand for a missing value, as in "NACA 2412".
bool starts_with_word(std::string_view cell) {
    return cell.size() >= 2 && is_letter(cell[0]) && is_letter(cell[1]) && !to_number(cell) && !is_failed_number(cell);
}

/// The seconds in "t0 = -6e-3s".
std::optional<double> assigned_time(std::string_view cell, std::string_view name) {
    if (lower_case(trimmed(take_until(cell, '='))) != name) return std::nullopt;
    cell = trimmed(cell);
    return to_number(cell.ends_with('s') ? cell.substr(0, cell.size() - 1) : cell);
}

bool holds_only_units(const std::vector<Heading>& headings) {
    const auto is_unit = [](const Heading& heading) { return heading.name.empty() || find_unit(heading.text); };
    return std::ranges::all_of(headings, is_unit);
}

/// From a row of units below the headings.
void add_units(std::vector<Heading>& headings, const std::vector<Heading>& below) {
    for (std::size_t at = 0; at < std::min(headings.size(), below.size()); ++at) {
        const std::string& unit = below[at].unit.empty() ? below[at].text : below[at].unit;
        if (!headings[at].unit.empty() || (!find_unit(unit) && below[at].name != "sequence")) continue;
        headings[at].unit = unit;
        headings[at].text += " (" + unit + ")";
    }
}

}  // namespace

Preamble::Preamble(RowReader& reader, Row& first, const TableRequest& request) : spaced_(reader.separator() == ' ') {
    bool headed = false;
    std::optional<bool> unlabelled;
    while (rows.size() < most_preamble_rows && reader.next(first)) {
        const bool states_clock = request.is_signal() && take_clock(first);
        const bool has_clock = clock || request.sample_rate;
        const std::size_t numbers = request.wanted(has_clock).size();
        if (!states_clock && first.count_numbers() >= numbers) {
            if (!starts_with_number(first) && !unlabelled) unlabelled = unlabelled_data_follow(reader, numbers);
            if (headed || starts_with_number(first) || !*unlabelled) {
                comment = reader.comment();
                return;
            }
        }
        const std::size_t to_name = request.chosen.empty() ? numbers : request.chosen.size();
        headed = headed || count_named(headings_of(first.cells), request, has_clock) >= to_name;
        rows.push_back(first);
    }
    first.cells.clear();
}

bool Preamble::take_clock(const Row& row) {
    for (std::size_t at = 0; at + 1 < row.cells.size() && !clock; ++at) {
        std::optional<double> start = assigned_time(row.cell(at), "t0");
        std::optional<double> step = assigned_time(row.cell(at + 1), "tinc");
        if (!rows.empty() && lower_case(rows.back().cell(at)) == "start" &&
            lower_case(rows.back().cell(at + 1)) == "increment") {
            clock_units_line_ = row.line;
            start = to_number(row.cell(at)).value_or(NAN);
            step = to_number(row.cell(at + 1)).value_or(NAN);
        }
        if (!start || !step) continue;
        if (!std::isfinite(*start) || !std::isnormal(*step) || *step < 0 || at == 0) {
            throw SyntaxError(row.line, "after the channels, give the first time and a positive increment");
        }
        clock = {*start, 1 / *step};
        clock_column = at;
        clock_line_ = row.line;
        return true;
    }
    return false;
}

/// Spaces also split a heading from its unit, so those are joined again.
std::vector<Heading> Preamble::headings_of(const Cells& cells) const {
    std::vector<Heading> found;
    for (const std::string_view cell : cells) {
        Heading heading = parse_heading(cell);
        const bool is_unit = heading.name.empty() || heading.unit == cell;
        if (spaced_ && is_unit && !found.empty() && found.back().unit.empty()) {
            found.back() = parse_heading(found.back().text + " " + heading.text);
        } else {
            found.push_back(std::move(heading));
        }
    }
    if (clock && found.size() > clock_column) found.resize(clock_column);
    return found;
}

// The headings are the first line that names the most columns, or else the last that is not just units.
std::vector<Heading> Preamble::headings(std::size_t width, const TableRequest& request, bool has_clock) const {
    std::vector<std::vector<Heading>> lines;
    lines.reserve(rows.size());
    for (const Row& row : rows) lines.push_back(headings_of(row.cells));
    lines.push_back(headings_of(comment));

    std::size_t best = npos;
    std::size_t most_named = 0;
    for (std::size_t n = 0; n < lines.size(); ++n) {
        const bool is_comment = n == rows.size();
        if (!is_comment && rows[n].line == clock_units_line_) continue;
        const std::size_t named = count_named(lines[n], request, has_clock);
        // The first row may lack its last cells. But a title has more words than the table has columns, too.
        const bool may_be_wider =
            !spaced_ && !is_comment && (named >= request.wanted(has_clock).size() || !request.chosen.empty());
        if (lines[n].size() < width || (lines[n].size() > width && !may_be_wider)) continue;
        const bool replaces_unnamed = most_named == 0 && !is_comment && !holds_only_units(lines[n]);
        if (best != npos && named <= most_named && !replaces_unnamed) continue;
        best = n;
        most_named = named;
    }
    if (best == npos) return std::vector<Heading>(width);
    for (std::size_t n = best + 1; n < lines.size(); ++n) {
        if (n < rows.size() || holds_only_units(lines[n])) add_units(lines[best], lines[n]);
    }
    return lines[best];
}

const Row* Preamble::doubtful_row(std::size_t width) const {
    if (rows.empty() || ends_with_clock()) return nullptr;
    const Row& row = rows.back();
    const std::string_view first = row.cells.front();
    if (is_error_value(first)) return &row;
    const bool is_title = spaced_ && rows.size() == 1 && std::ranges::any_of(row.cells, starts_with_word);
    if (is_title) return nullptr;
    // A dash may also be the unit of a ratio, or a rule, and a row of them stands above several columns.
    const bool starts_as_number = is_failed_number(first) && (width == 1 || first.find_first_not_of('-') != npos);
    const std::size_t numbers = row.count_numbers();
    const bool doubtful = row.cells.size() == width
                              ? starts_as_number || numbers > 0
                              : numbers == row.cells.size() || (starts_as_number && first.find(' ') == npos);
    return doubtful ? &row : nullptr;
}

}  // namespace gemsem
