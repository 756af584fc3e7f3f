// Runs the real program, as a user would, in a scratch folder.
//
//     const Workspace work;
//     const Outcome outcome = work.run_case(R"({"scatterers": [], ...})");
//     INFO(outcome.err);
//     REQUIRE(outcome.status == 0);
//     const Table probes = work.table("out/probes.csv");
//     const double error = work.summary().number("gem.initial_error");
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace gemsem::test {

using Words = std::vector<std::string>;

inline const std::string program = GEMSEM_BUILD_DIR "/bin/gemsem";

struct Outcome {
    int status = 0;  ///< 128 + the signal, if one ended it
    std::string out;
    std::string err;
};

/// A CSV file. Asking for a column that it lacks throws.
struct Table {
    Words header;
    std::vector<Words> rows;

    Words texts(const std::string& column) const;
    /// An empty cell gives NaN.
    std::vector<double> numbers(const std::string& column) const;
    /// The rows that have this text in the column.
    Table where(const std::string& column, const std::string& text) const;
};

/// A JSON file, by paths such as "gem.initial_error" and "warnings.0.code". Asking for a path that it lacks throws.
class Document {
public:
    explicit Document(const std::string& json);

    bool has(const std::string& path) const { return values_.contains(path); }
    /// A string's content, or the JSON text of any other value.
    const std::string& text(const std::string& path) const;
    double number(const std::string& path) const { return std::stod(text(path)); }
    bool flag(const std::string& path) const { return text(path) == "true"; }
    bool has_warning(const std::string& code) const;

private:
    std::map<std::string, std::string> values_;
};

/// A command in the background. It is killed if it outlives this object.
class Process {
public:
    Process(const Words& command, const std::filesystem::path& folder);
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;
    ~Process();

    void signal(int number) const;
    /// Returns true as soon as the file exists, or false if the command ends first.
    bool wait_for_file(const std::filesystem::path& file) const;
    Outcome wait();

private:
    int id_ = 0;
    int out_ = -1;
    int err_ = -1;
};

/// A new folder, removed with this object. It is the working directory of commands, and the base of relative paths.
class Workspace {
public:
    Workspace();
    Workspace(const Workspace&) = delete;
    Workspace& operator=(const Workspace&) = delete;
    ~Workspace();

    std::filesystem::path path(const std::string& name = ".") const { return (folder_ / name).lexically_normal(); }
    bool has(const std::string& name) const { return std::filesystem::exists(path(name)); }
    /// Writes the bytes as they are, making the folders on the way.
    void write(const std::string& name, const std::string& bytes) const;
    std::string read(const std::string& name) const;
    Table table(const std::string& name) const;
    Document document(const std::string& name) const { return Document(read(name)); }
    Document summary(const std::string& folder = "out") const { return document(folder + "/summary.json"); }

    /// Any command, found on the PATH. Start it with "env", "NAME=VALUE" to set a variable.
    Outcome execute(const Words& command) const { return Process(command, folder_).wait(); }
    Outcome gemsem(Words arguments) const;
    /// Saves the text as case.json and runs `gemsem run case.json --out out OPTIONS`.
    Outcome run_case(const std::string& text, const Words& options = {"--no-report"}) const;
    /// Saves the text as case.json and runs `gemsem check case.json`.
    Outcome check_case(const std::string& text) const;

private:
    std::filesystem::path folder_;
};

inline bool contains(const std::string& text, const std::string& part) {
    return text.find(part) != std::string::npos;
}

}  // namespace gemsem::test
