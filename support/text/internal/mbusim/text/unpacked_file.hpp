#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <mbusim/base/input_error.hpp>

namespace mbusim {

/// The contents of a file or a pipe, plain or packed with gzip, xz, zstd or bzip2.
/// Throws InputError, with no place, for one that cannot be read, is cut off or is damaged.
class UnpackedFile {
public:
    /// "-" is standard input.
    explicit UnpackedFile(const std::string& path);
    ~UnpackedFile();

    /// What next_block() will give first, until it has. Long enough to tell the kind of file.
    std::string_view first_block() const { return first_block_; }
    /// The next bytes, valid until the next call; empty only at the end.
    std::string_view next_block();

    bool is_packed() const;
    /// The share of the file read so far; nothing for a pipe.
    std::optional<double> progress() const;

private:
    class Archive;
    class Gzip;

    std::unique_ptr<Archive> archive_;
    std::unique_ptr<Gzip> gzip_;
    std::string_view first_block_;
};

/// For messages: the path, or "standard input" for "-".
std::string name_of_input(const std::string& path);
/// Its InputError has that name as its place.
std::unique_ptr<UnpackedFile> open_unpacked(const std::string& path);

/// As read_binary_file(), but of a packed file it gives the contents, which `most_bytes` limits.
/// Throws InputError also for one that is cut off or damaged, and for a Git LFS pointer.
std::optional<std::vector<std::uint8_t>> read_unpacked_file(const std::string& path,
                                                            std::uint64_t most_bytes);

/// "a.din" for "a.din.gz".
std::filesystem::path unpacked_name(std::filesystem::path name);

/// Throws InputError, with no place, if a file that starts so stands in for one in Git LFS.
void refuse_lfs_pointer(std::string_view start);

/// A file's contents as LineReader decodes them; nothing if it would refuse them as no text.
std::optional<std::string> as_text(std::string_view bytes);

/// LineReader::binary_data(), for `lines` of the file `name` that start at line `number`.
std::optional<InputError> binary_data_in(std::string_view lines, const std::string& name,
                                         std::uint64_t number);

}  // namespace mbusim
