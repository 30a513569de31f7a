#include <array>

#include <mbusim/base/input_error.hpp>
#include <mbusim/text/words.hpp>

#include "byte_source.hpp"

namespace mbusim {
namespace {

void append_utf8(std::string& text, char32_t point) {
    if (point < 0x80) {
        text += static_cast<char>(point);
        return;
    }
    const int continuations = point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
    text += static_cast<char>((0xff80 >> continuations) | (point >> (6 * continuations)));
    for (int i = continuations - 1; i >= 0; --i) {
        text += static_cast<char>(0x80 | ((point >> (6 * i)) & 0x3f));
    }
}

/// What Notepad calls "Unicode", and what PowerShell's > writes.
class Utf16Source final : public ByteSource {
public:
    Utf16Source(ByteSourcePtr source, bool big_endian)
        : source_(std::move(source)), big_endian_(big_endian) {}

    std::optional<double> progress() const override { return source_->progress(); }

private:
    std::size_t produce(char* bytes, std::size_t most) override {
        while (decoded_.empty()) {
            std::array<char, 4096> raw;
            const std::size_t count = source_->read(raw.data(), raw.size());
            if (count == 0 && (first_byte_ || high_surrogate_ != 0)) refuse();
            if (count == 0) return 0;
            for (std::size_t i = 0; i < count; ++i) add_byte(static_cast<unsigned char>(raw[i]));
        }
        const std::size_t count = decoded_.copy(bytes, most);
        decoded_.erase(0, count);
        return count;
    }

    void add_byte(char32_t byte) {
        if (!first_byte_) {
            first_byte_ = byte;
            return;
        }
        const char32_t unit = big_endian_ ? *first_byte_ << 8 | byte : byte << 8 | *first_byte_;
        first_byte_.reset();
        const bool is_low = (unit & 0xfc00) == 0xdc00;
        if (is_low != (high_surrogate_ != 0)) refuse();
        if (is_low) {
            append_utf8(decoded_, 0x10000 + ((high_surrogate_ & 0x3ff) << 10 | (unit & 0x3ff)));
            high_surrogate_ = 0;
        } else if ((unit & 0xfc00) == 0xd800) {
            high_surrogate_ = unit;
        } else {
            append_utf8(decoded_, unit);
        }
    }

    [[noreturn]] static void refuse() {
        throw InputError("", "the UTF-16 text is cut off or damaged", "save it again, as UTF-8");
    }

    ByteSourcePtr source_;
    bool big_endian_;
    std::optional<char32_t> first_byte_;
    char32_t high_surrogate_ = 0;
    std::string decoded_;
};

void refuse_known_binaries(std::string_view start) {
    using namespace std::string_view_literals;
    struct Binary {
        std::string_view magic;
        const char* kind;
        const char* cure;
    };
    constexpr const char* unpack = "unpack it, or compress it with gzip";
    constexpr Binary binaries[] = {
        {"\xfd\x37zXZ", "compressed with xz", unpack},
        {"\x28\xb5\x2f\xfd", "compressed with zstd", unpack},
        {"BZh91AY", "compressed with bzip2", unpack},
        {"\x1f\x8b", "compressed twice", "unpack it once"},
        {"PK\x03\x04", "a zip archive or a workbook", "unpack it, or save the sheet as CSV"},
        {"\xd0\xcf\x11\xe0", "a workbook", "save the sheet as CSV"},
        {"\xff\xfe\0\0"sv, "UTF-32", "save it as UTF-8"},
    };
    for (const Binary& binary : binaries) {
        if (starts_with(start, binary.magic)) {
            throw InputError("", concat("the file is ", binary.kind), binary.cure);
        }
    }
}

}  // namespace

ByteSourcePtr as_utf8(ByteSourcePtr source) {
    const std::string_view start = source->peek(16);
    refuse_known_binaries(start);
    // Without a byte-order mark, the zero halves of the first two ASCII letters tell.
    const auto zero_at = [&](std::size_t i) { return i < start.size() && start[i] == '\0'; };
    const bool even_zeros = zero_at(0) && zero_at(2);
    const bool odd_zeros = zero_at(1) && zero_at(3);
    const bool big_endian = starts_with(start, "\xfe\xff") || (even_zeros && !odd_zeros);
    if (big_endian || starts_with(start, "\xff\xfe") || (odd_zeros && !even_zeros)) {
        return std::make_unique<Utf16Source>(std::move(source), big_endian);
    }
    if (start.find('\0') != std::string_view::npos) {
        throw InputError("", "the file is binary, not text", "name a text file, plain or gzipped");
    }
    return source;
}

}  // namespace mbusim
