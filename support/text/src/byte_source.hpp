#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace mbusim {

/// A stream of bytes whose start can be looked at before it is read. Its InputErrors have no place.
class ByteSource {
public:
    virtual ~ByteSource() = default;

    /// Up to `most` bytes; 0 only at the end.
    std::size_t read(char* bytes, std::size_t most);

    /// The next `count` bytes, or all that are left, without consuming them.
    std::string_view peek(std::size_t count);

    /// The share of the underlying file read so far; nothing for a pipe.
    virtual std::optional<double> progress() const = 0;

private:
    virtual std::size_t produce(char* bytes, std::size_t most) = 0;

    std::string peeked_;
};

using ByteSourcePtr = std::unique_ptr<ByteSource>;

/// The bytes of a file, or of standard input for "-".
ByteSourcePtr open_bytes(const std::string& path);

/// Unpacks `source` if it starts as gzip does.
ByteSourcePtr unpacked(ByteSourcePtr source);

/// Turns `source` into UTF-8 if it starts as UTF-16 does. Refuses what is plainly not text.
ByteSourcePtr as_utf8(ByteSourcePtr source);

}  // namespace mbusim
