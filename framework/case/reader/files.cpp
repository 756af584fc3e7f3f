#include "case/reader/files.hpp"

#include <fmt/core.h>

#include "case/limits.hpp"
#include "case/reader/numbers.hpp"
#include "case/samples/samples.hpp"
#include "case/text/encoding.hpp"
#include "case/text/words.hpp"

namespace gemsem {
namespace {

namespace fs = std::filesystem;

template <class Read>
auto with_file(Json& name, Reading& reading, Read read) {
    const std::string shown = excerpt(name.text);
    const fs::path file = reading.take_file(name);
    try {
        return read(file);
    } catch (const SyntaxError& error) {
        throw InputError(fmt::format("{}:{}: {}", shown, error.line(), error.what()));
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}", shown, error.what()));
    }
}

/// What a heading says that the numbers are, if they will be taken for something else.
std::string_view doubt_about(const std::string& heading) {
    const std::string text = lower_case(heading);
    if (text.starts_with("pressure") || text.ends_with("(pa)") || text.ends_with("[pa]")) {
        return "but the values are taken as a velocity potential; the pressure is -density times its rate of change";
    }
    const std::size_t open = text.find_first_of("([/");
    const std::string_view unit =
        open == npos ? "" : trimmed(std::string_view(text).substr(open + 1, text.find_first_of(")]") - open - 1));
    for (const std::string_view scaled : {"mm", "cm", "km", "um", "µm", "ms", "us", "µs", "ns", "min", "in", "ft"}) {
        if (unit == scaled) return "but no unit is converted; make sure that the case uses the same one throughout";
    }
    return "";
}

Table read_table(const fs::path& file, const std::vector<std::string>& columns, Reading& reading) {
    Table table = parse_csv(decode(read_bytes(file, limits::data_bytes)).text, columns);
    for (const std::string& heading : table.headings) {
        const std::string_view doubt = doubt_about(heading);
        if (doubt.empty()) continue;
        reading.warn(
            {}, fmt::format("{} has the heading '{}', {}", excerpt(file.filename().string()), excerpt(heading), doubt));
    }
    return table;
}

std::vector<Point> points_from_table(const Table& table, const Key& key) {
    if (table.lines.size() > limits::list_length) {
        throw InputError(fmt::format("it is over the limit of {} points", limits::list_length));
    }
    std::vector<Point> points(table.lines.size());
    for (std::size_t row = 0; row < points.size(); ++row) {
        const auto [x, y] = points[row] = {table.columns[0][row], table.columns[1][row]};
        if (!is_within(x, key.range) || !is_within(y, key.range)) {
            throw SyntaxError(table.lines[row],
                              fmt::format("({}, {}) is not allowed; give {}", x, y, expectation(key)));
        }
    }
    return points;
}

}  // namespace

std::vector<Point> read_points_file(Json& name, const Key& key, Reading& reading) {
    return with_file(name, reading, [&](const fs::path& file) {
        return points_from_table(read_table(file, {"x", "y"}, reading), key);
    });
}

SpaceFunction read_field_file(const Value& object, Reading& reading) {
    GridSamples samples = with_file(*object.json->find("file"), reading, [&](const fs::path& file) {
        if (is_netcdf(file)) return grid_from_netcdf(file, object.get_or_empty<std::string>("variable"));
        if (object.has("variable")) throw InputError(R"(this is no netCDF file; remove "variable")");
        return grid_from_table(read_table(file, {"x", "y", "value"}, reading));
    });
    return Interpolant<GridSamples>{std::make_shared<const GridSamples>(std::move(samples))};
}

TimeFunction read_signal_file(const Value& object, Reading& reading) {
    SignalSamples samples = with_file(*object.json->find("file"), reading, [&](const fs::path& file) {
        return signal_from_table(read_table(file, {"t", "value"}, reading));
    });
    return Interpolant<SignalSamples>{std::make_shared<const SignalSamples>(std::move(samples))};
}

}  // namespace gemsem
