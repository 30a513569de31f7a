#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include <mbusim/text/line_reader.hpp>
#include <mbusim/text/unpacked_file.hpp>

namespace mbusim {

/// One pass over a trace. A pipe can be opened only once, so its first bytes must tell whether it
/// is then read as lines or as binary records.
class TraceFile {
public:
    explicit TraceFile(const std::string& path)
        : path_(path), name_(name_of_input(path)), bytes_(open_unpacked(path)) {}

    const std::string& path() const { return path_; }
    const std::string& name() const { return name_; }
    /// Empty once anything is read.
    std::string_view first_bytes() const { return bytes_ ? bytes_->first_block() : ""; }

    LineReader& lines() {
        if (!lines_) lines_ = std::make_unique<LineReader>(name_, std::move(bytes_));
        return *lines_;
    }

    /// False at the end. Throws InputError, with no place.
    bool next_record(void* record, std::size_t bytes) {
        ++records_;
        for (std::size_t filled = 0; filled < bytes;) {
            if (block_.empty()) block_ = bytes_->next_block();
            if (block_.empty() && filled == 0) return false;
            if (block_.empty()) {
                throw InputError(
                    "", concat("the file ends after ", filled, " of its ", bytes, " bytes"),
                    "the trace is cut off, or has records of another size; copy it again");
            }
            const std::size_t taken =
                block_.copy(static_cast<char*>(record) + filled, bytes - filled);
            block_.remove_prefix(taken);
            filled += taken;
        }
        return true;
    }

    /// The lines or records so far, and the place of the last.
    std::uint64_t count() const { return lines_ ? lines_->line_number() : records_; }
    std::string place() const {
        return lines_ ? lines_->place() : concat(name_, ": record ", records_);
    }
    std::optional<double> progress() const {
        return lines_ ? lines_->progress() : bytes_->progress();
    }
    /// As LineReader's.
    std::optional<InputError> binary_data() const {
        return lines_ ? lines_->binary_data() : std::nullopt;
    }

private:
    std::string path_;
    std::string name_;
    std::unique_ptr<UnpackedFile> bytes_;  ///< until `lines_` takes it
    std::unique_ptr<LineReader> lines_;
    std::string_view block_;
    std::uint64_t records_ = 0;
};

}  // namespace mbusim
