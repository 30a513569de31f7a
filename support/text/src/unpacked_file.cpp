#include <mbusim/text/unpacked_file.hpp>

#define ZLIB_CONST
#include <archive.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>
#include <utility>

#include <mbusim/text/binary_file.hpp>
#include <mbusim/text/line_reader.hpp>
#include <mbusim/text/words.hpp>

namespace mbusim {
namespace {

using Block = std::array<char, std::size_t{64} * 1024>;

InputError unreadable(int error) {
    if (error == ENOENT) return {"", "there is no such file", "check the path"};
    if (error == EISDIR) return {"", "this is a folder", "name a file"};
    return {"", "cannot read it: " + std::generic_category().message(error),
            "check the path and its permissions"};
}

InputError damaged(const char* packing, const char* detail = nullptr) {
    return {"",
            concat("the ", packing, " data is cut off or damaged",
                   detail != nullptr ? concat(" (", detail, ')') : ""),
            "copy or compress the file again"};
}

template <class File>
std::optional<std::vector<std::uint8_t>> all_blocks(File file, std::uint64_t most_bytes) {
    std::vector<std::uint8_t> bytes;
    for (auto block = file.next_block(); !block.empty(); block = file.next_block()) {
        if (bytes.size() + block.size() > most_bytes) return std::nullopt;
        bytes.insert(bytes.end(), block.begin(), block.end());
    }
    return bytes;
}

}  // namespace

/// The bytes of a file or a pipe, as they are.
struct InputFile {
    explicit InputFile(const std::string& path)
        : descriptor(path == "-" ? ::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                 : ::open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
        if (descriptor < 0) throw unreadable(errno);
        struct stat status {};
        if (::fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode)) size = status.st_size;
    }
    InputFile(const InputFile&) = delete;
    InputFile& operator=(const InputFile&) = delete;
    ~InputFile() { ::close(descriptor); }

    /// Notes an error and gives -1, since libarchive calls it and no exception may pass through C.
    la_ssize_t read_block() {
        constexpr std::int64_t telling_bytes = 64;  // a pipe may deliver them one by one
        const std::int64_t start = position;
        while (!ended && error == 0 && (position == start || position < telling_bytes)) {
            const std::size_t filled = position - start;
            const ssize_t count = ::read(descriptor, &block[filled], block.size() - filled);
            ended = count == 0;
            if (count >= 0) {
                position += count;
            } else if (errno == EAGAIN) {  // some programs hand on a pipe that does not block
                pollfd readable{descriptor, POLLIN, 0};
                ::poll(&readable, 1, -1);
            } else if (errno != EINTR) {
                error = errno;
            }
        }
        return error != 0 ? -1 : position - start;
    }

    std::string_view next_block() {
        const la_ssize_t count = read_block();
        if (count < 0) throw unreadable(error);
        return {block.data(), static_cast<std::size_t>(count)};
    }

    int descriptor;
    std::int64_t size = 0;
    std::int64_t position = 0;
    int error = 0;
    bool ended = false;
    Block block;
};

/// libarchive recognises and unpacks xz, zstd and bzip2, and passes on anything else as it is.
class UnpackedFile::Archive {
public:
    explicit Archive(const std::string& path) : file_(path) {
        archive_read_support_filter_xz(get());
        archive_read_support_filter_zstd(get());
        archive_read_support_filter_bzip2(get());
        archive_read_support_format_raw(get());
        archive_read_support_format_empty(get());
        const auto read = [](archive*, void* file, const void** block) {
            *block = static_cast<InputFile*>(file)->block.data();
            return static_cast<InputFile*>(file)->read_block();
        };
        archive_entry* only_entry = nullptr;
        succeeded(archive_read_open(get(), &file_, nullptr, read, nullptr));
        ended_ = !succeeded(archive_read_next_header(get(), &only_entry));
    }

    std::string_view next_block() {
        const void* bytes = nullptr;
        std::size_t count = 0;
        la_int64_t offset = 0;
        ended_ = ended_ || !succeeded(archive_read_data_block(get(), &bytes, &count, &offset));
        if (!ended_) return {static_cast<const char*>(bytes), count};
        // Of joined bzip2 files, libarchive drops without a word one whose start is damaged.
        if (file_.read_block() != 0 || archive_filter_bytes(get(), -1) != file_.position) {
            throw damaged(archive_filter_name(get(), 0));
        }
        return {};
    }

    bool is_packed() const { return archive_filter_count(get()) > 1; }
    const InputFile& file() const { return file_; }

private:
    archive* get() const { return archive_.get(); }

    /// False at the end.
    bool succeeded(int status) const {
        if (file_.error != 0) throw unreadable(file_.error);
        if (status < ARCHIVE_OK) throw damaged("packed", archive_error_string(get()));
        return status == ARCHIVE_OK;
    }

