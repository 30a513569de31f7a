#pragma once

#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <string_view>

#include <mbusim/sweep/folder.hpp>
#include <mbusim/text/atomic_file.hpp>

namespace mbusim::sweep {

/// Nothing if the file cannot be read.
std::optional<std::string> text_in(const std::filesystem::path& path);

/// Makes processes, on any hosts, take turns. The file exists only while one of them holds it.
class LockFile {
public:
    explicit LockFile(std::filesystem::path path);
    LockFile(const LockFile&) = delete;
    LockFile& operator=(const LockFile&) = delete;
    ~LockFile();

private:
    std::filesystem::path path_;
    int descriptor_ = -1;
};

/// The next contents of a file, compared with the present ones as they are written.
class Replacement {
public:
    explicit Replacement(const std::filesystem::path& path);

    void write(std::string_view text);
    /// After the last write: whether there is a file, and it holds something else.
    bool loses_something();
    void commit() { next_.commit(); }

private:
    AtomicFile next_;
    std::ifstream present_;
    bool differs_ = false;
};

/// One turn at writing a folder's results. Whatever they would replace is moved to previous/ first,
/// unless it is the very same, so no order of commands loses anything.
class ResultsFiles {
public:
    /// Waits for its turn, and takes the folder back if another sweep has it. `folder` must outlive
    /// it.
    ResultsFiles(const Folder& folder, const Manifest& manifest);

    /// Gives a notice for the user if anything was set aside.
    std::optional<std::string> commit();

private:
    const Folder& folder_;
    LockFile lock_;
    std::optional<std::string> notice_;

public:
    Replacement csv;
    Replacement report;
};

}  // namespace mbusim::sweep
