// How processes and sweeps share a folder, so that no order of commands loses anything.
#pragma once

#include <mbusim/sweep/folder.hpp>

namespace mbusim::sweep {

/// Nothing if the file cannot be read, or is no text.
std::optional<std::string> text_in(const std::filesystem::path& path);

/// Makes processes, on any hosts, take turns. Its file exists only while one of them holds it.
class FolderLock {
public:
    explicit FolderLock(const std::filesystem::path& folder);
    FolderLock(const FolderLock&) = delete;
    FolderLock& operator=(const FolderLock&) = delete;
    ~FolderLock();

private:
    std::filesystem::path path_;
    int descriptor_ = -1;
};

/// Folder::adopt(), for a caller that holds the lock.
std::optional<std::string> take_over(const Folder& folder, const Manifest& manifest);

/// Moves results.csv and report.html to previous/, and gives the end of a notice that says so.
/// Call it with the lock held.
std::string set_results_aside(const Folder& folder);

}  // namespace mbusim::sweep
