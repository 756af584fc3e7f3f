#include "output/result_folder.hpp"

#include <fmt/format.h>

#include "gemsem/errors.hpp"
#include "output/file.hpp"
#include "output/names.hpp"

namespace gemsem {
namespace {

namespace fs = std::filesystem;

constexpr const char* committed_name = ".gemsem-committed";

/// A link counts, even if it leads nowhere.
bool is_taken(const fs::path& place) {
    return fs::exists(fs::symlink_status(place));
}

bool make_folder(const fs::path& folder) {
    std::error_code error;
    const bool made = fs::create_directories(folder, error);
    if (!error) return made;
    throw InputError(fmt::format("cannot make the folder '{}': {}. Choose another with --out.", folder.string(),
                                 fs::is_regular_file(folder) ? "it is a file" : error.message()));
}

void move_into(const fs::path& from, const fs::path& to, const std::string& name) {
    if (!is_taken(from / name)) return;
    fs::create_directories((to / name).parent_path());
    fs::rename(from / name, to / name);
}

}  // namespace

ResultFolder::ResultFolder(const fs::path& folder, std::span<const std::string> names)
    : folder_(folder), remove_if_empty_(make_folder(folder)), lock_(std::in_place, folder) {
    try {
        finish_commit();
        earlier_ = read_manifest(folder_);
        refuse_foreign(names);
        fs::remove_all(staging());
        fs::create_directory(staging());
    } catch (...) {
        clean_up();
        throw;
    }
}

ResultFolder::~ResultFolder() {
    clean_up();
}

void ResultFolder::clean_up() noexcept {
    std::error_code ignored;
    fs::remove_all(staging(), ignored);
    lock_.reset();
    if (remove_if_empty_) fs::remove(folder_, ignored);
}

void ResultFolder::refuse_foreign(std::span<const std::string> names) const {
    for (const std::string& name : names) {
        if (earlier_.contains(name) || !is_taken(folder_ / name)) continue;
        throw InputError(fmt::format(
            "the results would replace {}, which gemsem did not write there. Move it, or use another folder.",
            (folder_ / name).string()));
    }
}

void ResultFolder::release(const fs::path& file) {
    for (const auto& entry : earlier_) {
        std::error_code missing;
        if (fs::equivalent(folder_ / entry.first, file, missing)) released_.insert(entry);
    }
}

std::optional<Warning> ResultFolder::move_aside(const std::string& name) const {
    fs::path obstacle = folder_ / name;
    const fs::path parent = obstacle.parent_path();
    if (fs::path(name).has_parent_path() && is_taken(parent) && !fs::is_directory(fs::symlink_status(parent))) {
        obstacle = parent;
    } else if (!is_taken(obstacle) || (earlier_.contains(name) && !fs::is_directory(obstacle))) {
        return std::nullopt;
    }
    for (int number = 1;; ++number) {
        fs::path kept = obstacle;
        kept.replace_extension(fmt::format(".kept-{}{}", number, obstacle.extension().string()));
        if (is_taken(kept)) continue;
        fs::rename(obstacle, kept);
        return Warning{"file-kept", fmt::format("{} was in the way and is not gemsem's, so it is now {}",
                                                obstacle.string(), kept.string())};
    }
}

std::vector<Warning> ResultFolder::commit(const std::function<bool(const std::string&)>& retain) {
    Manifest next = list_files(staging());
    std::vector<Warning> warnings;
    for (const auto& [name, size] : next) {
        // After a power cut, the earlier results must not turn out to have given way to empty files.
        if (!earlier_.empty()) flush_to_disk(staging() / name);
        if (auto warning = move_aside(name)) warnings.push_back(std::move(*warning));
    }
    for (const auto& entry : earlier_) {
        if (retain && retain(entry.first)) next.insert(entry);
    }
    write_manifest(next, staging());
    if (!released_.empty()) {
        std::erase_if(earlier_, [&](const auto& entry) { return released_.contains(entry.first); });
        write_manifest(earlier_, folder_);
    }
    fs::rename(staging(), folder_ / committed_name);
    finish_commit();
    return warnings;
}

// Each step may be done twice without harm.
void ResultFolder::finish_commit() const {
    const fs::path committed = folder_ / committed_name;
    if (fs::exists(committed / manifest_name)) {
        const Manifest next = read_manifest(committed);
        if (is_taken(committed / files::summary)) fs::remove(folder_ / files::summary);
        for (const auto& [name, size] : read_manifest(folder_)) {
            if (!next.contains(name)) remove_listed(folder_, name);
        }
        for (const auto& [name, size] : next) {
            if (name != files::summary) move_into(committed, folder_, name);
        }
        move_into(committed, folder_, files::summary);
        move_into(committed, folder_, manifest_name);
    }
    fs::remove_all(committed);
}

void ResultFolder::discard(const fs::path& folder) {
    ResultFolder emptied(folder, {});
    emptied.remove_if_empty_ = true;
    if (emptied.earlier_.contains(files::summary)) remove_listed(folder, files::summary);
    emptied.commit();
    fs::remove(folder / manifest_name);
}

}  // namespace gemsem
