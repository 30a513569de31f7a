#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <string>

namespace mbusim::sweep {

/// The traces, logs and code files that a sweep reads, as they were when it began.
class InputFiles {
public:
    /// What stands for the file in a key: its name, which can decide its format, and a fingerprint
    /// of its contents, but not its folder. Throws InputError for a pipe.
    const std::string& identity(const std::string& path);

    /// Throws std::runtime_error if one has been written to or replaced since.
    void check_unchanged() const;

private:
    /// Inode, size and time of the last write.
    using Stamp = std::array<std::int64_t, 4>;
    static Stamp stamp_of(const std::string& path);

    struct File {
        Stamp stamp;
        std::string identity;
    };
    std::map<std::string, File> files_;
};

}  // namespace mbusim::sweep
