#include "reference_memory.hpp"

namespace mbusim::test {

std::uint32_t ReferenceMemory::get(Register name) const {
    const auto found = registers_.find(name);
    return found == registers_.end() ? 0 : found->second;
}

void ReferenceMemory::set(Register name, std::uint32_t value) {
    const std::uint32_t before = get(name);
    registers_[name] = name == Register::status ? before & ~value : value;
    const bool steers_scrubber = name == Register::checking || name == Register::scrub_enable ||
                                 name == Register::scrub_period;
    if (steers_scrubber && value != before) {
        scrub_start_ = now_;
        for (Scrubber& scrubber : scrubbers_) scrubber.steps_since_start = 0;
    }
}

void ReferenceMemory::report(std::uint64_t word, Status status) {
    const bool corrected = status == Status::corrected;
    ++registers_[corrected ? Register::corrected_count : Register::uncorrectable_count];
    const std::uint32_t flag = corrected ? status_corrected : status_uncorrectable;
    if ((get(Register::status) & flag) != 0) return;
    registers_[Register::status] |= flag;

    const std::vector<unsigned>& data_cells = plan_.code().grid().data_cells();
    const std::vector<unsigned>& check_cells = plan_.code().grid().check_cells();
    std::uint32_t data = 0;
    std::uint32_t check = 0;
    for (unsigned bit = 0; bit < 32; ++bit) {
        if (bit < slots_ * data_cells.size() &&
            cells_[word][bit / data_cells.size()].test(data_cells[bit % data_cells.size()])) {
            data |= 1U << bit;
        }
        if (bit < slots_ * check_cells.size() &&
            cells_[word][bit / check_cells.size()].test(check_cells[bit % check_cells.size()])) {
            check |= 1U << bit;
        }
    }
    registers_[corrected ? Register::corrected_data : Register::uncorrectable_data] = data;
    registers_[corrected ? Register::corrected_check : Register::uncorrectable_check] = check;
    registers_[corrected ? Register::corrected_address : Register::uncorrectable_address] =
        static_cast<std::uint32_t>(config_.base_address + word * word_bytes_);
}

void ReferenceMemory::inject(std::uint64_t word) {
    const std::vector<unsigned>& data_cells = plan_.code().grid().data_cells();
    const std::vector<unsigned>& check_cells = plan_.code().grid().check_cells();
    for (const unsigned bit : Bits(get(Register::inject_data)).positions()) {
        if (bit >= slots_ * data_cells.size()) continue;
        cells_[word][bit / data_cells.size()].flip(data_cells[bit % data_cells.size()]);
    }
    for (const unsigned bit : Bits(get(Register::inject_check)).positions()) {
        if (bit >= slots_ * check_cells.size()) continue;
        cells_[word][bit / check_cells.size()].flip(check_cells[bit % check_cells.size()]);
    }
    registers_[Register::inject_data] = registers_[Register::inject_check] = 0;
}

}  // namespace mbusim::test
