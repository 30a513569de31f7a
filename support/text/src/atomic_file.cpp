#include <mbusim/text/atomic_file.hpp>

#include <fcntl.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <unistd.h>

#include <boost/iostreams/stream.hpp>
#include <cerrno>
#include <csignal>
#include <filesystem>
#include <optional>
#include <random>
#include <system_error>

#include <mbusim/base/parsing.hpp>
#include <mbusim/text/line_reader.hpp>
#include <mbusim/text/words.hpp>

namespace mbusim {

/// Writes to a file descriptor, and keeps the errno of the first failure.
struct DescriptorSink : boost::iostreams::sink {
    std::streamsize write(const char* bytes, std::streamsize size) {
        for (std::streamsize done = 0; done < size && error == 0;) {
            const ssize_t count = ::write(descriptor, bytes + done, size - done);
            if (count < 0 && errno != EINTR) error = errno;
            done += std::max<ssize_t>(count, 0);
        }
        return size;
    }

    int descriptor;
    int error = 0;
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
        if (starts_with(path, folder)) return number_in<int>(path.substr(folder.size()));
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
    off_t copied = 0;
    ssize_t count = 1;
    while (count > 0) count = ::sendfile(created, descriptor, &copied, std::size_t{1} << 30);
    const int error = count == 0 && ::fsync(created) == 0 ? 0 : errno;
    ::close(created);
    return error;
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
        : path(std::move(given)), target(std::move(replaced)) {
        stream.imbue(std::locale::classic());
        stream.open(DescriptorSink{{}, descriptor}, buffer_bytes);
    }
    ~State() { ::close(std::exchange(stream->descriptor, -1)); }  // what is buffered goes nowhere

    static constexpr int buffer_bytes = 32 * 1024;
    std::string path;
    fs::path target;  ///< empty if written directly
    boost::iostreams::stream<DescriptorSink> stream;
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
    state_->stream.flush();
    int error = state_->stream->error;
    if (error == 0 && !state_->target.empty()) {
        error = put_in_place(state_->stream->descriptor, state_->target, flush);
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
