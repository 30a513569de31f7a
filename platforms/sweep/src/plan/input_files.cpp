#include "input_files.hpp"

#include <sys/stat.h>

#include <filesystem>

#include <mbusim/base/input_error.hpp>
#include <mbusim/sweep/fingerprint.hpp>
#include <mbusim/text/line_reader.hpp>

namespace mbusim::sweep {
namespace {

std::string identity_of(const std::string& path) {
    return std::filesystem::path(path).filename().string() + " " + Fingerprint::of_file(path).hex();
}

}  // namespace

InputFiles::Stamp InputFiles::stamp_of(const std::string& path) {
    struct stat status {};
    if (::stat(path.c_str(), &status) != 0) return {};
    return {static_cast<std::int64_t>(status.st_ino), status.st_size, status.st_mtim.tv_sec,
            status.st_mtim.tv_nsec};
}

const std::string& InputFiles::identity(const std::string& path) {
    if (const auto known = files_.find(path); known != files_.end()) return known->second.identity;
    if (is_stream(path)) {
        throw InputError(path == "-" ? "standard input" : path,
                         "it can be read only once, and every point of a sweep reads it",
                         "save it to a file, and name that");
    }
    return files_.emplace(path, File{stamp_of(path), identity_of(path)}).first->second.identity;
}

void InputFiles::check_unchanged() const {
    for (const auto& [path, file] : files_) {
        if (stamp_of(path) == file.stamp) continue;
        throw std::runtime_error(quote(path) + " changed while the sweep was running");
    }
}

}  // namespace mbusim::sweep
