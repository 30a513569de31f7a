#include <elf.h>

#include <algorithm>
#include <limits>

#include <mbusim/base/input_error.hpp>
#include <mbusim/config/image.hpp>

namespace mbusim::config {
namespace {

[[noreturn]] void refuse_damaged_elf(const std::string& place, const std::string& cause) {
    throw InputError(place, cause, "the file is damaged, so link or copy it again");
}

}  // namespace

void Elf::Segment::drop_headers_below(std::uint64_t address) {
    if (load_address >= address || run_address != load_address) return;
    const std::uint64_t below = address - load_address;
    if (below > header_bytes) return;
    run_address = load_address = address;
    run_bytes -= below;
    bytes.remove_prefix(below);
}

Elf::Elf(std::string_view file) : file_(file) {
    if (file.substr(0, SELFMAG) != ELFMAG) {
        throw InputError("", file.empty() ? "the file is empty" : "this is not an ELF file",
                         "give the linker's output, not a source, binary or hex file");
    }
    const std::string place = "ELF header";
    const std::string_view identity = part(0, EI_NIDENT, place);
    header_.is_64_bit = identity[EI_CLASS] == ELFCLASS64;
    header_.is_big_endian = identity[EI_DATA] == ELFDATA2MSB;
    if ((!header_.is_64_bit && identity[EI_CLASS] != ELFCLASS32) ||
        (!header_.is_big_endian && identity[EI_DATA] != ELFDATA2LSB) ||
        identity[EI_VERSION] != EV_CURRENT) {
        refuse_damaged_elf(place, "its width, byte order or version is unknown");
    }
    std::string_view fields =
        part(0, header_.is_64_bit ? sizeof(Elf64_Ehdr) : sizeof(Elf32_Ehdr), place)
            .substr(EI_NIDENT);
    header_.type = take(fields, 2);
    header_.machine = take(fields, 2);
    take(fields, 4);  // the version again
    header_.entry = take_address(fields);
    segments_.offset = take_address(fields);
    sections_.offset = take_address(fields);
    header_.flags = take(fields, 4);
    take(fields, 2);  // this header's size
    for (Table* table : {&segments_, &sections_}) {
        table->entry_bytes = take(fields, 2);
        table->entries = take(fields, 2);
    }
    if (header_.type == ET_REL) {
        throw InputError(place, "this is an object file, not a program", "link it, without -c");
    }
}

std::vector<Elf::Segment> Elf::segments() const {
    const bool wide = header_.is_64_bit;
    const std::string_view table =
        bytes_of(segments_, wide ? sizeof(Elf64_Phdr) : sizeof(Elf32_Phdr), "program headers");
    const auto wraps = [wide](std::uint64_t address, std::uint64_t length) {
        const std::uint64_t last = std::numeric_limits<std::uint64_t>::max() >> (wide ? 0 : 32);
        return length != 0 && length - 1 > last - address;
    };
    std::vector<Segment> all;
    for (unsigned number = 0; number < segments_.entries; ++number) {
        std::string_view fields = table.substr(number * segments_.entry_bytes);
        Segment& segment = all.emplace_back(Segment{number, take(fields, 4)});
        if (segment.type != PT_LOAD) continue;
        if (wide) take(fields, 4);  // the flags, which a 32-bit file has further on
        const std::uint64_t offset = take_address(fields);
        segment.run_address = take_address(fields);
        segment.load_address = take_address(fields);
        const std::uint64_t length = take_address(fields);
        segment.run_bytes = take_address(fields);

        const std::string place = concat("segment ", number);
        if (length > segment.run_bytes) {
            refuse_damaged_elf(place, concat("it has ", length, " bytes in the file but only ",
                                             segment.run_bytes, " in memory"));
        }
        if (wraps(segment.run_address, segment.run_bytes) || wraps(segment.load_address, length)) {
            refuse_damaged_elf(place, "it runs past the end of the address space");
        }
        // Linkers give any offset to a segment with nothing in the file.
        segment.bytes = part(length == 0 ? 0 : offset, length, place);
        if (offset == 0 && segments_.offset == (wide ? sizeof(Elf64_Ehdr) : sizeof(Elf32_Ehdr))) {
            segment.header_bytes =
                std::min(segment.bytes.find_first_not_of('\0', segments_.offset + table.size()),
                         segment.bytes.size());
        }
    }
    // The section headers come last, so their loss shows a partial copy.
    part(sections_.offset, sections_.entries * sections_.entry_bytes, "section headers");
    return all;
}

std::vector<std::string_view> Elf::sections() const {
    const std::string_view table = bytes_of(
        sections_, header_.is_64_bit ? sizeof(Elf64_Shdr) : sizeof(Elf32_Shdr), "section headers");
    std::vector<std::string_view> loaded;
    for (unsigned number = 0; number < sections_.entries; ++number) {
        std::string_view fields = table.substr(number * sections_.entry_bytes);
        take(fields, 4);  // the name
        const std::uint64_t type = take(fields, 4);
        const std::uint64_t flags = take_address(fields);
        take_address(fields);  // where the program uses it
        const std::uint64_t offset = take_address(fields);
        const std::uint64_t length = take_address(fields);
        if ((flags & SHF_ALLOC) == 0 || type == SHT_NOBITS || length == 0) continue;
        loaded.push_back(part(offset, length, concat("section ", number)));
    }
    return loaded;
}

std::string_view Elf::part(std::uint64_t offset, std::uint64_t length,
                           const std::string& place) const {
    if (offset > file_.size() || length > file_.size() - offset) {
        throw InputError(place,
                         concat("the file is cut off: it has ", file_.size(),
                                " bytes, and this part takes ", length, " from byte ", offset),
                         "link or copy it again");
    }
    return file_.substr(offset, length);
}

std::string_view Elf::bytes_of(const Table& table, std::size_t entry_bytes,
                               const std::string& place) const {
    if (table.entries != 0 && table.entry_bytes != entry_bytes) {
        refuse_damaged_elf(place,
                           concat("each has ", table.entry_bytes, " bytes, not ", entry_bytes));
    }
    return part(table.offset, table.entries * entry_bytes, place);
}

std::uint64_t Elf::take(std::string_view& record, std::size_t bytes) const {
    std::uint64_t value = 0;
    for (std::size_t i = 0; i < bytes; ++i) {
        const char byte = record[header_.is_big_endian ? i : bytes - 1 - i];
        value = value << 8 | static_cast<unsigned char>(byte);
    }
    record.remove_prefix(bytes);
    return value;
}

std::uint64_t Elf::take_address(std::string_view& record) const {
    return take(record, header_.is_64_bit ? 8 : 4);
}

}  // namespace mbusim::config
