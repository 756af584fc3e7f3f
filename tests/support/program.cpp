#include "support/program.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <csignal>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>

namespace gemsem::test {
namespace {

namespace fs = std::filesystem;

std::string scratch_pattern() {
    return fs::temp_directory_path() / "gemsem-test-XXXXXX";
}

int nameless_file() {
    std::string name = scratch_pattern();
    const int file = mkstemp(name.data());
    if (file < 0) throw std::runtime_error("cannot make " + name);
    unlink(name.c_str());
    return file;
}

std::string content(int file) {
    std::string text(lseek(file, 0, SEEK_END), '\0');
    if (pread(file, text.data(), text.size(), 0) != std::ssize(text)) throw std::runtime_error("lost some output");
    return text;
}

Words cells(const std::string& line) {
    Words row(1);
    bool quoted = false;
    for (std::size_t i = 0; i < line.size(); ++i) {
        if (line[i] == '"') {
            if (!quoted && i > 0 && line[i - 1] == '"') row.back() += '"';
            quoted = !quoted;
        } else if (line[i] == ',' && !quoted) {
            row.emplace_back();
        } else {
            row.back() += line[i];
        }
    }
    return row;
}

void flatten(const nlohmann::json& value, const std::string& path, std::map<std::string, std::string>& values) {
    values[path] = value.is_string() ? value.get<std::string>() : value.dump();
    if (!value.is_structured()) return;
    for (const auto& item : value.items()) flatten(item.value(), (path.empty() ? "" : path + ".") + item.key(), values);
}

}  // namespace

Words Table::texts(const std::string& column) const {
    const auto place = std::ranges::find(header, column);
    if (place == header.end()) throw std::out_of_range("no column " + column);
    Words found;
    for (const Words& row : rows) found.push_back(row.at(place - header.begin()));
    return found;
}

std::vector<double> Table::numbers(const std::string& column) const {
    std::vector<double> found;
    for (const std::string& cell : texts(column)) found.push_back(cell.empty() ? NAN : std::stod(cell));
    return found;
}

Table Table::where(const std::string& column, const std::string& text) const {
    Table chosen{header, {}};
    const Words keys = texts(column);
    for (std::size_t i = 0; i < rows.size(); ++i) {
        if (keys[i] == text) chosen.rows.push_back(rows[i]);
    }
    return chosen;
}

Document::Document(const std::string& json) {
    flatten(nlohmann::json::parse(json), "", values_);
}

const std::string& Document::text(const std::string& path) const {
    if (!has(path)) throw std::out_of_range("no value at " + path);
    return values_.at(path);
}

bool Document::has_warning(const std::string& code) const {
    return contains(text("warnings"), R"("code":")" + code + '"');
}

Process::Process(const Words& command, const fs::path& folder) : out_(nameless_file()), err_(nameless_file()) {
    std::vector<char*> arguments;
    for (const std::string& word : command) arguments.push_back(const_cast<char*>(word.c_str()));
    arguments.push_back(nullptr);
    id_ = fork();
    if (id_ < 0) throw std::runtime_error("cannot start " + command.front());
    if (id_ > 0) return;
    // A shell's background job inherits an ignored SIGINT.
    std::signal(SIGINT, SIG_DFL);
    if (chdir(folder.c_str()) == 0 && dup2(out_, STDOUT_FILENO) >= 0 && dup2(err_, STDERR_FILENO) >= 0) {
        execvp(arguments.front(), arguments.data());
    }
    _exit(127);
}

Process::~Process() {
    if (id_ > 0) {
        signal(SIGKILL);
        waitpid(id_, nullptr, 0);
    }
    close(out_);
    close(err_);
}

void Process::signal(int number) const {
    if (id_ > 0) kill(id_, number);
}

bool Process::wait_for_file(const fs::path& file) const {
    while (!fs::exists(file)) {
        siginfo_t ended{};
        if (waitid(P_PID, id_, &ended, WEXITED | WNOHANG | WNOWAIT) != 0 || ended.si_pid != 0) return false;
        usleep(500);
    }
    return true;
}

Outcome Process::wait() {
    int state = 0;
    waitpid(id_, &state, 0);
    id_ = 0;
    return {WIFEXITED(state) ? WEXITSTATUS(state) : 128 + WTERMSIG(state), content(out_), content(err_)};
}

Workspace::Workspace() {
    std::string name = scratch_pattern();
    if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
    folder_ = name;
}

Workspace::~Workspace() {
    std::error_code ignored;
    fs::remove_all(folder_, ignored);
}

void Workspace::write(const std::string& name, const std::string& bytes) const {
    fs::create_directories(path(name).parent_path());
    std::ofstream(path(name), std::ios::binary) << bytes;
}

std::string Workspace::read(const std::string& name) const {
    const std::ifstream file(path(name), std::ios::binary);
    if (!file) throw std::runtime_error("no file " + name);
    std::ostringstream bytes;
    bytes << file.rdbuf();
    return bytes.str();
}

Table Workspace::table(const std::string& name) const {
    std::istringstream lines(read(name));
    std::string line;
    std::getline(lines, line);
    Table result{cells(line), {}};
    while (std::getline(lines, line)) result.rows.push_back(cells(line));
    return result;
}

Outcome Workspace::gemsem(Words arguments) const {
    arguments.insert(arguments.begin(), program);
    return execute(arguments);
}

Outcome Workspace::run_case(const std::string& text, const Words& options) const {
    write("case.json", text);
    Words arguments{"run", "case.json", "--out", "out"};
    arguments.insert(arguments.end(), options.begin(), options.end());
    return gemsem(arguments);
}

Outcome Workspace::check_case(const std::string& text) const {
    write("case.json", text);
    return gemsem({"check", "case.json"});
}

}  // namespace gemsem::test
