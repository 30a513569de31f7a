#include "byte_source.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include <mbusim/base/input_error.hpp>
#include <mbusim/text/line_reader.hpp>

namespace mbusim {
namespace {

InputError unreadable(int error) {
    if (error == ENOENT) return {"", "there is no such file", "check the path"};
    if (error == EISDIR) return {"", "this is a folder", "name a file"};
    return {"", "cannot read it: " + std::generic_category().message(error),
            "check the path and its permissions"};
}

class FileSource final : public ByteSource {
public:
    explicit FileSource(const std::string& path)
        : descriptor_(path == "-" ? ::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                  : ::open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
        if (descriptor_ < 0) throw unreadable(errno);
        struct stat status {};
        if (::fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode)) size_ = status.st_size;
    }
    FileSource(const FileSource&) = delete;
    FileSource& operator=(const FileSource&) = delete;
    ~FileSource() override { ::close(descriptor_); }

    std::optional<double> progress() const override {
        if (size_ == 0) return std::nullopt;
        return std::min(1.0, static_cast<double>(position_) / static_cast<double>(size_));
    }

private:
    std::size_t produce(char* bytes, std::size_t most) override {
        ssize_t count = 0;
        while ((count = ::read(descriptor_, bytes, most)) < 0) {
            if (errno != EINTR && errno != EAGAIN) throw unreadable(errno);
            // Some programs hand their children a pipe that does not block.
            pollfd readable{descriptor_, POLLIN, 0};
            ::poll(&readable, 1, -1);
        }
        position_ += count;
        return count;
    }

    int descriptor_;
    std::uint64_t size_ = 0;
    std::uint64_t position_ = 0;
};

}  // namespace

std::size_t ByteSource::read(char* bytes, std::size_t most) {
    if (peeked_.empty()) return produce(bytes, most);
    const std::size_t count = peeked_.copy(bytes, most);
    peeked_.erase(0, count);
    return count;
}

std::string_view ByteSource::peek(std::size_t count) {
    while (peeked_.size() < count) {
        std::string more(count - peeked_.size(), '\0');
        more.resize(produce(more.data(), more.size()));
        if (more.empty()) break;
        peeked_ += more;
    }
    return std::string_view(peeked_).substr(0, count);
}

ByteSourcePtr open_bytes(const std::string& path) {
    return std::make_unique<FileSource>(path);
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
