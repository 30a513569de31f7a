#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include <mbusim/sweep/manifest.hpp>

namespace mbusim::sweep {

/// Where a sweep keeps its results. Any number of processes, on any hosts, may use one at once:
/// each file appears whole, and two that write the same piece write the same bytes.
class Folder {
public:
    /// Throws InputError for an empty path.
    explicit Folder(std::filesystem::path path);

    const std::filesystem::path& path() const { return path_; }
    std::filesystem::path results_csv() const { return path_ / "results.csv"; }
    std::filesystem::path report_html() const { return path_ / "report.html"; }

    /// Makes it this sweep's folder, and sets the results of any other aside. Gives a notice for
    /// the user if it did. Throws InputError if files that no sweep wrote would be lost.
    std::optional<std::string> adopt(const Manifest& manifest) const;

    /// Throws InputError if there is none.
    Manifest manifest() const;

    /// The JSON of a piece; nothing if it is absent or damaged.
    std::optional<std::string> result(const Piece& piece) const;
    /// Why the last attempt at a piece failed, if it did.
    std::optional<std::string> failure(const Piece& piece) const;

    void store_result(const Piece& piece, const std::string& json) const;
    void store_failure(const Piece& piece, const std::string& reason) const;
    void forget_failure(const Piece& piece) const;

    /// Makes a network file system show what other hosts have stored.
    void refresh() const;

private:
    std::filesystem::path file_of(const Piece& piece, const char* extension) const;
    void refuse_foreign_files() const;

    std::filesystem::path path_;
};

}  // namespace mbusim::sweep
