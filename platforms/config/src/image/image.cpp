#include <mbusim/config/image.hpp>

#include <elf.h>
#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/hex.hpp>
#include <charconv>
#include <map>
#include <numeric>
#include <optional>

#include <mbusim/base/integers.hpp>
#include <mbusim/text/binary_file.hpp>
#include <mbusim/text/unpacked_file.hpp>
#include <mbusim/text/words.hpp>

namespace mbusim::config {
namespace {

constexpr const char* unless_raw = "; if it is raw data, set memory.image_format = \"binary\"";
constexpr std::string_view hex_digits = "0123456789abcdefABCDEF";

/// The bytes of a file by their addresses, and how far reading it has come.
class SparseImage {
public:
    SparseImage(std::string path, const MemoryConfig& memory)
        : path_(std::move(path)), base_(memory.base_address), size_(memory.size_bytes) {}

    void go_to_segment(unsigned number) { at_ = {": segment ", number}; }
    void go_to_line(std::uint64_t number) { at_ = {":", number}; }

    [[noreturn]] void refuse(const std::string& cause,
                             const std::string& cure = concat("write or copy the file again",
                                                              unless_raw)) const {
        throw InputError(at_.first != nullptr ? concat(path_, at_.first, at_.second) : path_, cause,
                         cure);
    }

    void put(Uint128 address, std::string_view bytes) {
        if (bytes.empty()) return;
        if (address + bytes.size() > ~std::uint64_t{0}) refuse("its address passes 64 bits");
        auto next = static_cast<std::uint64_t>(address);
        if (!first_outside_ && (next < base_ || next - base_ + bytes.size() > size_)) {
            first_outside_ = at_;
        }
        while (!bytes.empty()) {
            const auto after = runs_.upper_bound(next);
            const bool joins = after != runs_.begin() && end_of(*std::prev(after)) >= next;
            auto& [start, run] = joins ? *std::prev(after) : *runs_.try_emplace(next).first;
            const std::string_view part =
                after == runs_.end() ? bytes : bytes.substr(0, after->first - next);
            const std::string_view old = std::string_view(run).substr(next - start, part.size());
            if (!starts_with(part, old)) {
                refuse(fmt::format("it overlaps other data, at {:#x}", next),
                       "give each part of the image its own addresses");
            }
            run += part.substr(old.size());
            next += part.size();
            bytes.remove_prefix(part.size());
        }
    }

    /// An address outside the memory is refused only now, when the cure can cover the whole file.
    std::vector<ImageSegment> finish() {
        at_ = first_outside_.value_or(Position{});
        if (runs_.empty()) refuse("the file holds no data", "check that it is the right one");
        if (first_outside_) refuse_outside(runs_.begin()->first, end_of(*runs_.rbegin()));
        std::vector<ImageSegment> segments;
        segments.reserve(runs_.size());
        for (const auto& [start, run] : runs_) {
            segments.push_back({start - base_, {run.begin(), run.end()}});
        }
        return segments;
    }

private:
    using Runs = std::map<std::uint64_t, std::string>;
    using Position = std::pair<const char*, std::uint64_t>;

    static std::uint64_t end_of(const Runs::value_type& run) {
        return run.first + run.second.size();
    }

    [[noreturn]] void refuse_outside(std::uint64_t low, std::uint64_t end) const {
        const bool moves = low < base_ || low - base_ >= size_;
        const std::uint64_t needed = end - (moves ? low : base_);
        std::string cure = moves ? fmt::format("set memory.base_address = {:#x}", low) : "set";
        if (needed > size_) {
            cure += fmt::format("{} memory.size = \"{} KiB\"", moves ? " and" : "",
                                divide_rounding_up(needed, 1024));
            cure += ", or keep only this memory's sections with objcopy -j";
        }
        refuse(fmt::format("it lies outside the memory, {:#x} to {:#x}: the image has data from "
                           "{:#x} to {:#x}",
                           base_, base_ + size_ - 1, low, end - 1),
               cure);
    }

