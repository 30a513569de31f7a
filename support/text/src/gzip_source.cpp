// g++ 12 sees an overlapping copy in this header where there is none.
#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wrestrict"
#endif
#include <boost/iostreams/filter/gzip.hpp>
#pragma GCC diagnostic pop

#include <mbusim/base/input_error.hpp>

#include "byte_source.hpp"

namespace mbusim {
namespace {

/// A ByteSource as Boost's filters expect it.
struct PackedDevice {
    using char_type = char;
    using category = boost::iostreams::source_tag;

    std::streamsize read(char* bytes, std::streamsize most) {
        // The filter takes a short read to mean "try later", so fill what it asks for.
        std::streamsize count = 0;
        while (count < most && !ended) {
            const std::size_t more = source->read(bytes + count, most - count);
            ended = more == 0;
            count += static_cast<std::streamsize>(more);
        }
        return count == 0 ? -1 : count;
    }

    ByteSourcePtr source;
    bool ended = false;
};

/// Calls the filter directly, because a stream around it would swallow the error of a cut-off file.
class GzipSource final : public ByteSource {
public:
    explicit GzipSource(ByteSourcePtr packed) : device_{std::move(packed)} {}

    std::optional<double> progress() const override { return device_.source->progress(); }

private:
    std::size_t produce(char* bytes, std::size_t most) override {
        try {
            std::streamsize count = 0;
            while (count == 0) {
                count = filter_.read(device_, bytes, static_cast<std::streamsize>(most));
            }
            return count < 0 ? 0 : count;
        } catch (const boost::iostreams::gzip_error&) {
            throw InputError("", "the gzip data is cut off or damaged",
                             "copy or compress the file again; gzip -t checks it");
        }
    }

    PackedDevice device_;
    boost::iostreams::gzip_decompressor filter_{boost::iostreams::gzip::default_window_bits,
                                                std::streamsize{16} * 1024};
};

}  // namespace

ByteSourcePtr unpacked(ByteSourcePtr source) {
    if (source->peek(2) != "\x1f\x8b") return source;
    return std::make_unique<GzipSource>(std::move(source));
}

}  // namespace mbusim
