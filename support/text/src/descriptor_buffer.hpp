#pragma once

#include <unistd.h>

#include <array>
#include <cerrno>
#include <streambuf>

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

}  // namespace mbusim
