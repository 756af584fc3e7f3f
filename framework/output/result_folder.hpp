// Results appear whole or not at all.
//
// They are written to a hidden folder inside the target. Renaming that folder commits them; then the files move to
// their places, summary.json last. A run that is killed before the renaming has changed nothing. If it is killed in
// the moment after, the folder has no summary.json, and the next one to open it finishes the moves.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "gemsem/results.hpp"
#include "output/folder_lock.hpp"
#include "output/manifest.hpp"

namespace gemsem {

class ResultFolder {
public:
    /// Makes and locks the folder. Throws InputError if one of `names` is there and gemsem did not write it.
    ResultFolder(const std::filesystem::path& folder, std::span<const std::string> names);
    ResultFolder(const ResultFolder&) = delete;
    ResultFolder& operator=(const ResultFolder&) = delete;
    /// Drops whatever was not committed, and the folder too if it is new and empty.
    ~ResultFolder();

    const std::filesystem::path& path() const { return folder_; }
    /// Where to write.
    std::filesystem::path staging() const { return staging_in(folder_); }
    static std::filesystem::path staging_in(const std::filesystem::path& folder) { return folder / ".gemsem-staging"; }

    /// If this file is an earlier result in the folder, it is the user's from the next commit on.
    void release(const std::filesystem::path& file);

    /// Puts what was staged in the place of the earlier files, except those that `retain` names.
    /// Returns a warning for each file of the user's that had to be renamed to make room.
    std::vector<Warning> commit(const std::function<bool(const std::string&)>& retain = {});

    /// Removes the results in a folder, and the folder if nothing else is in it.
    static void discard(const std::filesystem::path& folder);

private:
    void refuse_foreign(std::span<const std::string> names) const;
    std::optional<Warning> move_aside(const std::string& name) const;
    void finish_commit() const;
    void clean_up() noexcept;

    std::filesystem::path folder_;
    bool remove_if_empty_;
    std::optional<FolderLock> lock_;
    Manifest earlier_;
    Manifest released_;
};

}  // namespace gemsem
