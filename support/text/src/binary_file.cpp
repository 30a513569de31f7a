#include <mbusim/text/binary_file.hpp>

#include <array>
#include <filesystem>
#include <fstream>

#include <mbusim/base/input_error.hpp>
#include <mbusim/text/line_reader.hpp>
#include <mbusim/text/unpacked_file.hpp>

#include "byte_source.hpp"

namespace mbusim {

std::optional<std::vector<std::uint8_t>> read_binary_file(const std::string& path,
                                                          std::uint64_t most_bytes) {
    check_readable(path);
    std::error_code no_size;
    if (std::filesystem::file_size(path, no_size) > most_bytes && !no_size) return std::nullopt;

    std::ifstream file(path == "-" ? "/dev/stdin" : path, std::ios::binary);
    std::vector<std::uint8_t> bytes;
    std::array<char, 65536> block{};
    while (file.read(block.data(), block.size()).gcount() > 0) {
        bytes.insert(bytes.end(), block.begin(), block.begin() + file.gcount());
        if (bytes.size() > most_bytes) return std::nullopt;
    }
    if (!file.eof()) throw InputError(path, "cannot read it", "check the file");
    return bytes;
}

std::optional<std::vector<std::uint8_t>> read_unpacked_file(const std::string& path,
                                                            std::uint64_t most_bytes) {
    try {
        const ByteSourcePtr source = unpacked(open_bytes(path));
        std::vector<std::uint8_t> bytes;
        std::array<char, 65536> block{};
        while (const std::size_t count = source->read(block.data(), block.size())) {
            bytes.insert(bytes.end(), block.begin(), block.begin() + count);
            if (bytes.size() > most_bytes) return std::nullopt;
        }
        return bytes;
    } catch (const InputError& error) {
        throw error.within(path);
    }
}

}  // namespace mbusim
