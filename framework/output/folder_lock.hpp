// Keeps two runs out of one folder. The system drops the lock when the process ends, however it ends.
#pragma once

#include <filesystem>

namespace gemsem {

class FolderLock {
public:
    /// Throws at once if another process holds the lock.
    explicit FolderLock(const std::filesystem::path& folder);
    FolderLock(const FolderLock&) = delete;
    FolderLock& operator=(const FolderLock&) = delete;
    ~FolderLock();

private:
    std::filesystem::path file_;
    int handle_ = -1;
};

}  // namespace gemsem