    InputFile file_;
    std::unique_ptr<archive, int (*)(archive*)> archive_{archive_read_new(), archive_read_free};
    bool ended_ = false;
};

/// Left to zlib, because libarchive does not check gzip's checksum, and so passes damage on.
class UnpackedFile::Gzip {
public:
    static bool starts(std::string_view bytes) {
        constexpr int reserved_flags = 0xe0;
        return starts_with(bytes, "\x1f\x8b\x08") &&
               (bytes.size() == 3 || (bytes[3] & reserved_flags) == 0);
    }

    explicit Gzip(std::string_view first_block) {
        constexpr int with_gzip_header = 16;
        if (inflateInit2(&stream_, MAX_WBITS + with_gzip_header) != Z_OK) throw std::bad_alloc();
        feed(first_block);
    }
    Gzip(const Gzip&) = delete;
    Gzip& operator=(const Gzip&) = delete;
    ~Gzip() { inflateEnd(&stream_); }

    std::string_view next_block(Archive& source) {
        stream_.next_out = reinterpret_cast<Bytef*>(block_.data());
        stream_.avail_out = static_cast<uInt>(block_.size());
        while (stream_.avail_out != 0) {
            if (stream_.avail_in == 0) feed(source.next_block());
            if (status_ == Z_STREAM_END) {
                if (stream_.avail_in == 0) break;
                inflateReset(&stream_);  // another file is joined on
            }
            status_ = inflate(&stream_, Z_NO_FLUSH);
            if (status_ != Z_OK && status_ != Z_STREAM_END) throw damaged("gzip", stream_.msg);
        }
        return {block_.data(), block_.size() - stream_.avail_out};
    }

private:
    void feed(std::string_view packed) {
        stream_.next_in = reinterpret_cast<const Bytef*>(packed.data());
        stream_.avail_in = static_cast<uInt>(packed.size());
    }

    z_stream stream_{};
    int status_ = Z_OK;
    Block block_;
};

UnpackedFile::UnpackedFile(const std::string& path)
    : archive_(std::make_unique<Archive>(path)), first_block_(archive_->next_block()) {
    if (Gzip::starts(first_block_)) {
        gzip_ = std::make_unique<Gzip>(first_block_);
        first_block_ = gzip_->next_block(*archive_);
    }
    refuse_lfs_pointer(first_block_);
}

UnpackedFile::~UnpackedFile() = default;

std::string_view UnpackedFile::next_block() {
    if (!first_block_.empty()) return std::exchange(first_block_, {});
    return gzip_ ? gzip_->next_block(*archive_) : archive_->next_block();
}

bool UnpackedFile::is_packed() const {
    return gzip_ || archive_->is_packed();
}

std::optional<double> UnpackedFile::progress() const {
    const InputFile& file = archive_->file();
    if (file.size == 0) return std::nullopt;
    return std::min(1.0, static_cast<double>(file.position) / static_cast<double>(file.size));
}

std::string name_of_input(const std::string& path) {
    return path == "-" ? "standard input" : path;
}

std::unique_ptr<UnpackedFile> open_unpacked(const std::string& path) {
    return at_place(name_of_input(path), [&] { return std::make_unique<UnpackedFile>(path); });
}

std::filesystem::path unpacked_name(std::filesystem::path name) {
    for (const char* packing : {".gz", ".xz", ".zst", ".bz2"}) {
        if (name.extension() == packing) name.replace_extension();
    }
    return name;
}

void refuse_lfs_pointer(std::string_view start) {
    if (starts_with(start, "version https://git-lfs.github.com/spec/") ||
        starts_with(start, "version https://hawser.github.com/spec/")) {
        throw InputError("", "this is a Git LFS pointer, not the file that it stands for",
                         "fetch the file with \"git lfs pull\"");
    }
}

std::optional<std::vector<std::uint8_t>> read_unpacked_file(const std::string& path,
                                                            std::uint64_t most_bytes) {
    return at_place(path, [&] { return all_blocks(UnpackedFile(path), most_bytes); });
}

std::optional<std::vector<std::uint8_t>> read_binary_file(const std::string& path,
                                                          std::uint64_t most_bytes) {
    std::error_code no_size;
    if (std::filesystem::file_size(path, no_size) > most_bytes && !no_size) return std::nullopt;
    return at_place(path, [&] { return all_blocks(InputFile(path), most_bytes); });
}

bool is_stream(const std::string& path) {
    struct stat status {};
    return path == "-" || (::stat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode));
}

void check_readable(const std::string& path) {
    if (path == "-") return;
    // Opening a named pipe and closing it again would end its writer.
    struct stat status {};
    if (::stat(path.c_str(), &status) != 0 || ::access(path.c_str(), R_OK) != 0) {
        throw unreadable(errno).within(path);
    }
    if (S_ISDIR(status.st_mode)) throw unreadable(EISDIR).within(path);
}

}  // namespace mbusim
