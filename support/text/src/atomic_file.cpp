#include <mbusim/text/atomic_file.hpp>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <charconv>
#include <csignal>
#include <filesystem>
#include <optional>
#include <random>
#include <streambuf>
#include <system_error>

#include <mbusim/base/input_error.hpp>
#include <mbusim/text/line_reader.hpp>
#include <mbusim/text/words.hpp>

namespace mbusim {

/// Buffers writes to a file descriptor, which it owns, and remembers why the first one failed.
class DescriptorBuffer final : public std::streambuf {
public:
    explicit DescriptorBuffer(int descriptor) : descriptor_(descriptor) { empty(); }
    DescriptorBuffer(const DescriptorBuffer&) = delete;
    DescriptorBuffer& operator=(const DescriptorBuffer&) = delete;
    ~DescriptorBuffer() override { ::close(descriptor_); }

    int descriptor() const { return descriptor_; }

    /// Writes what is buffered. Gives the errno of the first failure so far, or 0.
    int drain() {
        for (const char* next = pbase(); next != pptr() && error_ == 0;) {
            const ssize_t count = ::write(descriptor_, next, pptr() - next);
            if (count >= 0) {
                next += count;
            } else if (errno != EINTR) {
                error_ = errno;
            }
        }
        empty();
        return error_;
    }

private:
    void empty() { setp(bytes_.data(), bytes_.data() + bytes_.size()); }

    int sync() override { return drain() == 0 ? 0 : -1; }

    int_type overflow(int_type letter) override {
        if (drain() != 0) return traits_type::eof();
        return letter == traits_type::eof() ? 0 : sputc(traits_type::to_char_type(letter));
    }

    int descriptor_;
    int error_ = 0;
    std::array<char, std::size_t{32} * 1024> bytes_{};
};

namespace {

namespace fs = std::filesystem;

/// Holds signals back for the moment in which the file has a temporary name.
class SignalPause {
public:
    SignalPause() {
        sigset_t all;
        sigfillset(&all);
        pthread_sigmask(SIG_BLOCK, &all, &before_);
    }
    SignalPause(const SignalPause&) = delete;
    SignalPause& operator=(const SignalPause&) = delete;
    ~SignalPause() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

private:
    sigset_t before_{};
};

/// Opening these by name would start a redirected file again from its beginning.
std::optional<int> own_descriptor(std::string_view path) {
    if (path == "-" || path == "/dev/stdout") return STDOUT_FILENO;
    if (path == "/dev/stderr") return STDERR_FILENO;
    for (const std::string_view folder : {"/dev/fd/", "/proc/self/fd/"}) {
        if (!starts_with(path, folder)) continue;
        int number = 0;
        const char* end = path.data() + path.size();
        const auto [stop, error] = std::from_chars(path.data() + folder.size(), end, number);
        if (error == std::errc{} && stop == end) return number;
    }
    return std::nullopt;
}

/// Where a symbolic link leads, even if nothing is there yet, so that the link survives.
fs::path followed(fs::path path) {
    constexpr int most_links = 40;
    std::error_code error;
    for (int i = 0; i < most_links && fs::is_symlink(path, error); ++i) {
        path = path.parent_path() / fs::read_symlink(path, error);
    }
    return fs::absolute(path, error);
}

fs::path temporary_name(const fs::path& target) {
    std::random_device entropy;
    return target.parent_path() / concat(".mbusim-", entropy(), '-', entropy());
}

int create_file(const fs::path& path) {
    return ::open(path.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
}

int open_nameless(const fs::path& target) {
#ifdef O_TMPFILE
    const int nameless = ::open(target.parent_path().c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
    if (nameless >= 0) return nameless;
#endif
    // Network file systems lack O_TMPFILE.
    const SignalPause pause;
    const fs::path name = temporary_name(target);
    const int descriptor = create_file(name);
    if (descriptor >= 0) ::unlink(name.c_str());
    return descriptor;
}

/// Gives a nameless file a name: by a link if the system allows, else by a copy. Gives an errno.
int give_name(int descriptor, const fs::path& name) {
    const std::string self = "/proc/self/fd/" + std::to_string(descriptor);
    if (::linkat(AT_FDCWD, self.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0) return 0;
    const int created = create_file(name);
    if (created < 0) return errno;
    DescriptorBuffer copy(created);
    std::array<char, 8192> bytes{};
    ssize_t count = 0;
    for (off_t at = 0; (count = ::pread(descriptor, bytes.data(), bytes.size(), at)) > 0;
         at += count) {
        copy.sputn(bytes.data(), count);
    }
    if (count < 0) return errno;
    if (const int error = copy.drain(); error != 0) return error;
    return ::fsync(created) == 0 ? 0 : errno;
}

int put_in_place(int descriptor, const fs::path& target, Flush flush) {
    // Some file systems report a full disk only now.
    if (flush == Flush::first && ::fsync(descriptor) != 0 && errno != EINVAL) return errno;
    const SignalPause pause;
    const fs::path name = temporary_name(target);
    int error = give_name(descriptor, name);
    struct stat old {};
    if (error == 0 && ::stat(target.c_str(), &old) == 0) ::chmod(name.c_str(), old.st_mode & 0777);
    if (error == 0 && ::rename(name.c_str(), target.c_str()) != 0) error = errno;
    if (error != 0) ::unlink(name.c_str());
    return error;
}

}  // namespace

struct AtomicFile::State {
    State(std::string given, fs::path replaced, int descriptor)
        : path(std::move(given)), target(std::move(replaced)), buffer(descriptor) {
        stream.imbue(std::locale::classic());
    }

    std::string path;
    fs::path target;  ///< empty if written directly
    DescriptorBuffer buffer;
    std::ostream stream{&buffer};
};

AtomicFile::AtomicFile(const std::string& path) {
    if (path.empty()) throw InputError("", "the output file has no name", "give a path");
    fs::path target;
    int descriptor = -1;
    if (const auto own = own_descriptor(path)) {
        descriptor = ::fcntl(*own, F_DUPFD_CLOEXEC, 0);
    } else if (is_written_directly(path)) {
        descriptor = ::open(path.c_str(), O_WRONLY | O_CLOEXEC);
    } else if (::access(path.c_str(), W_OK) == 0 || errno == ENOENT) {
        target = followed(path);
        descriptor = open_nameless(target);
    }
    if (descriptor < 0) {
        const std::string reason = std::generic_category().message(errno);
        throw InputError(path, "cannot write there: " + reason,
                         "name a file in a folder that exists and that you may write to");
    }
    state_ = std::make_unique<State>(path, target, descriptor);
}

AtomicFile::~AtomicFile() = default;

std::ostream& AtomicFile::stream() {
    return state_->stream;
}

void AtomicFile::commit(Flush flush) {
    int error = state_->buffer.drain();
    if (error == 0 && !state_->target.empty()) {
        error = put_in_place(state_->buffer.descriptor(), state_->target, flush);
    }
    if (error != 0) {
        throw std::system_error(error, std::generic_category(), state_->path + ": not written");
    }
}

bool is_standard_output(std::string_view path) {
    return own_descriptor(path) == STDOUT_FILENO;
}

bool is_written_directly(const std::string& path) {
    return own_descriptor(path) || is_stream(path);
}

void write_file(const std::string& path, std::string_view contents, Flush flush) {
    AtomicFile file(path);
    file.stream() << contents;
    file.commit(flush);
}

}  // namespace mbusim
