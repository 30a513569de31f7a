#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <mbusim/config/experiment.hpp>

namespace mbusim::config {

/// Gives the memory the image that `sources` names. Throws InputError.
void load_image(Experiment& experiment);

/// An ELF file of either width and byte order. Throws InputError, with the part of the file at
/// fault as its place, or none if the fault is the whole file's.
class Elf {
public:
    /// The addresses of a loadable one do not wrap round; any other has no bytes.
    struct Segment {
        unsigned number = 0;             ///< as readelf counts them
        std::uint64_t type = 0;          ///< PT_LOAD and so on
        std::uint64_t load_address = 0;  ///< where `bytes` lie at reset
        std::uint64_t run_address = 0;   ///< where the program uses them
        std::uint64_t run_bytes = 0;     ///< with those that the file leaves out, such as .bss
        std::string_view bytes;          ///< within the file

        /// How many of the first bytes are only the file's own headers, and zeros after them.
        std::size_t header_bytes = 0;
        /// With -Ttext and no script, a linker loads those on the page before the code.
        void drop_headers_below(std::uint64_t address);
    };

    struct Header {
        bool is_64_bit = false;
        bool is_big_endian = false;
        std::uint64_t type = 0;
        std::uint64_t machine = 0;
        std::uint64_t entry = 0;
        std::uint64_t flags = 0;
    };

    /// Reads only the header. `file` must outlive this and all that it gives.
    explicit Elf(std::string_view file);

    const Header& header() const { return header_; }
    std::vector<Segment> segments() const;
    /// The bytes of each section that the program has in memory.
    std::vector<std::string_view> sections() const;

private:
    struct Table {
        std::uint64_t offset = 0;
        std::uint64_t entry_bytes = 0;
        std::uint64_t entries = 0;
    };

    std::string_view part(std::uint64_t offset, std::uint64_t length,
                          const std::string& place) const;
    std::string_view bytes_of(const Table& table, std::size_t entry_bytes,
                              const std::string& place) const;
    /// Removes a field from the front of `record`.
    std::uint64_t take(std::string_view& record, std::size_t bytes) const;
    std::uint64_t take_address(std::string_view& record) const;

    std::string_view file_;
    Header header_;
    Table segments_;
    Table sections_;
};

}  // namespace mbusim::config
