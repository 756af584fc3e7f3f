#include "output/file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cstdio>
#include <fstream>
#include <system_error>
#include <utility>

namespace gemsem {

namespace fs = std::filesystem;

void throw_file_error(std::string_view action, const fs::path& file) {
    const int cause = errno;
    throw std::system_error(cause, std::generic_category(), "cannot " + std::string(action) + " " + file.string());
}

OutputFile::OutputFile(fs::path file) : file_(std::move(file)), stream_(std::fopen(file_.c_str(), "wbe")) {
    if (stream_ == nullptr) throw_file_error("create", file_);
}

OutputFile::~OutputFile() {
    if (stream_ != nullptr) std::fclose(stream_);
}

void OutputFile::write(std::string_view bytes) {
    if (std::fwrite(bytes.data(), 1, bytes.size(), stream_) != bytes.size()) throw_file_error("write", file_);
}

void OutputFile::close() {
    if (std::fclose(std::exchange(stream_, nullptr)) != 0) throw_file_error("write", file_);
}

void write_file(const fs::path& file, std::string_view bytes) {
    OutputFile output(file);
    output.write(bytes);
    output.close();
}

std::string read_file(const fs::path& file) {
    std::ifstream input(file, std::ios::binary);
    if (!input) throw_file_error("read", file);
    std::string bytes(fs::file_size(file), '\0');
    if (!input.read(bytes.data(), std::ssize(bytes))) throw_file_error("read", file);
    return bytes;
}

void flush_to_disk(const fs::path& file) {
    const int handle = open(file.c_str(), O_RDONLY | O_CLOEXEC);
    if (handle < 0) throw_file_error("open", file);
    // EINVAL: this file system has nothing to flush.
    const bool flushed = fsync(handle) == 0 || errno == EINVAL;
    ::close(handle);
    if (!flushed) throw_file_error("write", file);
}

}  // namespace gemsem
