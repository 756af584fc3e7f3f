// Plain files, with every failure reported by name.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace gemsem {

/// Throws std::system_error for the present errno: "cannot ACTION FILE: cause".
[[noreturn]] void throw_file_error(std::string_view action, const std::filesystem::path& file);

class OutputFile {
public:
    explicit OutputFile(std::filesystem::path file);
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile();

    void write(std::string_view bytes);
    /// Only this tells that all was written.
    void close();

private:
    std::filesystem::path file_;
    std::FILE* stream_;
};

void write_file(const std::filesystem::path& file, std::string_view bytes);
std::string read_file(const std::filesystem::path& file);

/// Returns once the file's content is on the disk.
void flush_to_disk(const std::filesystem::path& file);

}  // namespace gemsem
