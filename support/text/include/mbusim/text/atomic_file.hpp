#pragma once

#include <memory>
#include <ostream>
#include <string>
#include <string_view>

namespace mbusim {

/// When a file's bytes reach the disk.
enum class Flush {
    first,  ///< before it gets its name, so that it is whole after a power cut too
    later,  ///< which saves a millisecond, for a file whose reader would notice the damage
};

/// A file that appears whole or not at all. It is streamed to disk without a name, and takes the
/// place of `path` on commit(). Until then an error, Ctrl-C or a kill leaves nothing behind, and an
/// older file as it was. A pipe, a device, "/dev/stdout" or "-" is written directly.
class AtomicFile {
public:
    /// Throws InputError if nothing can be written there, so make it before the work starts.
    explicit AtomicFile(const std::string& path);
    AtomicFile(const AtomicFile&) = delete;
    AtomicFile& operator=(const AtomicFile&) = delete;
    ~AtomicFile();

    /// Writing never throws: a failure sets the stream's badbit, and commit() reports it.
    std::ostream& stream();

    /// Call it once. Throws std::system_error if any write failed, as on a full disk.
    void commit(Flush flush = Flush::first);

private:
    struct State;
    std::unique_ptr<State> state_;
};

/// Whether an AtomicFile of this path would be standard output.
bool is_standard_output(std::string_view path);

/// Whether the path names a pipe, a device or an open descriptor, which no new file can replace.
bool is_written_directly(const std::string& path);

/// Writes a whole file through an AtomicFile.
void write_file(const std::string& path, std::string_view contents, Flush flush = Flush::first);

}  // namespace mbusim
