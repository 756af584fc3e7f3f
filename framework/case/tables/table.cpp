// Which of a file's columns is which: by the key `columns`, else by their headings, else by their order.
#include "case/tables/table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "case/tables/rows.hpp"
#include "case/text/words.hpp"

namespace gemsem {
namespace {

/// The columns with this heading, be it in full or without its unit.
std::vector<std::size_t> columns_named(std::span<const Heading> headings, std::string_view name) {
    const Heading sought = parse_heading(name);
    std::vector<std::size_t> in_full;
    std::vector<std::size_t> by_name;
    for (std::size_t at = 0; at < headings.size(); ++at) {
        if (!name.empty() && headings[at].text == name) in_full.push_back(at);
        if (!sought.name.empty() && headings[at].name == sought.name) by_name.push_back(at);
    }
    return by_name.size() != 1 && !in_full.empty() ? in_full : by_name;
}

/// Under its own name, or else under one that is usual for it.
std::vector<std::size_t> columns_for(std::span<const Heading> headings, const std::string& name,
                                     const TableRequest& request) {
    std::vector<std::string> names{name};
    if (name == "radius") names.emplace_back("r");
    if (name == "value") names.push_back(request.quantity);
    if (name == "value" && request.quantity == "pressure") names.emplace_back("p");
    for (const std::string& other : names) {
        if (std::vector<std::size_t> found = columns_named(headings, other); !found.empty()) return found;
    }
    return {};
}

/// "there are 3 columns: 1 'x', ..."
std::string describe_columns(std::span<const Heading> headings) {
    const std::string list = list_columns(headings);
    const std::string count =
        headings.size() == 1 ? "there is 1 column" : fmt::format("there are {} columns", headings.size());
    return list.empty() ? count : fmt::format("{}: {}", count, list);
}

std::size_t only_one(const std::vector<std::size_t>& found, std::string_view name) {
    if (found.size() > 1) {
        throw InputError(fmt::format(R"(two columns are headed '{}', {} and {}; give their numbers in "columns")",
                                     excerpt(name), found[0] + 1, found[1] + 1));
    }
    return found.empty() ? npos : found.front();
}

std::size_t resolve_choice(const ColumnChoice& choice, std::span<const Heading> headings) {
    if (const auto* number = std::get_if<std::size_t>(&choice)) {
        if (*number <= headings.size()) return *number - 1;
        throw InputError(fmt::format(R"("columns" asks for number {}, but {})", *number, describe_columns(headings)));
    }
    const auto& name = std::get<std::string>(choice);
    const std::size_t position = only_one(columns_named(headings, name), name);
    if (position != npos) return position;
    throw InputError(fmt::format(R"("columns" asks for '{}', but {})", excerpt(name), describe_columns(headings)));
}

std::vector<std::size_t> chosen_positions(std::span<const Heading> headings, const TableRequest& request,
                                          const std::vector<std::string>& wanted) {
    std::vector<std::size_t> positions;
    positions.reserve(request.chosen.size());
    for (const ColumnChoice& choice : request.chosen) positions.push_back(resolve_choice(choice, headings));
    if (request.is_signal() && wanted.size() == 2 && positions.size() == 1) {
        const std::size_t time = only_one(columns_named(headings, "t"), "t");
        if (time == npos) {
            throw InputError(fmt::format(R"({}, and none is headed t; put the times first in "columns", or give the )"
                                         R"("sample_rate")",
                                         describe_columns(headings)));
        }
        positions.insert(positions.begin(), time);
    }
    if (positions.size() != wanted.size()) {
        throw InputError(fmt::format(R"("columns" has {} entries; give one for {}{})", request.chosen.size(),
                                     wanted.size() > 1 ? "each of " : "", listed(wanted, "and")));
    }
    for (const std::size_t position : positions) {
        if (std::ranges::count(positions, position) == 1) continue;
        throw InputError(fmt::format(R"(column {} is taken twice; mend "columns")", position + 1));
    }
    return positions;
}

[[noreturn]] void refuse_ambiguous(std::span<const Heading> headings, const TableRequest& request,
                                   const std::vector<std::string>& wanted) {
    if (headings.size() < wanted.size()) {
        throw InputError(fmt::format("{}, but {} are needed{}", describe_columns(headings), listed(wanted, "and"),
                                     request.is_signal() ? R"(; for values alone, give their "sample_rate")" : ""));
    }
    const auto words = std::ranges::count_if(
        headings, [](const Heading& heading) { return !heading.name.empty() && !to_number(heading.text); });
    const char* const example = wanted.size() == 1 ? "[2]" : wanted.size() == 2 ? "[1, 2]" : "[1, 2, 3]";
    throw AmbiguousColumns(fmt::format(R"({}; choose {} by name or by number, as in {{"file": ..., "columns": {}}})",
                                       describe_columns(headings), listed(wanted, "and"), example),
                           2 * words > std::ssize(headings));
}

}  // namespace

std::vector<std::string> TableRequest::wanted(bool has_clock) const {
    return is_signal() && has_clock ? std::vector{names.back()} : names;
}

Column SampleClock::times(std::size_t count) const {
    Column column{.values = std::vector<double>(count)};
    for (std::size_t n = 0; n < count; ++n) column.values[n] = start + static_cast<double>(n) / rate;
    return column;
}

std::size_t count_named(std::span<const Heading> headings, const TableRequest& request, bool has_clock) {
    std::size_t named = 0;
    for (const ColumnChoice& choice : request.chosen) {
        const auto* name = std::get_if<std::string>(&choice);
        if (name != nullptr && !columns_named(headings, *name).empty()) ++named;
    }
    if (named > 0) return named;
    return std::ranges::count_if(request.wanted(has_clock), [&](const std::string& name) {
        return !columns_for(headings, name, request).empty();
    });
}

std::vector<std::size_t> choose_columns(std::span<const Heading> headings, const TableRequest& request,
                                        bool has_clock) {
    const std::vector<std::string> wanted = request.wanted(has_clock);
    if (request.sample_rate && !columns_named(headings, "t").empty() && request.chosen.empty()) {
        throw InputError(R"(there is a column of times; remove "sample_rate", or choose the values in "columns")");
    }
    if (!request.chosen.empty()) return chosen_positions(headings, request, wanted);

    std::vector<std::size_t> positions;
    positions.reserve(wanted.size());
    for (const std::string& name : wanted) positions.push_back(only_one(columns_for(headings, name, request), name));
    if (std::ranges::count(positions, npos) == 0) return positions;
    if (headings.size() != wanted.size()) refuse_ambiguous(headings, request, wanted);
    for (std::size_t at = 0; at < headings.size(); ++at) {
        if (std::ranges::count(positions, at) == 0) *std::ranges::find(positions, npos) = at;
    }
    return positions;
}

std::string list_columns(std::span<const Heading> headings) {
    constexpr std::size_t most_listed = 12;
    std::vector<std::string> entries;
    for (std::size_t at = 0; at < headings.size(); ++at) {
        if (!headings[at].text.empty()) entries.push_back(fmt::format("{} '{}'", at + 1, excerpt(headings[at].text)));
    }
    if (entries.size() > most_listed) {
        entries.resize(most_listed);
        entries.emplace_back("more");
    }
    return entries.empty() ? "" : listed(entries, "and");
}

}  // namespace gemsem
