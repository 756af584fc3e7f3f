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

Table read_table(const fs::path& file, const std::vector<std::string>& columns) {
    const std::string text = decode(read_bytes(file, limits::data_bytes)).text;
    return parse_csv(text, columns);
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
        return points_from_table(read_table(file, {"x", "y"}), key);
    });
}

SpaceFunction read_field_file(const Value& object, Reading& reading) {
    GridSamples samples = with_file(*object.json->find("file"), reading, [&](const fs::path& file) {
        if (is_netcdf(file)) return grid_from_netcdf(file, object.get_or_empty<std::string>("variable"));
        if (object.has("variable")) throw InputError(R"(this is no netCDF file; remove "variable")");
        return grid_from_table(read_table(file, {"x", "y", "value"}));
    });
    return Interpolant<GridSamples>{std::make_shared<const GridSamples>(std::move(samples))};
}

TimeFunction read_signal_file(const Value& object, Reading& reading) {
    SignalSamples samples = with_file(*object.json->find("file"), reading, [](const fs::path& file) {
        return signal_from_table(read_table(file, {"t", "value"}));
    });
    return Interpolant<SignalSamples>{std::make_shared<const SignalSamples>(std::move(samples))};
}

}  // namespace gemsem
