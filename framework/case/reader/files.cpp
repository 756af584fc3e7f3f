#include "case/reader/files.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "case/limits.hpp"
#include "case/reader/named_file.hpp"
#include "case/reader/numbers.hpp"
#include "case/samples/samples.hpp"
#include "case/tables/netcdf.hpp"

namespace gemsem {
namespace {

Measure field_measure(const Value& value) {
    return value.name == "pressure" ? Measure::pressure : Measure::potential;
}

std::optional<Measure> list_measure(const Key& key) {
    if (key.form == KeyForm::angles) return Measure::angle;
    if (key.name == "radius") return Measure::length;
    if (key.name == "times") return Measure::time;
    if (key.name == "frequency") return Measure::frequency;
    return std::nullopt;
}

/// A table whose columns are all of one measure, and all within the key's range.
DataTable read_list_table(const NamedFile& file, const Key& key, std::optional<Measure> measure) {
    DataTable table = file.table({file.path, file.request});
    if (table.lines.size() > limits::list_length) {
        throw InputError(fmt::format("it is over the limit of {} entries", limits::list_length));
    }
    if (key.form == KeyForm::points) join_aerofoil_surfaces(table);
    for (auto& [heading, values] : table.columns) {
        file.convert_and_scale(heading, measure, values);
        for (std::size_t row = 0; row < values.size(); ++row) {
            if (is_within(values[row], key.range) && std::abs(values[row]) <= limits::number) continue;
            throw SyntaxError(table.lines[row],
                              fmt::format("{} is not allowed; give {}", values[row], expectation(key)));
        }
    }
    return table;
}

/// Whether a matrix can be nothing else. One with headings, or with a few long columns, is more likely a table.
bool is_plainly_a_matrix(const Array& matrix) {
    constexpr std::size_t least_side = 8;
    constexpr std::size_t most_aspect = 4;  // of a smaller one
    const auto [narrow, wide] = std::minmax(matrix.rows, matrix.columns);
    return matrix.headings.empty() && (!matrix.x.empty() || narrow >= least_side || wide <= most_aspect * narrow);
}

/// Gives a matrix the coordinates that the keys `x` and `y` state, or else those of the domain.
void place_matrix(Array& matrix, const Value& object, const Reading& reading) {
    const bool stated = object.has("x") || object.has("y");
    // pandas numbers the rows and the columns.
    const auto counts = [](const std::vector<double>& axis) {
        return axis == evenly_spaced({0, static_cast<double>(axis.size()) - 1}, std::ssize(axis) - 1);
    };
    if (!matrix.x.empty() && !(counts(matrix.x) && counts(matrix.y))) {
        if (stated) throw InputError(R"(the matrix has its own coordinates; remove "x" and "y")");
        return;
    }
    if (!matrix.x.empty() && !stated) {
        throw InputError(R"(the first row and column count from 0, so they may be no coordinates; give "x" and "y")");
    }
    if (!stated && may_hold_coordinates(matrix)) {
        throw InputError(
            R"(the first row or column of the matrix looks like coordinates. If both are, empty the corner )"
            R"(between them; if neither is, give "x" and "y"; and if only one is, remove it)");
    }
    if (!reading.domain && !(object.has("x") && object.has("y"))) {
        throw InputError(R"(a matrix needs its extent; give a "domain", or "x" and "y" beside "file")");
    }
    const auto axis = [&](const char* name, Interval side, std::size_t count) {
        const Point ends = object.get<Point>(name).value_or(Point{side.low, side.high});
        return evenly_spaced({ends.x, ends.y}, static_cast<Index>(count) - 1);
    };
    const Rectangle domain = reading.domain.value_or(Rectangle{});
    matrix.x = axis("x", domain.x, matrix.columns);
    matrix.y = axis("y", domain.y, matrix.rows);
}

GridSamples read_netcdf_grid(const NamedFile& file, const Value& object) {
    if (object.has("columns") || object.has("x") || object.has("y")) {
        throw InputError(R"(a netCDF file has its own coordinates; remove "columns", "x" and "y")");
    }
    auto [matrix, headings] = read_netcdf_field(file.path, file.request.variable);
    file.convert(headings[0], Measure::length, matrix.x);
    file.convert(headings[1], Measure::length, matrix.y);
    file.convert_and_scale(headings[2], field_measure(object), matrix.values);
    return grid_from_matrix(matrix);
}

/// Rows of x, y and value, or else a matrix.
GridSamples read_grid(const NamedFile& file, const Value& object, const Reading& reading) {
    if (data_format(file.path) == DataFormat::netcdf) return read_netcdf_grid(file, object);
    const DataFile data(file.path, file.request);
    const bool placed = object.has("x") || object.has("y");
    if (placed && object.has("columns")) throw InputError(R"("x" and "y" place a matrix, which has no "columns")");
    std::optional<Array> matrix;
    if (placed || data.has_axes()) matrix = data.matrix();
    try {
        if (!matrix) {
            DataTable table = file.table(data);
            std::vector<Column>& columns = table.columns;
            for (const int c : {0, 1}) file.convert(columns[c].heading, Measure::length, columns[c].values);
            file.convert_and_scale(columns[2].heading, field_measure(object), columns[2].values);
            return grid_from_table(table);
        }
    } catch (const AmbiguousColumns& error) {
        if (!error.headed) matrix = data.matrix();
        if (!matrix || !is_plainly_a_matrix(*matrix)) {
            throw InputError(fmt::format(R"({}. If it is a matrix, give its extent in "x" and "y")", error.what()));
        }
    }
    file.warn_of(matrix->doubts);
    if (placed || !data.has_axes()) place_matrix(*matrix, object, reading);
    file.convert_and_scale({}, field_measure(object), matrix->values);
    return grid_from_matrix(*matrix);
}

}  // namespace

void prepare_for_files(const Json& root, Reading& reading) {
    const Json* given = root.find("domain");
    if (given == nullptr) return;
    // Its mistakes are noted when it is read in its turn.
    Reading trial = reading;
    Json json = *given;
    const Value domain = read_value(json, *std::ranges::find(case_key().members, "domain", &Key::name), {}, trial);
    if (domain.sound) reading.domain = {domain.get_or_empty<Interval>("x"), domain.get_or_empty<Interval>("y")};
}

std::vector<Point> read_points_file(const Value& value, const Key& key, Reading& reading) {
    const NamedFile file(value, {"x", "y"}, reading);
    const DataTable table = file.read([&] { return read_list_table(file, key, Measure::length); });
    std::vector<Point> points(table.lines.size());
    for (std::size_t row = 0; row < points.size(); ++row) {
        points[row] = {table.columns[0].values[row], table.columns[1].values[row]};
    }
    return points;
}

std::vector<double> read_numbers_file(const Value& object, const Key& key, Reading& reading) {
    const NamedFile file(object, {std::string(key.name)}, reading);
    return file.read([&] { return read_list_table(file, key, list_measure(key)); }).columns.front().values;
}

bool has_column(Json object, std::string_view name, Reading reading) {
    const Value value = read_value(object, data_file_key(), {}, reading);
    try {
        if (!value.sound) return false;
        const NamedFile file(value, {std::string(name)}, reading);
        return !DataFile(file.path, file.request).table().columns.front().heading.text.empty();
    } catch (const SyntaxError&) {
        return true;  // and the faulty row is reported when the column is read
    } catch (const InputError&) {
        return false;
    }
}

SpaceFunction read_field_file(const Value& object, Reading& reading) {
    const NamedFile file(object, {"x", "y", "value"}, reading);
    GridSamples samples = file.read([&] { return read_grid(file, object, reading); });
    return Interpolant<GridSamples>{std::make_shared<const GridSamples>(std::move(samples))};
}

TimeFunction read_signal_file(const Value& object, Reading& reading) {
    const NamedFile file(object, {"t", "value"}, reading);
    SignalSamples samples = file.read([&] {
        DataTable table = file.table({file.path, file.request});
        file.convert(table.columns[0].heading, Measure::time, table.columns[0].values);
        file.convert_and_scale(table.columns[1].heading, field_measure(object), table.columns[1].values);
        return signal_from_table(table);
    });
    return Interpolant<SignalSamples>{std::make_shared<const SignalSamples>(std::move(samples))};
}

}  // namespace gemsem
