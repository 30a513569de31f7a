#include <mbusim/analysis/spool.hpp>

#include <sys/stat.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <system_error>

namespace mbusim {
namespace {

[[noreturn]] void refuse_scratch_file() {
    throw std::system_error(errno, std::generic_category(),
                            "cannot keep the workload's accesses in a temporary file (set TMPDIR "
                            "to a folder with room for 64 bytes an access)");
}

template <class Byte, class Transfer>
void transfer_all(Transfer transfer, int descriptor, std::uint64_t offset, Byte* bytes,
                  std::size_t count) {
    for (std::size_t done = 0; done < count;) {
        const ssize_t moved =
            transfer(descriptor, bytes + done, count - done, static_cast<off_t>(offset + done));
        if (moved <= 0) refuse_scratch_file();
        done += static_cast<std::size_t>(moved);
    }
}

}  // namespace

ScratchFile::ScratchFile() {
    std::error_code error;
    std::string name = std::filesystem::temp_directory_path(error) / "mbusim-XXXXXX";
    errno = error.value();
    descriptor_ = error ? -1 : mkstemp(name.data());
    if (descriptor_ < 0) refuse_scratch_file();
    unlink(name.c_str());
}

ScratchFile::~ScratchFile() {
    close(descriptor_);
}

void ScratchFile::write(std::uint64_t offset, const void* bytes, std::size_t count) const {
    transfer_all(pwrite, descriptor_, offset, static_cast<const char*>(bytes), count);
}

void ScratchFile::read(std::uint64_t offset, void* bytes, std::size_t count) const {
    transfer_all(pread, descriptor_, offset, static_cast<char*>(bytes), count);
}

std::uint64_t ScratchFile::size() const {
    struct stat status {};
    if (fstat(descriptor_, &status) != 0) refuse_scratch_file();
    return static_cast<std::uint64_t>(status.st_size);
}

}  // namespace mbusim
