// A data file as a key names it: which of its columns are meant, and in what units.
#pragma once

#include "case/reader/value.hpp"
#include "case/tables/data_file.hpp"

namespace gemsem {

class NamedFile {
public:
    /// From a sound object of a data file's keys, or from the file's name alone. Throws InputError if there is no such
    /// file.
    NamedFile(const Value& value, std::vector<std::string> columns, Reading& reading);

    /// Runs a step that reads the file, and puts the file's name and line before any mistake.
    template <class Step>
    auto read(Step step) const {
        try {
            return step();
        } catch (const InputError& error) {
            refuse(error);
        }
    }

    /// The table, with its doubts as warnings.
    DataTable table(const DataFile& file) const;
    /// Each doubt continues a sentence that starts with the file's name.
    void warn_of(std::span<const std::string> doubts) const;

    /// Brings coordinates into the case's units, or warns that it does not. Without a measure, any unit may fit.
    void convert(const Heading& heading, std::optional<Measure> measure, std::span<double> values) const;
    /// The same for the values that the key is about, to which `scale` applies.
    void convert_and_scale(const Heading& heading, std::optional<Measure> measure, std::span<double> values) const;

    std::filesystem::path path;
    TableRequest request;

private:
    [[noreturn]] void refuse(const InputError& error) const;
    double unit_factor(const Heading& heading, std::optional<Measure> measure) const;
    void warn(const Heading& heading, std::string_view doubt) const;

    Reading& reading_;
    std::string shown_;
    std::optional<double> scale_;
};

}  // namespace gemsem