    std::string path_;
    std::uint64_t base_;
    std::uint64_t size_;
    Runs runs_;
    Position at_{};
    std::optional<Position> first_outside_;
};

/// As objcopy does, this takes the sections alone, without the headers and padding around them.
void read_elf_image(const std::string& path, std::string_view file, std::uint64_t base,
                    SparseImage& image) {
    auto segments = at_place(path, [&] { return Elf(file).segments(); });
    const auto sections = at_place(path, [&] { return Elf(file).sections(); });
    for (Elf::Segment& segment : segments) {
        image.go_to_segment(segment.number);
        if (sections.empty()) segment.drop_headers_below(base);
        const std::string_view bytes = segment.bytes;
        if (sections.empty()) image.put(segment.load_address, bytes);
        for (const std::string_view section : sections) {
            if (bytes.empty() || section.begin() < bytes.begin() || section.end() > bytes.end()) {
                continue;
            }
            image.put(segment.load_address + (section.begin() - bytes.begin()), section);
        }
    }
}

bool starts_with_hex(std::string_view text, std::size_t from, std::size_t digits) {
    return text.size() >= from + digits &&
           text.substr(from, digits).find_first_not_of(hex_digits) == text.npos;
}

std::string bytes_of_hex(std::string_view digits, const SparseImage& image) {
    if (const std::size_t bad = digits.find_first_not_of(hex_digits); bad != std::string::npos) {
        image.refuse(quote(digits.substr(bad, 1)) + " is no hexadecimal digit");
    }
    if (digits.size() % 2 != 0) image.refuse("it has an odd number of digits, so it is cut off");
    return boost::algorithm::unhex(std::string(digits));
}

std::uint64_t big_endian(std::string_view bytes) {
    std::uint64_t value = 0;
    for (const char byte : bytes) value = value << 8 | static_cast<unsigned char>(byte);
    return value;
}

/// Removes the next line that holds a record, and gives it without blanks or a comment.
std::string take_record(std::string_view& text, std::uint64_t& line) {
    std::string record;
    for (; record.empty() && !text.empty(); ++line) {
        const std::string_view whole = take_line(text);
        // A sign right before a record's digits is damage, which must not hide them as a comment.
        const std::size_t sign = whole.find_first_of("#;/\x1a");
        const bool is_comment = sign != whole.npos &&
                                (!starts_with_hex(whole, sign + 2, 8) || is_blank(whole[sign + 1]));
        for (const char letter : is_comment ? whole.substr(0, sign) : whole) {
            if (!is_blank(letter) && letter != '\r') record += letter;
        }
    }
    return record;
}

/// Both kinds of record have a length first and a checksum last; this gives what lies between.
/// The length leaves out `uncounted` bytes, and all the bytes add up to `sum`.
std::string checked_record(std::string_view digits, std::size_t uncounted, unsigned char sum,
                           const SparseImage& image) {
    const std::string bytes = bytes_of_hex(digits, image);
    const std::size_t stated = std::max<std::size_t>(big_endian(bytes.substr(0, 1)) + uncounted, 2);
    if (bytes.size() != stated) {
        image.refuse(concat("the record is ", bytes.size() < stated ? "cut off" : "too long",
                            ": it has ", bytes.size(), " bytes, not ", stated));
    }
    const auto checksum =
        static_cast<unsigned char>(sum - std::accumulate(bytes.begin(), bytes.end() - 1, 0));
    if (checksum != static_cast<unsigned char>(bytes.back())) {
        image.refuse(fmt::format("the checksum is {}, and the record's bytes need {:02X}",
                                 digits.substr(digits.size() - 2), checksum));
    }
    return bytes.substr(1, bytes.size() - 2);
}

/// What the records so far say of the file's end.
enum class End { missing, possible, reached };

/// `read_record` takes each record, after its `mark`.
template <class ReadRecord>
void read_records(std::string_view text, char mark, const char* end_record, SparseImage& image,
                  ReadRecord read_record) {
    End end = End::missing;
    std::uint64_t line = 0;
    for (std::string record; !(record = take_record(text, line)).empty();) {
        image.go_to_line(line);
        if (lower_case(record[0]) != lower_case(mark)) {
            image.refuse(concat("the line is no record, which would start with \"", mark, '"'),
                         "remove it, or check memory.image_format");
        }
        if (end == End::reached) {
            image.refuse("a record follows the end record",
                         "where files were joined, keep only the last end record");
        }
        end = read_record(std::string_view(record).substr(1));
    }
    if (end == End::missing) {
        image.refuse(concat("the file is cut off: it has no end record, ", end_record));
    }
}

void read_intel_hex(std::string_view text, SparseImage& image) {
    enum Type : unsigned { data, end_of_file, segment, segment_entry, linear, linear_entry };
    constexpr std::size_t lengths[] = {0, 0, 2, 4, 2, 4};
    std::uint64_t upper = 0;
    bool in_segment = false;
    read_records(text, ':', ":00000001FF", image, [&](std::string_view digits) {
        const std::string record = checked_record(digits, 5, 0, image);
        const std::uint64_t offset = big_endian(record.substr(0, 2));
        const std::uint64_t type = big_endian(record.substr(2, 1));
        const std::string_view bytes = std::string_view(record).substr(3);
        if (type > linear_entry || (type != data && bytes.size() != lengths[type])) {
            image.refuse(fmt::format("no record has type {:02X} and {} bytes", type, bytes.size()));
        }
        if (type == data) {
            // An 8086 segment wraps round after 64 KiB.
            const std::string_view head = in_segment ? bytes.substr(0, 0x10000 - offset) : bytes;
            image.put(upper + offset, head);
            image.put(upper, bytes.substr(head.size()));
        } else if (type == segment || type == linear) {
            in_segment = type == segment;
            upper = big_endian(bytes) << (in_segment ? 4 : 16);
        }
        return type == end_of_file ? End::reached : End::missing;
    });
}

void read_s_records(std::string_view text, SparseImage& image) {
    constexpr std::size_t address_bytes[] = {2, 2, 3, 4, 0, 2, 3, 4, 3, 2};  // S0 to S9
    std::uint64_t data_records = 0;
    read_records(text, 'S', "S7, S8 or S9", image, [&](std::string_view digits) {
        const int type = digits.empty() || !is_digit(digits[0]) ? 4 : digits[0] - '0';
        if (type == 4) image.refuse("no record has the type " + quote(digits.substr(0, 1)));
        const std::string record = checked_record(digits.substr(1), 1, 0xff, image);
        if (record.size() < address_bytes[type]) image.refuse("the record has no whole address");
        const std::uint64_t address = big_endian(record.substr(0, address_bytes[type]));
        if (type >= 1 && type <= 3) {
            image.put(address, std::string_view(record).substr(address_bytes[type]));
            ++data_records;
        }
        if (type < 5) return End::missing;
        if (type >= 7) return End::reached;
        if (address != data_records) {
            image.refuse(
                concat("it counts ", address, " data records, and there are ", data_records));
        }
        return End::possible;  // srec_cat ends with the count where there is no entry point
    });
}

struct VmemWord {
    std::string text;  ///< without underscores; empty at the end
    std::uint64_t line = 1;

