#include "coded_array.hpp"

namespace mbusim {
namespace {

CellArray::PowerUp power_up_of(const MemoryConfig& config, const WordFormat& format) {
    if (config.initial != InitialContents::uninitialised) return {};
    return [seed = config.seed, &format](std::uint64_t word, Flips flips) {
        const unsigned slots = format.codewords_per_word();
        const std::vector<unsigned>& data_cells = format.code().grid().data_cells();
        for (unsigned slot = 0; slot < slots; ++slot) {
            Random random(seed, Stream::uninitialised_cells, word * slots + slot);
            Bits noise = Bits::random(format.code().n(), random);
            // The data cells are random already: they are the flat array's.
            for (unsigned bit = 0; bit < format.live_bits(slot); ++bit) {
                noise.set(data_cells[bit], false);
            }
            flips.set(slot, noise);
        }
    };
}

}  // namespace

CodedArray::CodedArray(const MemoryConfig& config, const MemoryPlan& plan)
    : format_(plan.format),
      array_(plan.words, format_.word_bytes(), cell_layout(format_), power_up_of(config, format_)),
      debugged_(format_) {
    if (config.initial != InitialContents::zero) {
        fill_initial_data(config.seed, 0, array_.bytes(), plan.size_bytes());
    }
    serve_debug(write_of(0, config.image));
    for (const auto& [address, bytes] : config.image_segments) {
        serve_debug(write_of(address, bytes));
    }
}

Bits CodedArray::intact_cells(std::uint64_t word, unsigned slot) const {
    return format_.code().encode(format_.data_of(array_.written(word), slot));
}

Bits CodedArray::cells(std::uint64_t word, unsigned slot) {
    Bits cells = intact_cells(word, slot);
    array_.flips(word).apply_to(cells, slot);
    return cells;
}

void CodedArray::decode(std::uint64_t word, DecodedWord& into, bool checking) {
    into.decode([&](unsigned slot) { return cells(word, slot); }, checking);
}

void CodedArray::store(std::uint64_t word, const DecodedWord& from, Flips flips) const {
    // Nearly always the data is right, and then there is nothing to encode.
    const bool right =
        std::equal(from.bytes(), from.bytes() + format_.word_bytes(), array_.written(word));
    from.for_each_to_store([&](unsigned slot) {
        if (right) return flips.clear(slot);
        flips.set(slot, from.encode(slot) ^ intact_cells(word, slot));
    });
}

void CodedArray::write_back(std::uint64_t word, const DecodedWord& from) {
    array_.change_flips(word, [&](Flips flips) { store(word, from, flips); });
}

void CodedArray::write(const WordSlice& slice, const DecodedWord& from) {
    array_.write(slice, [&](Flips flips) { store(slice.word(), from, flips); });
}

void CodedArray::serve_debug(const Transfer& transfer) {
    for_each_word(transfer, format_.word_bytes(), [&](const WordSlice& slice) {
        if (transfer.write) {
            array_.write(slice, [&](Flips flips) {
                debugged_.replace(slice);
                debugged_.for_each_to_store([&](unsigned slot) { flips.clear(slot); });
            });
        } else if (array_.touched().contains(slice.word())) {
            decode(slice.word(), debugged_);
            slice.read_from(debugged_.bytes());
        } else {
            slice.read_from(array_.written(slice.word()));
        }
    });
}

}  // namespace mbusim
