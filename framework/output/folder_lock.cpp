#include "output/folder_lock.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "output/file.hpp"

namespace gemsem {
namespace {

bool is_open_on(int handle, const std::filesystem::path& file) {
    struct stat opened {};
    struct stat named {};
    return fstat(handle, &opened) == 0 && stat(file.c_str(), &named) == 0 && opened.st_ino == named.st_ino;
}

}  // namespace

FolderLock::FolderLock(const std::filesystem::path& folder) : file_(folder / ".gemsem-lock") {
    while (true) {
        handle_ = open(file_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
        if (handle_ < 0) throw_file_error("write in", folder);
        // Any other failure means a file system without locks, which is no reason to refuse the run.
        if (flock(handle_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
            close(handle_);
            throw std::runtime_error("another run is writing to " + folder.string() +
                                     ". Wait for it, or choose another folder with --out.");
        }
        // The last holder may have removed the file between the two calls above.
        if (is_open_on(handle_, file_)) return;
        close(handle_);
    }
}

FolderLock::~FolderLock() {
    unlink(file_.c_str());
    close(handle_);
}

}  // namespace gemsem