    bool is_data() const { return !text.empty() && text[0] != '@'; }

    /// Removes the next word from `rest`, and the comments before it.
    bool take_from(std::string_view& rest) {
        text.clear();
        while (!rest.empty()) {
            std::size_t gap = std::string_view(" \t\r\n\f\x1a").find(rest[0]) != rest.npos ? 1 : 0;
            if (rest[0] == '#' || starts_with(rest, "//")) gap = rest.find('\n');
            const std::size_t closing = starts_with(rest, "/*") ? rest.find("*/", 2) : rest.npos;
            if (closing != rest.npos) gap = closing + 2;
            if (gap != 0 && !text.empty()) break;
            if (gap == 0 && rest[0] != '_') text += rest[0];
            const std::string_view passed = rest.substr(0, std::max<std::size_t>(gap, 1));
            line += std::count(passed.begin(), passed.end(), '\n');
            rest.remove_prefix(passed.size());
            if (text == "/*") break;  // never closed
        }
        return !text.empty();
    }
};

/// As $readmemh fills a memory of little-endian words. Only their digits tell how wide they are.
void read_vmem(std::string_view text, std::uint64_t base, SparseImage& image) {
    VmemWord widest;
    VmemWord word;
    for (std::string_view rest = text; word.take_from(rest);) {
        if (word.is_data() && word.text.size() > widest.text.size()) widest = word;
        image.go_to_line(word.line);
        const std::string_view digits = std::string_view(word.text).substr(word.is_data() ? 0 : 1);
        if (digits.empty() || digits.find_first_not_of(hex_digits) != digits.npos) {
            image.refuse(quote(word.text) + " is no hexadecimal number",
                         "write plain digits, with no 0x, x or z, or check memory.image_format");
        }
    }
    const std::size_t word_bytes = widest.text.size() / 2;
    if (widest.is_data() && (widest.text.size() == 1 || !is_power_of_two(widest.text.size()))) {
        image.go_to_line(widest.line);
        image.refuse(concat(quote(widest.text), " has ", widest.text.size(), " digits"),
                     "give every word 2, 4, 8, 16... digits, and leave any check bits out");
    }
    Uint128 address = base;
    VmemWord next;
    for (next.take_from(text); !next.text.empty();) {
        word = next;
        const bool ends_file = text.empty();
        next.take_from(text);
        image.go_to_line(word.line);
        if (!word.is_data()) {
            std::uint64_t index = ~std::uint64_t{0};  // if it is too long, put() refuses it
            std::from_chars(word.text.data() + 1, word.text.data() + word.text.size(), index, 16);
            address = Uint128{index} * word_bytes;
            continue;
        }
        // objcopy ends a section with the bytes that are left of it, and then ends the line.
        const bool may_be_short = !next.is_data() && word.text.size() % 2 == 0 && !ends_file;
        if (word.text.size() != widest.text.size() && !may_be_short) {
            image.refuse(concat(quote(word.text), " has fewer digits than ", quote(widest.text),
                                " on line ", widest.line),
                         "pad every word to one width with zeros, or copy a cut-off file again");
        }
        std::string bytes = bytes_of_hex(word.text, image);
        std::reverse(bytes.begin(), bytes.end());
        image.put(address, bytes);
        address += word_bytes;
    }
}

/// One good record anywhere in the first lines decides, so that damage before it is refused too.
ImageFormat format_of_text(std::string_view text) {
    std::uint64_t line = 0;
    for (std::string_view rest = text; !rest.empty();) {
        const std::string record = take_record(rest, line);
        if (!starts_with_hex(record, 1, 8)) continue;
        if (record[0] == ':') return ImageFormat::ihex;
        if (lower_case(record[0]) == 's' && is_digit(record[1])) return ImageFormat::srec;
    }
    VmemWord word;
    word.take_from(text);
    const std::string first = word.text;
    word.take_from(text);
    const bool addressed = starts_with(first, "@") && first.size() > 1 &&
                           starts_with_hex(word.text, 0, 1) &&
                           starts_with_hex(first, 1, first.size() - 1);
    const bool plain = first.size() > 1 && first.size() == word.text.size() &&
                       starts_with_hex(first + word.text, 0, 2 * first.size());
    return addressed || plain ? ImageFormat::vmem : ImageFormat::binary;
}

ImageFormat recognised(std::string_view file, Experiment& experiment) {
    if (starts_with(file, ELFMAG)) return ImageFormat::elf;
    // Unpacking has been done, so these are either not read or packed a second time.
    const bool is_tar = file.size() > 262 && file.substr(257, 5) == "ustar";
    for (const char* magic :
         {"PK\3\4", "!<arch>\n", "7z\xbc\xaf", "Rar!\x1a", "\x04\x22\x4d\x18", "LZIP\1",
          "\xfd\x37zXZ", "\x28\xb5\x2f\xfd", "\x1f\x8b\x08", "BZh91AY&SY"}) {
        if (!is_tar && !starts_with(file, magic)) continue;
        throw InputError(
            experiment.sources.image,
            "this is an archive, or is packed otherwise than once with gzip, xz, zstd or bzip2",
            concat("take the image out of it", unless_raw));
    }
    const std::string_view start = file.substr(0, std::size_t{64} << 10);
    const std::string decoded = as_text(start).value_or(std::string(start));
    const std::string_view text = std::string_view(decoded).substr(0, decoded.find('\0'));
    const ImageFormat format = format_of_text(text);

    const std::string extension =
        lower_case(unpacked_name(experiment.sources.image).extension().string());
    const bool named_otherwise =
        std::string_view(" .elf .hex .ihex .srec .s19 .s28 .s37 .mot .vmem .lzma .z ")
            .find(' ' + extension + ' ') != std::string_view::npos;
    const auto prints = [](char letter) {
        return static_cast<unsigned char>(letter) >= ' ' || letter == '\t' || letter == '\n';
    };
    const bool is_lines = std::count(text.begin(), text.end(), '\n') > 1 &&
                          std::all_of(decoded.begin(), decoded.end(), prints);
    if (format == ImageFormat::binary && (named_otherwise || is_lines)) {
        experiment.warnings.emplace_back(
            "memory.image is no ELF, Intel HEX, S-record or vmem file, so its own bytes are "
            "loaded; if that is meant, set memory.image_format = \"binary\"");
    }
    return format;
}

std::optional<std::vector<std::uint8_t>> file_contents(const std::string& path, ImageFormat format,
                                                       std::uint64_t memory_bytes) {
    if (format == ImageFormat::binary) return read_binary_file(path, memory_bytes);
    try {
        // Text takes several letters a byte, and an ELF file has its debugging information.
        return read_unpacked_file(path, 8 * memory_bytes + (std::uint64_t{256} << 20));
    } catch (const InputError& error) {
        if (error.cause().find("damaged") == std::string::npos) throw;
        throw InputError(error.place(), error.cause(), error.cure() + unless_raw);
    }
}

}  // namespace

void load_image(Experiment& experiment) {
    MemoryConfig& memory = experiment.memory;
    const std::string& path = experiment.sources.image;
    ImageFormat format = experiment.sources.image_format;
    auto bytes = file_contents(path, format, memory.size_bytes);
    std::string_view file;
    if (bytes) file = {reinterpret_cast<const char*>(bytes->data()), bytes->size()};
    if (format == ImageFormat::automatic) format = recognised(file, experiment);
    if (!bytes || (format == ImageFormat::binary && file.size() > memory.size_bytes)) {
        throw InputError(
            "", concat(quote(path), " does not fit the memory's ", memory.size_bytes, " bytes"),
            "make memory.size larger");
    }
    at_place(path, [&] { refuse_lfs_pointer(file); });
    if (format == ImageFormat::binary) {
        memory.image = std::move(*bytes);
        return;
    }
    SparseImage image(path, memory);
    const auto text = [&] { return as_text(file).value_or(std::string(file)); };
    if (format == ImageFormat::elf) read_elf_image(path, file, memory.base_address, image);
    if (format == ImageFormat::ihex) read_intel_hex(text(), image);
    if (format == ImageFormat::srec) read_s_records(text(), image);
    if (format == ImageFormat::vmem) read_vmem(text(), memory.base_address, image);
    memory.image_segments = image.finish();
}

}  // namespace mbusim::config
