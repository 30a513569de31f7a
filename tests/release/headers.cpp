// The 113 headers of release 0.1.0, each followed by the public names that it declares, as clang
// listed them. A header comes after those that it included, so a name cannot move to a later one.
// Templates are in manual_test.cpp.

#include "kept.hpp"

#include <mbusim/base/input_error.hpp>
static_assert(std::is_convertible_v<InputError*, std::invalid_argument*>);
CONSTRUCTOR(InputError, (std::string, std::string, std::string));
METHOD(place, const std::string&(const InputError&));
METHOD(cause, const std::string&(const InputError&));
METHOD(cure, const std::string&(const InputError&));
METHOD(within, InputError(const InputError&, const std::string&));
FUNCTION(quote, std::string(std::string_view));
FUNCTION(suggest,
         std::string(std::string_view, const std::vector<std::string>&, const std::string&));
FUNCTION(suggest, std::string(std::string_view, const std::vector<std::string>&));

#include <mbusim/base/integers.hpp>
TYPE(Uint128);
FUNCTION(divide_rounding_up, std::uint64_t(std::uint64_t, std::uint64_t));
FUNCTION(low_mask, std::uint64_t(unsigned int));
FUNCTION(weight, unsigned int(std::uint64_t));
FUNCTION(parity, bool(std::uint64_t));
FUNCTION(lowest_bit, unsigned int(std::uint64_t));
FUNCTION(highest_bit, unsigned int(std::uint64_t));
FUNCTION(is_power_of_two, bool(std::uint64_t));
FUNCTION(log2_rounding_up, unsigned int(std::uint64_t));

#include <mbusim/base/random.hpp>
static_assert(int(Stream::initial_data) == 1);
static_assert(int(Stream::uninitialised_cells) == 2);
static_assert(int(Stream::strikes) == 3);
static_assert(int(Stream::workload) == 4);
static_assert(int(Stream::write_data) == 5);
static_assert(int(Stream::coverage) == 6);
static_assert(int(Stream::lifetime) == 7);
static_assert(int(Stream::search) == 8);
static_assert(int(Stream::test_vectors) == 9);
TYPE(Random::result_type);
CONSTRUCTOR(Random, (std::uint64_t, Stream, std::uint64_t));
CONSTRUCTOR(Random, (std::uint64_t, Stream));
FUNCTION(Random::min, Random::result_type());
FUNCTION(Random::max, Random::result_type());
METHOD(operator(), Random::result_type(Random&));
METHOD(discard, void(Random&, std::uint64_t));
METHOD(below, std::uint64_t(Random&, std::uint64_t));
METHOD(fraction, double(Random&));
METHOD(fill, void(Random&, std::uint8_t*, std::size_t));
FUNCTION(fill_initial_data, void(std::uint64_t, std::uint64_t, std::uint8_t*, std::size_t));

#include <mbusim/base/version.hpp>
CONSTANT(result_format);
FUNCTION(version, const char*());

#include <mbusim/text/atomic_file.hpp>
static_assert(count_up({Flush::first, Flush::later}));
CONSTRUCTOR(AtomicFile, (const std::string&));
METHOD(stream, std::ostream&(AtomicFile&));
METHOD(commit, void(AtomicFile&, Flush));
METHOD(commit, void(AtomicFile&));
FUNCTION(is_standard_output, bool(std::string_view));
FUNCTION(write_file, void(const std::string&, std::string_view, Flush));
FUNCTION(write_file, void(const std::string&, std::string_view));

#include <mbusim/text/binary_file.hpp>
FUNCTION(read_binary_file,
         std::optional<std::vector<std::uint8_t>>(const std::string&, std::uint64_t));

#include <mbusim/text/csv_writer.hpp>
CONSTRUCTOR(CsvWriter, (std::ostream&));
METHOD(text, CsvWriter&(CsvWriter&, std::string_view));
METHOD(hex, CsvWriter&(CsvWriter&, std::uint64_t));
METHOD(blank, CsvWriter&(CsvWriter&));
METHOD(end_row, void(CsvWriter&));
METHOD(row, void(CsvWriter&, const std::vector<std::string>&));

#include <mbusim/text/line_reader.hpp>
CONSTANT(longest_line_bytes);
CONSTRUCTOR(LineReader, (const std::string&));
METHOD(next, bool(LineReader&, std::string_view&));
METHOD(preview, std::string_view(LineReader&));
METHOD(name, const std::string&(const LineReader&));
METHOD(line_number, std::uint64_t(const LineReader&));
METHOD(place, std::string(const LineReader&));
METHOD(progress, std::optional<double>(const LineReader&));
FUNCTION(is_stream, bool(const std::string&));
FUNCTION(check_readable, void(const std::string&));
FUNCTION(read_text_file, std::string(const std::string&, std::size_t));
FUNCTION(read_text_file, std::string(const std::string&));

#include <mbusim/text/percent.hpp>
FUNCTION(format_percent, std::string(double, int));
FUNCTION(format_percent, std::string(double));

#include <mbusim/text/quantity.hpp>
FUNCTION(parse_count, std::uint64_t(std::string_view));
FUNCTION(parse_integer, std::uint64_t(std::string_view));
FUNCTION(parse_number, double(std::string_view));
FUNCTION(parse_bytes, std::uint64_t(std::string_view));
FUNCTION(parse_seconds, double(std::string_view));
FUNCTION(parse_hertz, double(std::string_view));
FUNCTION(parse_rate, double(std::string_view));
FUNCTION(format_count, std::string(std::uint64_t));
FUNCTION(format_bytes, std::string(std::uint64_t));
FUNCTION(format_seconds, std::string(double));
FUNCTION(format_hertz, std::string(double));
FUNCTION(format_rate, std::string(double));
FUNCTION(format_exact_bytes, std::string(std::uint64_t));
FUNCTION(format_exact_seconds, std::string(double));
FUNCTION(format_exact_hertz, std::string(double));
FUNCTION(format_exact_rate, std::string(double));

#include <mbusim/text/table_reader.hpp>
AGGREGATE(TableColumn, it.names, it.required, it.is_list, it.hints);
FUNCTION(split_row,
         bool(std::string_view, char, std::vector<std::string>&, const std::vector<bool>&));
FUNCTION(split_row, bool(std::string_view, char, std::vector<std::string>&));
FUNCTION(is_no_row, bool(std::string_view));
FUNCTION(doubt_about_base, std::optional<std::string>(std::string_view));
CONSTRUCTOR(TableReader, (LineReader&, std::vector<TableColumn>));
FUNCTION(TableReader::has_header, bool(std::string_view, const std::vector<TableColumn>&));
METHOD(next, bool(TableReader&));
METHOD(cell, std::string_view(const TableReader&, std::size_t));
METHOD(warnings, const std::vector<std::string>&(const TableReader&));

#include <mbusim/text/words.hpp>
FUNCTION(is_blank, bool(char));
FUNCTION(is_digit, bool(char));
FUNCTION(lower_case, char(char));
FUNCTION(lower_case, std::string(std::string_view));
FUNCTION(same_word, bool(std::string_view, std::string_view));
FUNCTION(starts_with, bool(std::string_view, std::string_view));
FUNCTION(trim, std::string_view(std::string_view));
FUNCTION(says_nothing, bool(std::string_view));
FUNCTION(take_word, std::string_view(std::string_view&));
FUNCTION(take_line, std::string_view(std::string_view&));

#include <mbusim/codes/bits.hpp>
CONSTANT(Bits::capacity);
CONSTANT(Bits::limb_count);
CONSTRUCTOR(Bits, ());
CONSTRUCTOR(Bits, (std::uint64_t));
FUNCTION(Bits::at, Bits(const std::vector<unsigned int>&));
FUNCTION(Bits::random, Bits(unsigned int, Random&));
FUNCTION(Bits::from_bytes, Bits(const std::uint8_t*, unsigned int, unsigned int));
METHOD(to_bytes, void(const Bits&, std::uint8_t*, unsigned int, unsigned int));
METHOD(test, bool(const Bits&, unsigned int));
METHOD(flip, void(Bits&, unsigned int));
METHOD(set, void(Bits&, unsigned int, bool));
METHOD(set, void(Bits&, unsigned int));
METHOD(field, std::uint64_t(const Bits&, unsigned int, unsigned int));
METHOD(set_field, void(Bits&, unsigned int, unsigned int, std::uint64_t));
METHOD(limb, std::uint64_t(const Bits&, unsigned int));
METHOD(limb, std::uint64_t&(Bits&, unsigned int));
METHOD(truncated, Bits(const Bits&, unsigned int));
METHOD(any, bool(const Bits&));
METHOD(count, unsigned int(const Bits&));
METHOD(positions, std::vector<unsigned int>(const Bits&));
METHOD(binary, std::string(const Bits&, unsigned int));
METHOD(hex, std::string(const Bits&, unsigned int));
METHOD(operator^=, Bits&(Bits&, const Bits&));
METHOD(operator&=, Bits&(Bits&, const Bits&));
FUNCTION(operator^, Bits(Bits, const Bits&));
FUNCTION(operator&, Bits(Bits, const Bits&));
FUNCTION(operator==, bool(const Bits&, const Bits&));
FUNCTION(operator!=, bool(const Bits&, const Bits&));
METHOD(operator(), std::size_t(const Bits::Hash&, const Bits&));

#include <mbusim/codes/cost.hpp>
static_assert(count_up({CostBasis::published, CostBasis::synthesised, CostBasis::declared,
                        CostBasis::estimated}));
AGGREGATE(CircuitCost, it.area_um2, it.power_mw, it.delay_ns, it.basis, it.source);
AGGREGATE(CodecCost, it.encoder, it.decoder);
static_assert(count_up({CostPreference::published, CostPreference::synthesised}));
AGGREGATE(KnownCost, it.stated, it.synthesised);
AGGREGATE(KnownCosts, it.encoder, it.decoder);
FUNCTION(estimate_cost, CodecCost(const Code&));

#include <mbusim/codes/grid.hpp>
TYPE(Grid::Row);
CONSTRUCTOR(Grid, (const std::vector<Grid::Row>&));
FUNCTION(Grid::wrapped, Grid(const Grid::Row&, unsigned int));
METHOD(cell_count, unsigned int(const Grid&));
METHOD(row_lengths, const std::vector<unsigned int>&(const Grid&));
METHOD(cell_at, unsigned int(const Grid&, unsigned int, unsigned int));
METHOD(name_of, const std::string&(const Grid&, unsigned int));
METHOD(names_of, std::string(const Grid&, const Bits&));
METHOD(find, unsigned int(const Grid&, std::string_view));
METHOD(data_cells, const std::vector<unsigned int>&(const Grid&));
METHOD(check_cells, const std::vector<unsigned int>&(const Grid&));
METHOD(data_of, Bits(const Grid&, const Bits&));
METHOD(place, Bits(const Grid&, const Bits&));
FUNCTION(numbered, Grid::Row(const std::string&, unsigned int, unsigned int));
FUNCTION(row_of, Grid::Row(const std::vector<Grid::Row>&));

#include <mbusim/codes/status.hpp>
static_assert(count_up({Status::clean, Status::corrected, Status::uncorrectable}));
FUNCTION(to_string, const char*(Status));

#include <mbusim/codes/code.hpp>
AGGREGATE(Decoded, it.data, it.status, it.passes, it.extended);
AGGREGATE(DecodeStep, it.title, it.notes, it.flipped);
AGGREGATE(Code::Description, it.name, it.guarantee, it.depends_on_data, it.model_only,
          it.corrects_any);
METHOD(encode, Bits(const Code&, const Bits&));
METHOD(decode, Decoded(const Code&, const Bits&));
METHOD(decode_batch, void(const Code&, DecodeBatch&));
METHOD(explain, std::vector<DecodeStep>(const Code&, const Bits&));
METHOD(name, const std::string&(const Code&));
METHOD(description, const Code::Description&(const Code&));
METHOD(grid, const Grid&(const Code&));
METHOD(n, unsigned int(const Code&));
METHOD(k, unsigned int(const Code&));
METHOD(cost, CodecCost(const Code&, CostPreference));
METHOD(cost, CodecCost(const Code&));
METHOD(known_costs, const KnownCosts&(const Code&));
METHOD(set_known_costs, void(Code&, KnownCosts));
TYPE(CodePtr);
FUNCTION(code_name, std::string(const std::string&, const Grid&));

#include <mbusim/codes/xor_map.hpp>
CONSTRUCTOR(XorMap, (const std::vector<std::uint64_t>&));
METHOD(operator(), std::uint64_t(const XorMap&, std::uint64_t));
METHOD(operator(), std::uint64_t(const XorMap&, const Bits&));

#include <mbusim/codes/syndrome_code.hpp>
static_assert(std::is_convertible_v<SyndromeCode*, Code*>);
TYPE(SyndromeCode::Pattern);
CONSTRUCTOR(SyndromeCode, (Code::Description, const Grid&, std::vector<Bits>,
                           std::vector<SyndromeCode::Pattern>));
METHOD(encode, Bits(const SyndromeCode&, const Bits&));
METHOD(decode, Decoded(const SyndromeCode&, const Bits&));
METHOD(decode_batch, void(const SyndromeCode&, DecodeBatch&));
METHOD(explain, std::vector<DecodeStep>(const SyndromeCode&, const Bits&));
METHOD(parity_checks, const std::vector<Bits>&(const SyndromeCode&));
METHOD(correctable, const std::vector<SyndromeCode::Pattern>&(const SyndromeCode&));
METHOD(syndrome, Bits(const SyndromeCode&, const Bits&));
FUNCTION(single_flips, std::vector<SyndromeCode::Pattern>(unsigned int));
FUNCTION(rows_of_columns, std::vector<Bits>(const std::vector<std::uint64_t>&, unsigned int));

#include <mbusim/codes/bursts.hpp>
FUNCTION(burst_offsets, SyndromeCode::Pattern(const std::string&));
FUNCTION(burst_patterns,
         std::vector<SyndromeCode::Pattern>(const std::vector<std::string>&, unsigned int));
FUNCTION(linear_cell_names, Grid::Row(unsigned int, const std::vector<unsigned int>&));
FUNCTION(make_burst_code,
         std::shared_ptr<SyndromeCode>(const std::string&, const std::vector<std::uint64_t>&,
                                       const std::vector<std::string>&));

#include <mbusim/codes/catalogue.hpp>
FUNCTION(Catalogue::standard, Catalogue());
METHOD(add, void(Catalogue&, CodePtr));
METHOD(contains, bool(const Catalogue&, std::string_view));
METHOD(find, CodePtr(const Catalogue&, std::string_view));
METHOD(names, std::vector<std::string>(const Catalogue&));

#include <mbusim/codes/cost_scale.hpp>
AGGREGATE(CostScale, it.area, it.power, it.delay);
FUNCTION(catalogue_cost_scale, CostScale());

#include <mbusim/codes/decode_batch.hpp>
CONSTANT(DecodeBatch::capacity);
TYPE(DecodeBatch::Limbs);
AGGREGATE(DecodeBatch, it.size, it.cells, it.data, it.status, it.two_passes);

#include <mbusim/codes/families/burst.hpp>
FUNCTION(make_secdaec, std::shared_ptr<SyndromeCode>(unsigned int));
FUNCTION(make_bec3, std::shared_ptr<SyndromeCode>(unsigned int));
FUNCTION(make_qaec, std::shared_ptr<SyndromeCode>(unsigned int));

#include <mbusim/codes/families/common/hamming_row.hpp>
TYPE(HammingRow::Checks);
CONSTRUCTOR(HammingRow, (unsigned int, HammingRow::Checks));
METHOD(data_bits, unsigned int(const HammingRow&));
METHOD(check_bits, unsigned int(const HammingRow&));
METHOD(length, unsigned int(const HammingRow&));
METHOD(checks, const HammingRow::Checks&(const HammingRow&));
METHOD(encode, std::uint64_t(const HammingRow&, std::uint64_t));
METHOD(encode_extended, std::uint64_t(const HammingRow&, std::uint64_t));
METHOD(syndrome, std::uint64_t(const HammingRow&, std::uint64_t));
METHOD(cell_named_by, std::uint64_t(const HammingRow&, std::uint64_t));
METHOD(single_error, std::uint64_t(const HammingRow&, std::uint64_t));
FUNCTION(positional_checks, HammingRow::Checks(unsigned int));

#include <mbusim/codes/families/clc.hpp>
static_assert(count_up({ClcMode::standard, ClcMode::extended, ClcMode::adaptive}));
static_assert(std::is_convertible_v<Clc*, Code*>);
CONSTRUCTOR(Clc, (ClcMode, unsigned int, unsigned int));
METHOD(encode, Bits(const Clc&, const Bits&));
METHOD(decode, Decoded(const Clc&, const Bits&));
METHOD(decode_batch, void(const Clc&, DecodeBatch&));
METHOD(explain, std::vector<DecodeStep>(const Clc&, const Bits&));
METHOD(mode, ClcMode(const Clc&));
METHOD(data_rows, unsigned int(const Clc&));
METHOD(row_code, const HammingRow&(const Clc&));
METHOD(after_pass, Bits(const Clc&, const Bits&));
METHOD(sets_extend, bool(const Clc&, const Bits&));
METHOD(raises_flag, bool(const Clc&, const Bits&));
FUNCTION(make_clc, std::shared_ptr<Clc>(ClcMode, unsigned int, unsigned int));

#include <mbusim/codes/families/common/line_parity_code.hpp>
static_assert(std::is_convertible_v<LineParityCode*, Code*>);
AGGREGATE(LineParityCode::Line, it.data, it.cell);
TYPE(LineParityCode::Direction);
METHOD(encode, Bits(const LineParityCode&, const Bits&));
METHOD(data_rows, unsigned int(const LineParityCode&));
METHOD(data_columns, unsigned int(const LineParityCode&));
METHOD(directions, const std::vector<LineParityCode::Direction>&(const LineParityCode&));

#include <mbusim/codes/families/common/product_code.hpp>
static_assert(std::is_convertible_v<ProductCode*, Code*>);
CONSTANT(ProductCode::radius);
METHOD(encode, Bits(const ProductCode&, const Bits&));
METHOD(line_code, const HammingRow&(const ProductCode&));
METHOD(side, unsigned int(const ProductCode&));
static_assert(std::is_convertible_v<SmallProductCode*, ProductCode*>);

#include <mbusim/codes/families/common/two_row_code.hpp>
static_assert(std::is_convertible_v<TwoRowCode*, Code*>);
AGGREGATE(TwoRowCode::Sum, it.first_bit, it.second_bit, it.width);
AGGREGATE(TwoRowCode::Lane, it.data, it.h);
METHOD(h_bits, unsigned int(const TwoRowCode::Definition&));
AGGREGATE(TwoRowCode::Definition, it.half_bits, it.sums, it.parities, it.lanes);
CONSTRUCTOR(TwoRowCode, (const std::string&, std::string, TwoRowCode::Definition));
METHOD(encode, Bits(const TwoRowCode&, const Bits&));
METHOD(decode, Decoded(const TwoRowCode&, const Bits&));
METHOD(explain, std::vector<DecodeStep>(const TwoRowCode&, const Bits&));
METHOD(definition, const TwoRowCode::Definition&(const TwoRowCode&));

#include <mbusim/codes/families/dected.hpp>
AGGREGATE(Bch, it.field_bits, it.field_polynomial, it.generator, it.powers);
FUNCTION(dected_bch, Bch(unsigned int));
FUNCTION(make_dected, std::shared_ptr<SyndromeCode>(unsigned int));

#include <mbusim/codes/families/dmc.hpp>
FUNCTION(make_dmc, std::shared_ptr<TwoRowCode>());

#include <mbusim/codes/families/hsiao.hpp>
FUNCTION(make_hsiao, std::shared_ptr<SyndromeCode>(unsigned int));

#include <mbusim/codes/families/hvd.hpp>
static_assert(std::is_convertible_v<Hvd*, LineParityCode*>);
CONSTRUCTOR(Hvd, ());
METHOD(decode, Decoded(const Hvd&, const Bits&));
METHOD(explain, std::vector<DecodeStep>(const Hvd&, const Bits&));
FUNCTION(make_hvd, std::shared_ptr<Hvd>());

#include <mbusim/codes/families/matrix.hpp>
static_assert(std::is_convertible_v<MatrixCode*, Code*>);
CONSTANT(MatrixCode::data_rows);
CONSTRUCTOR(MatrixCode, ());
METHOD(encode, Bits(const MatrixCode&, const Bits&));
METHOD(decode, Decoded(const MatrixCode&, const Bits&));
METHOD(explain, std::vector<DecodeStep>(const MatrixCode&, const Bits&));
METHOD(row_code, const HammingRow&(const MatrixCode&));
FUNCTION(make_matrix, std::shared_ptr<MatrixCode>());

#include <mbusim/codes/families/mrsc.hpp>
static_assert(std::is_convertible_v<Mrsc*, Code*>);
AGGREGATE(Mrsc::Equation, it.cell, it.data_bits);
AGGREGATE(Mrsc::Region, it.column_13, it.column_24);
CONSTANT(Mrsc::di_cells);
CONSTANT(Mrsc::p_cells);
CONSTANT(Mrsc::cb13_cells);
CONSTANT(Mrsc::cb24_cells);
CONSTANT(Mrsc::region_1_votes);
CONSTANT(Mrsc::region_2_votes);
CONSTANT(Mrsc::regions);
FUNCTION(Mrsc::equations, std::vector<Mrsc::Equation>());
CONSTRUCTOR(Mrsc, ());
METHOD(encode, Bits(const Mrsc&, const Bits&));
METHOD(decode, Decoded(const Mrsc&, const Bits&));
METHOD(explain, std::vector<DecodeStep>(const Mrsc&, const Bits&));
FUNCTION(make_mrsc, std::shared_ptr<Mrsc>());

#include <mbusim/codes/families/opc.hpp>
FUNCTION(make_opc, std::shared_ptr<TwoRowCode>(unsigned int));

#include <mbusim/codes/families/parity.hpp>
FUNCTION(make_parity, std::shared_ptr<SyndromeCode>(unsigned int));

#include <mbusim/codes/families/parity3d.hpp>
static_assert(std::is_convertible_v<Parity3d*, LineParityCode*>);
CONSTRUCTOR(Parity3d, (unsigned int));
METHOD(decode, Decoded(const Parity3d&, const Bits&));
METHOD(explain, std::vector<DecodeStep>(const Parity3d&, const Bits&));
FUNCTION(make_parity3d, std::shared_ptr<Parity3d>(unsigned int));

#include <mbusim/codes/families/pbd.hpp>
static_assert(std::is_convertible_v<Pbd*, Code*>);
CONSTANT(Pbd::bytes);
CONSTANT(Pbd::row_length);
CONSTRUCTOR(Pbd, ());
METHOD(encode, Bits(const Pbd&, const Bits&));
METHOD(decode, Decoded(const Pbd&, const Bits&));
METHOD(explain, std::vector<DecodeStep>(const Pbd&, const Bits&));
FUNCTION(make_pbd, std::shared_ptr<Pbd>());

#include <mbusim/codes/families/pcosa.hpp>
static_assert(std::is_convertible_v<Pcosa*, SmallProductCode*>);
static_assert(count_up({Pcosa::Step::none, Pcosa::Step::hamming_rows, Pcosa::Step::hamming_columns,
                        Pcosa::Step::sc1_by_sp2, Pcosa::Step::sp1_by_sc2, Pcosa::Step::sp1_by_sp2,
                        Pcosa::Step::square, Pcosa::Step::upper_of_double,
                        Pcosa::Step::lower_of_double}));
TYPE(Pcosa::Steps);
CONSTANT(Pcosa::some);
AGGREGATE(Pcosa::SindRule, it.sind, it.steps, it.source);
static_assert(count_up({Pcosa::Needs::nothing, Pcosa::Needs::double_row,
                        Pcosa::Needs::double_column}));
AGGREGATE(Pcosa::SizeRule, it.rows, it.columns, it.needs, it.steps, it.source);
CONSTANT(Pcosa::sind_rules);
CONSTANT(Pcosa::size_rules);
CONSTANT(Pcosa::default_steps);
CONSTANT(Pcosa::first_c2_row);
CONSTRUCTOR(Pcosa, ());
METHOD(decode, Decoded(const Pcosa&, const Bits&));
METHOD(decode_batch, void(const Pcosa&, DecodeBatch&));
METHOD(explain, std::vector<DecodeStep>(const Pcosa&, const Bits&));
FUNCTION(make_pcosa, std::shared_ptr<Pcosa>());

#include <mbusim/codes/families/pcosa_full.hpp>
static_assert(std::is_convertible_v<PcosaFull*, SmallProductCode*>);
CONSTRUCTOR(PcosaFull, ());
METHOD(decode, Decoded(const PcosaFull&, const Bits&));
METHOD(decode_batch, void(const PcosaFull&, DecodeBatch&));
METHOD(explain, std::vector<DecodeStep>(const PcosaFull&, const Bits&));
FUNCTION(make_pcosa_full, std::shared_ptr<PcosaFull>());

#include <mbusim/codes/families/pcosa_large.hpp>
static_assert(std::is_convertible_v<PcosaLarge*, ProductCode*>);
CONSTRUCTOR(PcosaLarge, (unsigned int));
METHOD(decode, Decoded(const PcosaLarge&, const Bits&));
METHOD(explain, std::vector<DecodeStep>(const PcosaLarge&, const Bits&));
FUNCTION(make_pcosa_large, std::shared_ptr<PcosaLarge>(unsigned int));

#include <mbusim/codes/families/reed_muller.hpp>
static_assert(std::is_convertible_v<ReedMuller*, Code*>);
CONSTANT(ReedMuller::variables);
CONSTANT(ReedMuller::order);
FUNCTION(ReedMuller::monomials, std::vector<unsigned int>(unsigned int));
FUNCTION(ReedMuller::cells_of, std::uint32_t(unsigned int));
FUNCTION(ReedMuller::voters, std::vector<std::uint32_t>(unsigned int));
CONSTRUCTOR(ReedMuller, ());
METHOD(encode, Bits(const ReedMuller&, const Bits&));
METHOD(decode, Decoded(const ReedMuller&, const Bits&));
METHOD(explain, std::vector<DecodeStep>(const ReedMuller&, const Bits&));
FUNCTION(make_reed_muller, std::shared_ptr<ReedMuller>());

#include <mbusim/codes/families/tmr.hpp>
static_assert(std::is_convertible_v<Tmr*, Code*>);
CONSTRUCTOR(Tmr, (unsigned int));
METHOD(encode, Bits(const Tmr&, const Bits&));
METHOD(decode, Decoded(const Tmr&, const Bits&));
METHOD(explain, std::vector<DecodeStep>(const Tmr&, const Bits&));
FUNCTION(make_tmr, std::shared_ptr<Tmr>(unsigned int));

#include <mbusim/codes/families/unprotected.hpp>
FUNCTION(make_unprotected, std::shared_ptr<SyndromeCode>(unsigned int));

#include <mbusim/codes/self_check.hpp>
FUNCTION(check_round_trip, void(const Code&));
FUNCTION(check_description, void(const Code&));

#include <mbusim/codes/word_format.hpp>
CONSTANT(WordFormat::most_bits);
CONSTRUCTOR(WordFormat, (CodePtr, std::optional<unsigned int>));
CONSTRUCTOR(WordFormat, (CodePtr));
METHOD(code, const Code&(const WordFormat&));
METHOD(shared_code, const CodePtr&(const WordFormat&));
METHOD(word_bits, unsigned int(const WordFormat&));
METHOD(word_bytes, unsigned int(const WordFormat&));
METHOD(codewords_per_word, unsigned int(const WordFormat&));
METHOD(first_bit, unsigned int(const WordFormat&, unsigned int));
METHOD(live_bits, unsigned int(const WordFormat&, unsigned int));
METHOD(slot_of_bit, unsigned int(const WordFormat&, unsigned int));
METHOD(data_of, Bits(const WordFormat&, const std::uint8_t*, unsigned int));
METHOD(set_data, void(const WordFormat&, std::uint8_t*, unsigned int, const Bits&));

#include <mbusim/faults/arrivals.hpp>
TYPE(Tick);
CONSTANT(never);
CONSTRUCTOR(PoissonArrivals, (double));
METHOD(next, Tick(PoissonArrivals&, Random&));

#include <mbusim/faults/shape.hpp>
FUNCTION(operator==, bool(const Offset&, const Offset&));
FUNCTION(operator<, bool(const Offset&, const Offset&));
AGGREGATE(Offset, it.row, it.column);
TYPE(Shape);
CONSTANT(largest_shape);
FUNCTION(shape_from_picture, Shape(const std::vector<std::string>&));
FUNCTION(picture_of, std::vector<std::string>(const Shape&));
FUNCTION(burst_shape, Shape(unsigned int));
CONSTANT(largest_listed_cluster);
FUNCTION(packed_clusters, const std::vector<std::uint64_t>&(unsigned int));
FUNCTION(unpack_cluster, Shape(std::uint64_t));
FUNCTION(draw_cluster, Shape(unsigned int, Random&));

#include <mbusim/faults/fault_config.hpp>
CONSTANT(seconds_per_hour);
CONSTANT(seconds_per_day);
CONSTANT(seconds_per_year);
static_assert(count_up({RateCounts::strikes, RateCounts::upsets}));
static_assert(count_up({ShapeKind::cluster, ShapeKind::burst, ShapeKind::patterns}));
AGGREGATE(WeightedShape, it.shape, it.weight);
AGGREGATE(FaultConfig, it.rate_per_bit_second, it.rate_counts, it.acceleration, it.shape, it.sizes,
          it.patterns);
AGGREGATE(MissionPhase, it.name, it.share, it.faults);
AGGREGATE(Mission, it.duration_seconds, it.phases);

#include <mbusim/faults/geometry.hpp>
static_assert(count_up({Layout::tile, Layout::line}));
FUNCTION(operator==, bool(const CellAddress&, const CellAddress&));
AGGREGATE(CellAddress, it.codeword, it.cell);
AGGREGATE(Position, it.row, it.column);
CONSTANT(Geometry::most_interleave);
CONSTRUCTOR(Geometry, (const std::vector<unsigned int>&, std::uint64_t, Layout, unsigned int,
                       std::optional<std::uint64_t>));
CONSTRUCTOR(Geometry, (const std::vector<unsigned int>&, std::uint64_t, Layout));
METHOD(codewords, std::uint64_t(const Geometry&));
METHOD(cells_per_codeword, unsigned int(const Geometry&));
METHOD(cell_count, std::uint64_t(const Geometry&));
METHOD(interleave, unsigned int(const Geometry&));
METHOD(codewords_per_row, std::uint64_t(const Geometry&));
METHOD(codeword_height, unsigned int(const Geometry&));
METHOD(codeword_width, unsigned int(const Geometry&));
METHOD(rows, std::uint64_t(const Geometry&));
METHOD(columns, std::uint64_t(const Geometry&));
METHOD(position_of, Position(const Geometry&, CellAddress));
METHOD(cell_at, std::optional<CellAddress>(const Geometry&, Position));

#include <mbusim/faults/strike_model.hpp>
AGGREGATE(StrikeModel::ShapeClass, it.probability, it.cells, it.shape);
CONSTRUCTOR(StrikeModel, (const FaultConfig&));
METHOD(shape_classes, const std::vector<StrikeModel::ShapeClass>&(const StrikeModel&));
METHOD(mean_cells, double(const StrikeModel&));
METHOD(strikes_per_cell_second, double(const StrikeModel&));
METHOD(draw_shape, Shape(const StrikeModel&, Random&));
METHOD(draw_strike, std::vector<CellAddress>(const StrikeModel&, const Geometry&, Random&));
FUNCTION(land, std::vector<CellAddress>(const Shape&, const Geometry&, Random&));
FUNCTION(cells_under, std::vector<CellAddress>(const Shape&, Position, const Geometry&));

#include <mbusim/status/ecc_status.hpp>
static_assert(std::is_convertible_v<EccStatus*, tlm::tlm_extension<EccStatus>*>);
METHOD(clone, tlm::tlm_extension_base*(const EccStatus&));
METHOD(copy_from, void(EccStatus&, const tlm::tlm_extension_base&));
MEMBERS(EccStatus, it.status, it.second_passes);

#include <mbusim/status/kernel_time.hpp>
FUNCTION(kernel_time, std::uint64_t());
FUNCTION(local_time, std::uint64_t(const sc_core::sc_object&, const sc_core::sc_time&));
FUNCTION(delay_until, sc_core::sc_time(std::uint64_t));
FUNCTION(wait_until, void(std::uint64_t));

#include <mbusim/memory/cell_name.hpp>
CONSTRUCTOR(CellName, (const char*));
CONSTRUCTOR(CellName, (std::string));
CONSTRUCTOR(CellName, (int));
CONSTRUCTOR(CellName, (unsigned int));
METHOD(number_in, unsigned int(const CellName&, const Grid&));

#include <mbusim/memory/clc_a_controller.hpp>
static_assert(std::is_convertible_v<ClcAController*, sc_core::sc_module*>);
static_assert(count_up({ClcAController::State::IDLE, ClcAController::State::DEC_PT1,
                        ClcAController::State::DEC_PT2, ClcAController::State::FINISH}));
TYPE(ClcAController::Codeword);
TYPE(ClcAController::Data);
CONSTRUCTOR(ClcAController, (const sc_core::sc_module_name&, const CodePtr&));
METHOD(trace, void(const ClcAController&, sc_core::sc_trace_file*));
MEMBERS(ClcAController, it.clock, it.reset, it.start, it.enc_word, it.ready, it.dec_word,
        it.corrected, it.uncorrectable, it.state, it.en, it.extend);

#include <mbusim/memory/counters.hpp>
AGGREGATE(MemoryCounters::Outcomes, it.clean, it.corrected, it.uncorrectable, it.silent);
AGGREGATE(MemoryCounters::Scrub, it.words, it.corrected, it.uncorrectable);
AGGREGATE(MemoryCounters, it.reads, it.writes, it.outcomes, it.failed_writes, it.failed_words,
          it.strikes, it.piled_up_strikes, it.flipped_cells, it.second_passes,
          it.read_modify_writes, it.write_backs, it.scrub, it.late_accesses, it.words_read,
          it.words_written);

#include <mbusim/memory/memory_config.hpp>
CONSTRUCTOR(CodeChoice, (const char*));
CONSTRUCTOR(CodeChoice, (std::string));
METHOD(name, const std::string&(const CodeChoice&));
METHOD(resolve, CodePtr(const CodeChoice&));
static_assert(count_up({InitialContents::random, InitialContents::zero,
                        InitialContents::uninitialised}));
static_assert(count_up({OnUncorrectable::bus_error, OnUncorrectable::flag}));
AGGREGATE(ChosenUpset, it.cycle, it.address, it.cells, it.bit);
AGGREGATE(MemoryConfig, it.seed, it.size_bytes, it.word_bits, it.clock_hz, it.read_cycles,
          it.write_cycles, it.access_time_seconds, it.base_address, it.layout, it.interleave,
          it.codewords_per_row, it.initial, it.image, it.dmi, it.queue_depth, it.code, it.costs,
          it.encode_cycles, it.decode_cycles, it.pipelined, it.write_back, it.on_uncorrectable,
          it.scrub_period_seconds, it.faults, it.upsets);

#include <mbusim/memory/ecc_decoder.hpp>
static_assert(std::is_convertible_v<EccDecoder*, sc_core::sc_module*>);
CONSTRUCTOR(EccDecoder, (const sc_core::sc_module_name&, const MemoryConfig&));
MEMBERS(EccDecoder, it.input, it.output);

#include <mbusim/memory/ecc_encoder.hpp>
static_assert(std::is_convertible_v<EccEncoder*, sc_core::sc_module*>);
CONSTRUCTOR(EccEncoder, (const sc_core::sc_module_name&, const MemoryConfig&));
MEMBERS(EccEncoder, it.input, it.output);

#include <mbusim/memory/events.hpp>
AGGREGATE(StrikeEvent, it.time, it.chosen, it.cells);
static_assert(count_up({AccessKind::read, AccessKind::partial_write, AccessKind::scrub}));
AGGREGATE(AccessEvent, it.time, it.kind, it.address, it.status, it.silent, it.second_pass);
TYPE(StrikeCallback);
TYPE(AccessCallback);

#include <mbusim/memory/memory_plan.hpp>
CONSTANT(largest_memory_bytes);
AGGREGATE(StageCycles, it.read, it.write, it.encode, it.decode, it.second_pass, it.pipelined);
CONSTRUCTOR(MemoryPlan, (const MemoryConfig&));
METHOD(code, const Code&(const MemoryPlan&));
METHOD(size_bytes, std::uint64_t(const MemoryPlan&));
METHOD(clock_period_seconds, double(const MemoryPlan&));
METHOD(shortest_scrub_period_cycles, std::uint64_t(const MemoryPlan&));
METHOD(cells_of, std::vector<CellAddress>(const MemoryPlan&, const ChosenUpset&));
MEMBERS(MemoryPlan, it.format, it.words, it.geometry, it.strikes, it.simulated_strikes_per_second,
        it.cost, it.clock_period_ps, it.cycles, it.scrub_period_cycles);

#include <mbusim/memory/sram.hpp>
METHOD(codeword_bytes, unsigned int(const SramConfig&));
METHOD(word_bytes, unsigned int(const SramConfig&));
AGGREGATE(SramConfig, it.words, it.codewords_per_word, it.cells_per_codeword, it.clock_period_ps,
          it.read_cycles, it.write_cycles);
FUNCTION(sram_config, SramConfig(const MemoryPlan&));
static_assert(std::is_convertible_v<Sram*, sc_core::sc_module*>);
CONSTRUCTOR(Sram, (const sc_core::sc_module_name&, const SramConfig&));
METHOD(flip, void(Sram&, CellAddress));
METHOD(before_access, void(Sram&, std::function<void(const sc_core::sc_time&)>));
MEMBERS(Sram, it.socket);

#include <mbusim/memory/fault_injector.hpp>
static_assert(std::is_convertible_v<FaultInjector*, sc_core::sc_module*>);
CONSTRUCTOR(FaultInjector, (const sc_core::sc_module_name&, const MemoryConfig&, Sram&));
METHOD(on_strike, void(FaultInjector&, StrikeCallback));

#include <mbusim/memory/register_map.hpp>
static_assert(int(Register::status) == 0x0);
static_assert(int(Register::interrupt_enable) == 0x4);
static_assert(int(Register::checking) == 0x8);
static_assert(int(Register::corrected_count) == 0xc);
static_assert(int(Register::corrected_data) == 0x100);
static_assert(int(Register::corrected_check) == 0x180);
static_assert(int(Register::corrected_address) == 0x1c0);
static_assert(int(Register::uncorrectable_data) == 0x200);
static_assert(int(Register::uncorrectable_check) == 0x280);
static_assert(int(Register::uncorrectable_address) == 0x2c0);
static_assert(int(Register::inject_data) == 0x300);
static_assert(int(Register::inject_check) == 0x380);
static_assert(int(Register::uncorrectable_count) == 0x400);
static_assert(int(Register::scrub_enable) == 0x404);
static_assert(int(Register::scrub_period) == 0x408);
static_assert(int(Register::scrub_position) == 0x410);
static_assert(int(Register::scrub_passes) == 0x414);
static_assert(int(Register::scrub_corrected) == 0x418);
static_assert(int(Register::scrub_uncorrectable) == 0x41c);
CONSTANT(register_space_bytes);
CONSTANT(status_uncorrectable);
CONSTANT(status_corrected);
AGGREGATE(RegisterInfo, it.offset, it.name, it.words, it.writable, it.meaning);
CONSTANT(register_table);
FUNCTION(find_register, const RegisterInfo*(std::uint64_t));
FUNCTION(register_c_header, std::string());

#include <mbusim/memory/protected_memory.hpp>
static_assert(std::is_convertible_v<ProtectedMemoryBase*, sc_core::sc_module*>);
static_assert(std::is_convertible_v<ProtectedMemoryBase*, tlm::tlm_fw_transport_if<>*>);
METHOD(plan, const MemoryPlan&(const ProtectedMemoryBase&));
METHOD(clock_period, sc_core::sc_time(const ProtectedMemoryBase&));
METHOD(counters, const MemoryCounters&(ProtectedMemoryBase&));
METHOD(flip, void(ProtectedMemoryBase&, std::uint64_t, const std::vector<CellName>&));
METHOD(flip_at, void(ProtectedMemoryBase&, const sc_core::sc_time&, std::uint64_t,
                     const std::vector<CellName>&));
METHOD(load, void(ProtectedMemoryBase&, std::uint64_t, const std::vector<std::uint8_t>&));
METHOD(reset, void(ProtectedMemoryBase&));
METHOD(on_strike, void(ProtectedMemoryBase&, StrikeCallback));
METHOD(on_access, void(ProtectedMemoryBase&, AccessCallback));
METHOD(b_transport, void(ProtectedMemoryBase&, tlm::tlm_generic_payload&, sc_core::sc_time&));
METHOD(nb_transport_fw, tlm::tlm_sync_enum(ProtectedMemoryBase&, tlm::tlm_generic_payload&,
                                           tlm::tlm_phase&, sc_core::sc_time&));
METHOD(get_direct_mem_ptr, bool(ProtectedMemoryBase&, tlm::tlm_generic_payload&, tlm::tlm_dmi&));
METHOD(transport_dbg, unsigned int(ProtectedMemoryBase&, tlm::tlm_generic_payload&));
MEMBERS(ProtectedMemoryBase, it.irq, it.rst);

#include <mbusim/memory/scrubber.hpp>
static_assert(std::is_convertible_v<Scrubber*, sc_core::sc_module*>);
CONSTRUCTOR(Scrubber, (const sc_core::sc_module_name&, const MemoryConfig&));
METHOD(counters, const MemoryCounters::Scrub&(const Scrubber&));
MEMBERS(Scrubber, it.socket);

#include <mbusim/analysis/interval.hpp>
AGGREGATE(Interval, it.low, it.high);
FUNCTION(binomial_interval, Interval(std::uint64_t, std::uint64_t));

#include <mbusim/analysis/coverage/counts.hpp>
CONSTANT(most_patterns);
METHOD(operator+=, CoverageCounts&(CoverageCounts&, const CoverageCounts&));
AGGREGATE(CoverageCounts, it.patterns, it.data_intact, it.noticed, it.corrected, it.uncorrectable,
          it.silent, it.two_passes);
AGGREGATE(Rate, it.value, it.interval);
METHOD(exact, bool(const Coverage&));
METHOD(rate, Rate(const Coverage&, std::uint64_t CoverageCounts::*));
AGGREGATE(Coverage, it.flips, it.exhaustive, it.random_data, it.counts, it.guaranteed);
AGGREGATE(CoverageOptions, it.samples, it.seed, it.jobs, it.progress);

#include <mbusim/analysis/coverage/array_coverage.hpp>
CONSTANT(default_array_samples);
FUNCTION(array_coverage,
         Coverage(const WordFormat&, const Geometry&, const StrikeModel&, const CoverageOptions&));
FUNCTION(array_coverage, Coverage(const WordFormat&, const Geometry&, const StrikeModel&));
FUNCTION(array_coverage_by_size, std::vector<Coverage>(const WordFormat&, const Geometry&,
                                                       const StrikeModel&, const CoverageOptions&));
FUNCTION(array_coverage_by_size,
         std::vector<Coverage>(const WordFormat&, const Geometry&, const StrikeModel&));
FUNCTION(strike_sizes, std::vector<unsigned int>(const StrikeModel&));
FUNCTION(strikes_of_size, StrikeModel(const StrikeModel&, unsigned int));

#include <mbusim/analysis/coverage/grid_coverage.hpp>
static_assert(count_up({PatternModel::any, PatternModel::burst, PatternModel::cluster}));
FUNCTION(pattern_count, std::optional<double>(const Code&, PatternModel, unsigned int));
FUNCTION(grid_coverage, Coverage(const Code&, PatternModel, unsigned int, const CoverageOptions&));
FUNCTION(grid_coverage, Coverage(const Code&, PatternModel, unsigned int));

#include <mbusim/analysis/coverage/merit.hpp>
FUNCTION(code_rate, double(const Code&));
FUNCTION(reliability, Rate(unsigned int, const std::vector<Rate>&, double, std::uint64_t));
FUNCTION(total_coverage_per_cost, std::optional<double>(const Coverage&, const CodecCost&));
FUNCTION(correction_per_decoder_cost, std::optional<double>(const Coverage&, const CircuitCost&));

#include <mbusim/analysis/lifetime.hpp>
CONSTANT(fit_hours);
CONSTANT(crowding_allowance);
AGGREGATE(Estimate, it.value, it.low, it.high);
AGGREGATE(LifetimeProblem, it.format, it.geometry, it.faults, it.mission, it.scrub_period_seconds,
          it.seed);
AGGREGATE(LifetimeEffort, it.precision, it.least_samples, it.most_samples, it.most_placements,
          it.jobs, it.on_progress);
AGGREGATE(FailureRates, it.total, it.uncorrectable, it.silent, it.single_strikes, it.pile_up);
static_assert(count_up({LoneStrikes::defeat, LoneStrikes::none_seen, LoneStrikes::harmless}));
AGGREGATE(LifetimeEstimate::Point, it.seconds, it.failure_probability);
AGGREGATE(LifetimeEstimate, it.failure_probability, it.fit, it.curve, it.lone_strikes, it.samples,
          it.converged, it.saturated, it.crowded);
FUNCTION(estimate_lifetime, LifetimeEstimate(const LifetimeProblem&, const LifetimeEffort&));
FUNCTION(estimate_lifetime, LifetimeEstimate(const LifetimeProblem&));
static_assert(count_up({ScrubAdvice::Verdict::no_scrubbing_needed, ScrubAdvice::Verdict::met,
                        ScrubAdvice::Verdict::undecided, ScrubAdvice::Verdict::unreachable}));
AGGREGATE(ScrubAdvice, it.target, it.verdict, it.period_seconds, it.failure_probability);
FUNCTION(longest_scrub_period,
         ScrubAdvice(const LifetimeProblem&, double, double, const LifetimeEffort&));
FUNCTION(longest_scrub_period, ScrubAdvice(const LifetimeProblem&, double, double));
AGGREGATE(DefeatingShape, it.shape, it.proven_smallest);
FUNCTION(smallest_defeating_shape,
         std::optional<DefeatingShape>(const WordFormat&, const Geometry&));

#include <mbusim/analysis/search/matrix_search.hpp>
CONSTANT(most_searched_check_bits);
static_assert(count_up({SearchCriterion::total_ones, SearchCriterion::heaviest_row}));
AGGREGATE(SearchGoal, it.data_bits, it.bursts, it.check_bits, it.criterion);
METHOD(total_ones, unsigned int(const SystematicMatrix&));
METHOD(heaviest_row, unsigned int(const SystematicMatrix&));
AGGREGATE(SystematicMatrix, it.check_bits, it.columns);
AGGREGATE(SearchState, it.best, it.steps);
AGGREGATE(SearchControl, it.seed, it.step_limit, it.jobs, it.should_stop, it.on_step);
FUNCTION(fewest_check_bits, unsigned int(const SearchGoal&));
FUNCTION(is_proven_lightest, bool(const SystematicMatrix&, const SearchGoal&));
FUNCTION(search_matrix, SearchState(const SearchGoal&, const SearchControl&, SearchState));
FUNCTION(search_matrix, SearchState(const SearchGoal&, const SearchControl&));

#include <mbusim/rtl/verilog.hpp>
METHOD(file_name, std::string(const VerilogModule&));
AGGREGATE(VerilogModule, it.name, it.text);
AGGREGATE(CodecVerilog, it.encoder, it.decoder);
FUNCTION(codec_verilog, CodecVerilog(const Code&));
FUNCTION(has_clocked_decoder, bool(const Code&));

#include <mbusim/rtl/test_bench.hpp>
FUNCTION(test_bench, VerilogModule(const Code&));
FUNCTION(write_test_vectors, std::size_t(const Code&, std::ostream&));

#include <mbusim/workloads/workload.hpp>
static_assert(count_up({Operation::read, Operation::write}));
AGGREGATE(Request, it.operation, it.address, it.size, it.data, it.gap_cycles, it.earliest_cycle,
          it.continues);
METHOD(next, bool(Workload&, Request&));
METHOD(warnings, std::vector<std::string>(const Workload&));
METHOD(progress, std::optional<double>(const Workload&));
static_assert(count_up({AddressMap::pages, AddressMap::wrap, AddressMap::exact}));
AGGREGATE(WorkloadConfig, it.kind, it.accesses, it.read_fraction, it.access_bytes, it.stride_bytes,
          it.hotspot_size, it.hotspot_share, it.file, it.format, it.fetches, it.map, it.gap_cycles,
          it.cycles_per_instruction, it.repeat);
AGGREGATE(WorkloadContext, it.memory_bytes, it.word_bytes, it.seed, it.master);
FUNCTION(workload_kinds, std::vector<std::string>());
FUNCTION(trace_formats, std::vector<std::string>());
FUNCTION(has_own_length, bool(const WorkloadConfig&));
FUNCTION(known_work, double(const WorkloadConfig&, const WorkloadContext&));
FUNCTION(validate, void(const WorkloadConfig&, const WorkloadContext&));
FUNCTION(make_workload, std::unique_ptr<Workload>(const WorkloadConfig&, const WorkloadContext&));

#include <mbusim/traffic/bus.hpp>
static_assert(std::is_convertible_v<BusBase*, sc_core::sc_module*>);
static_assert(std::is_convertible_v<BusBase*, tlm::tlm_bw_transport_if<>*>);
METHOD(b_transport, void(BusBase&, int, tlm::tlm_generic_payload&, sc_core::sc_time&));
METHOD(nb_transport_fw, tlm::tlm_sync_enum(BusBase&, int, tlm::tlm_generic_payload&,
                                           tlm::tlm_phase&, sc_core::sc_time&));
METHOD(get_direct_mem_ptr, bool(BusBase&, int, tlm::tlm_generic_payload&, tlm::tlm_dmi&));
METHOD(transport_dbg, unsigned int(BusBase&, int, tlm::tlm_generic_payload&));
METHOD(nb_transport_bw,
       tlm::tlm_sync_enum(BusBase&, tlm::tlm_generic_payload&, tlm::tlm_phase&, sc_core::sc_time&));
METHOD(invalidate_direct_mem_ptr, void(BusBase&, sc_dt::uint64, sc_dt::uint64));

#include <mbusim/traffic/master_config.hpp>
static_assert(count_up({Protocol::lt, Protocol::at}));
AGGREGATE(MasterConfig, it.protocol, it.outstanding, it.quantum_seconds);

#include <mbusim/traffic/latencies.hpp>
AGGREGATE(LatencySummary, it.mean, it.p50, it.p99, it.max);
METHOD(add, void(Latencies&, std::uint64_t, std::uint64_t));
METHOD(add, void(Latencies&, std::uint64_t));
METHOD(operator+=, Latencies&(Latencies&, const Latencies&));
METHOD(longest, std::uint64_t(const Latencies&));
METHOD(summary, LatencySummary(const Latencies&));

#include <mbusim/traffic/tally.hpp>
AGGREGATE(Tally::Outcomes, it.clean, it.corrected, it.uncorrectable, it.silent);
METHOD(operator+=, Tally&(Tally&, const Tally&));
METHOD(note_failure, void(Tally&, std::uint64_t));
AGGREGATE(Tally, it.cycles, it.reads, it.writes, it.bytes, it.read_latencies, it.write_latencies,
          it.outcomes, it.failed_writes, it.first_failure_cycle);

#include <mbusim/traffic/scoreboard.hpp>
TYPE(Scoreboard::InitialData);
TYPE(Scoreboard::Ticket);
AGGREGATE(Scoreboard::Response, it.status, it.issue_cycle, it.cycle);
CONSTRUCTOR(Scoreboard, (std::uint64_t, Scoreboard::InitialData));
METHOD(add_master, unsigned int(Scoreboard&));
METHOD(accept, Scoreboard::Ticket(Scoreboard&));
METHOD(answer, void(Scoreboard&, unsigned int, Scoreboard::Ticket, const Request&,
                    const Scoreboard::Response&));
METHOD(tally, const Tally&(const Scoreboard&, unsigned int));

#include <mbusim/traffic/bus_master.hpp>
static_assert(std::is_convertible_v<BusMasterBase*, sc_core::sc_module*>);
static_assert(std::is_convertible_v<BusMasterBase*, tlm::tlm_bw_transport_if<>*>);
METHOD(done_event, const sc_core::sc_event&(const BusMasterBase&));
METHOD(failed, bool(const BusMasterBase&));
METHOD(tally, const Tally&(const BusMasterBase&));
METHOD(nb_transport_bw, tlm::tlm_sync_enum(BusMasterBase&, tlm::tlm_generic_payload&,
                                           tlm::tlm_phase&, sc_core::sc_time&));
METHOD(invalidate_direct_mem_ptr, void(BusMasterBase&, sc_dt::uint64, sc_dt::uint64));

#include <mbusim/config/code_file.hpp>
FUNCTION(load_code, CodePtr(const std::string&, const Catalogue&, const fs::path&));
FUNCTION(load_code, CodePtr(const std::string&, const Catalogue&));
AGGREGATE(SearchRecord, it.minimise, it.seed, it.steps);
AGGREGATE(CodeFile, it.code, it.bursts, it.search);
FUNCTION(read_code_file, CodeFile(const fs::path&));
AGGREGATE(CodeFileNotes, it.name, it.bursts, it.comment, it.search);
FUNCTION(code_file_text, std::string(const SyndromeCode&, const CodeFileNotes&));
FUNCTION(check_code_name, void(const std::string&));
FUNCTION(write_code_file_costs, void(const fs::path&, const CodecCost&));

#include <mbusim/config/config_value.hpp>
TYPE(ConfigValue::List);
TYPE(ConfigValue::Table);
AGGREGATE(ConfigValue, it.content);
FUNCTION(to_text, std::string(const ConfigValue&));

#include <mbusim/config/experiment.hpp>
AGGREGATE(Experiment::Master, it.workload, it.issue);
AGGREGATE(Experiment::Sources, it.code_file, it.image, it.script, it.beam_log, it.beam_word_bits,
          it.beam_round_seconds);
AGGREGATE(Experiment, it.memory, it.masters, it.mission, it.sources, it.warnings);
FUNCTION(resolved_config, ConfigValue(const Experiment&));
FUNCTION(check_masters, void(const Experiment&));
FUNCTION(of_master, InputError(const InputError&, unsigned int));
FUNCTION(input_files, std::vector<std::string>(const Experiment&));

#include <mbusim/config/settings.hpp>
AGGREGATE(SweepAxis, it.key, it.values);
CONSTRUCTOR(Settings,
            (const std::optional<std::string>&, const std::vector<std::string>&, const Catalogue&));
CONSTRUCTOR(Settings, ());
METHOD(with, Settings(const Settings&, const std::string&));
METHOD(with_default, Settings(const Settings&, const std::string&));
METHOD(experiment, Experiment(const Settings&));
METHOD(memory, MemoryConfig(const Settings&));
METHOD(word_format, WordFormat(const Settings&));
METHOD(files, std::vector<std::string>(const Settings&));
METHOD(gives, bool(const Settings&, const std::string&));
METHOD(locate, InputError(const Settings&, const InputError&));
METHOD(sweep_axes, std::vector<SweepAxis>(const Settings&));
METHOD(sweep_point, Settings(const Settings&, const std::vector<std::size_t>&));
FUNCTION(load_memory_config,
         MemoryConfig(const std::string&, const std::vector<std::string>&, const Catalogue&));
FUNCTION(load_memory_config, MemoryConfig(const std::string&));

#include <mbusim/config/upset_files.hpp>
FUNCTION(read_upset_script, std::vector<ChosenUpset>(const std::string&, const MemoryPlan&,
                                                     std::vector<std::string>*));
FUNCTION(read_upset_script, std::vector<ChosenUpset>(const std::string&, const MemoryPlan&));
AGGREGATE(BeamTest, it.word_bits, it.round_seconds);
FUNCTION(read_beam_log, std::vector<ChosenUpset>(const std::string&, const MemoryPlan&,
                                                 const BeamTest&, std::vector<std::string>*));
FUNCTION(read_beam_log, std::vector<ChosenUpset>(const std::string&, const MemoryPlan&));

#include <mbusim/json/json.hpp>
TYPE(Json);
FUNCTION(json_text, std::string(const Json&, int));
FUNCTION(json_text, std::string(const Json&));
FUNCTION(json_of, Json(const CircuitCost&));

#include <mbusim/process/fork_each.hpp>
AGGREGATE(ChildEnd, it.item, it.exception, it.crash);
FUNCTION(fork_each, void(std::size_t, unsigned int, const std::function<void(std::size_t)>&,
                         const std::function<void(const ChildEnd&)>&));

#include <mbusim/process/process.hpp>
AGGREGATE(Program, it.name, it.debian_package);
AGGREGATE(ProcessResult, it.status, it.out, it.err);
static_assert(std::is_convertible_v<MissingProgram*, std::runtime_error*>);
static_assert(std::is_convertible_v<Interrupted*, std::runtime_error*>);
CONSTRUCTOR(Interrupted, (int));
METHOD(signal, int(const Interrupted&));
FUNCTION(find_program, fs::path(const Program&));
FUNCTION(run_process,
         ProcessResult(const Program&, const std::vector<std::string>&, const fs::path&));
FUNCTION(run_process, ProcessResult(const Program&, const std::vector<std::string>&));
CONSTRUCTOR(DeferredInterrupts, ());
METHOD(signals, const sigset_t&(const DeferredInterrupts&));
METHOD(check, void(const DeferredInterrupts&));
METHOD(sleep, void(const DeferredInterrupts&, double));
CONSTRUCTOR(SetAsideInterrupts, ());
CONSTRUCTOR(TemporaryFolder, ());
METHOD(path, const fs::path&(const TemporaryFolder&));

#include <mbusim/testbench/lifetime.hpp>
AGGREGATE(LifetimeOptions, it.effort, it.target);
AGGREGATE(LifetimeResult, it.mission_seconds, it.scrub_period_seconds, it.upper_bound, it.estimate,
          it.smallest_defeating_shape, it.advice, it.warnings);
FUNCTION(estimate_lifetime, LifetimeResult(const Experiment&, const LifetimeOptions&));
FUNCTION(estimate_lifetime, LifetimeResult(const Experiment&));
FUNCTION(mttf_hours, std::optional<double>(double));
FUNCTION(json_of, nlohmann::ordered_json(const LifetimeResult&));

#include <mbusim/testbench/run.hpp>
METHOD(source, std::string(const RunCost&));
AGGREGATE(RunCost, it.cells, it.codec_area_um2, it.codec_energy_pj, it.circuits);
METHOD(seconds, double(const RunResult&, std::uint64_t));
METHOD(bytes_per_second, double(const RunResult&, const Tally&));
AGGREGATE(RunResult, it.clock_period_ps, it.total, it.masters, it.memory, it.utilisation,
          it.upper_bound, it.cost, it.warnings);
AGGREGATE(RunOptions, it.events, it.on_progress);
FUNCTION(check_run, void(const Experiment&));
FUNCTION(run_experiment, RunResult(const Experiment&, const RunOptions&));
FUNCTION(run_experiment, RunResult(const Experiment&));
FUNCTION(json_of_activity, nlohmann::ordered_json(const MemoryCounters&));
FUNCTION(json_of, nlohmann::ordered_json(const RunResult&));

#include <mbusim/reproduce/reproduce.hpp>
static_assert(count_up({reproduce::Verdict::holds, reproduce::Verdict::holds_in_part,
                        reproduce::Verdict::differs, reproduce::Verdict::does_not_hold,
                        reproduce::Verdict::not_checked, reproduce::Verdict::undecided}));
FUNCTION(reproduce::to_string, const char*(reproduce::Verdict));
AGGREGATE(reproduce::Finding, it.claim, it.published, it.ours, it.verdict, it.reason,
          it.published_value, it.our_value);
AGGREGATE(reproduce::Curve, it.code, it.values);
AGGREGATE(reproduce::Plot, it.name, it.title, it.x_name, it.x, it.curves, it.in_percent);
AGGREGATE(reproduce::PaperReport, it.name, it.title, it.findings, it.plots);
AGGREGATE(reproduce::Options, it.samples, it.seed, it.jobs, it.progress);
FUNCTION(reproduce::paper_names, std::vector<std::string>());
FUNCTION(reproduce::check_paper,
         reproduce::PaperReport(const std::string&, const reproduce::Options&));
FUNCTION(reproduce::check_paper, reproduce::PaperReport(const std::string&));

#include <mbusim/synthesis/flow.hpp>
AGGREGATE(Design, it.top, it.files, it.text, it.unused_outputs);
AGGREGATE(Netlist, it.area_um2, it.power_mw, it.delay_ns, it.cells, it.flip_flops);
CONSTRUCTOR(SynthesisFlow, (const std::optional<fs::path>&));
CONSTRUCTOR(SynthesisFlow, ());
METHOD(liberty, const fs::path&(const SynthesisFlow&));
METHOD(uses_default_library, bool(const SynthesisFlow&));
METHOD(tools, const std::string&(const SynthesisFlow&));
METHOD(top_modules, std::vector<std::string>(const SynthesisFlow&, const std::vector<fs::path>&));
TYPE(SynthesisFlow::OnProgress);
METHOD(measure, std::vector<Netlist>(const SynthesisFlow&, const std::vector<Design>&, unsigned int,
                                     const SynthesisFlow::OnProgress&));

#include <mbusim/synthesis/codecs.hpp>
AGGREGATE(MeasuredCodec, it.code, it.encoder, it.decoder, it.data_path);
FUNCTION(measure_codecs,
         std::vector<MeasuredCodec>(const std::vector<CodePtr>&, const SynthesisFlow&, unsigned int,
                                    const SynthesisFlow::OnProgress&));
FUNCTION(scaled_cost, CircuitCost(const Netlist&, const CostScale&, std::string));
FUNCTION(scaled_cost, CircuitCost(const Netlist&, const CostScale&));
FUNCTION(verilog_fingerprint, std::string(const Code&));
FUNCTION(cost_table_text,
         std::string(const std::vector<MeasuredCodec>&, const CostScale&, const SynthesisFlow&));

#include <mbusim/synthesis/papers.hpp>
FUNCTION(codes_costed_by_papers, std::vector<std::string>(const Catalogue&));
AGGREGATE(FitPoint, it.code, it.circuit, it.published, it.like_published, it.whole);
AGGREGATE(CostFit, it.scale, it.points);
FUNCTION(fit_to_published, CostFit(const std::vector<MeasuredCodec>&));
METHOD(holds, bool(const CostClaim&));
AGGREGATE(CostClaim, it.claim, it.ratio_of, it.least, it.most, it.without_status, it.with_status);
FUNCTION(check_cost_claims, std::vector<CostClaim>(const std::vector<MeasuredCodec>&));

#include <mbusim/report/report.hpp>
FUNCTION(render_report, std::string(const nlohmann::ordered_json&));

#include <mbusim/sweep/fingerprint.hpp>
FUNCTION(sweep::Fingerprint::of, sweep::Fingerprint(std::string_view));
FUNCTION(sweep::Fingerprint::of_file, sweep::Fingerprint(const std::string&));
FUNCTION(sweep::Fingerprint::from_hex, std::optional<sweep::Fingerprint>(std::string_view));
METHOD(hex, std::string(const sweep::Fingerprint&));
FUNCTION(operator==, bool(const sweep::Fingerprint&, const sweep::Fingerprint&));
FUNCTION(operator!=, bool(const sweep::Fingerprint&, const sweep::Fingerprint&));
FUNCTION(operator<, bool(const sweep::Fingerprint&, const sweep::Fingerprint&));
AGGREGATE(sweep::Fingerprint, it.high, it.low);

#include <mbusim/sweep/space.hpp>
CONSTANT(sweep::most_points);
AGGREGATE(sweep::Axis, it.key, it.values, it.condition);
CONSTRUCTOR(sweep::Space, ());
CONSTRUCTOR(sweep::Space, (std::vector<sweep::Axis>));
FUNCTION(sweep::Space::of, sweep::Space(const std::vector<SweepAxis>&));
METHOD(axes, const std::vector<sweep::Axis>&(const sweep::Space&));
METHOD(size, std::size_t(const sweep::Space&));
METHOD(sweeps, bool(const sweep::Space&, const std::string&));
METHOD(choices, std::vector<std::size_t>(const sweep::Space&, std::size_t));
METHOD(values, std::vector<std::string>(const sweep::Space&, std::size_t));
METHOD(conditions_of, std::size_t(const sweep::Space&, std::size_t));
METHOD(describe, std::string(const sweep::Space&, std::size_t));

#include <mbusim/sweep/manifest.hpp>
CONSTANT(sweep::folder_format);
static_assert(count_up({sweep::PieceKind::run, sweep::PieceKind::baseline,
                        sweep::PieceKind::lifetime, sweep::PieceKind::coverage}));
CONSTANT(sweep::piece_kinds);
FUNCTION(sweep::name_of, const char*(sweep::PieceKind));
AGGREGATE(sweep::Piece, it.kind, it.key);
TYPE(sweep::Manifest::Keys);
METHOD(piece, sweep::Piece(const sweep::Manifest&, std::size_t, sweep::PieceKind));
METHOD(fingerprint, sweep::Fingerprint(const sweep::Manifest&));
AGGREGATE(sweep::Manifest, it.version, it.program, it.title, it.config, it.space, it.points);
FUNCTION(sweep::to_text, std::string(const sweep::Manifest&));
FUNCTION(sweep::parse_manifest, std::optional<sweep::Manifest>(std::string_view));

#include <mbusim/sweep/folder.hpp>
CONSTRUCTOR(sweep::Folder, (fs::path));
METHOD(path, const fs::path&(const sweep::Folder&));
METHOD(results_csv, fs::path(const sweep::Folder&));
METHOD(report_html, fs::path(const sweep::Folder&));
METHOD(adopt, std::optional<std::string>(const sweep::Folder&, const sweep::Manifest&));
METHOD(manifest, sweep::Manifest(const sweep::Folder&));
METHOD(result, std::optional<std::string>(const sweep::Folder&, const sweep::Piece&));
METHOD(failure, std::optional<std::string>(const sweep::Folder&, const sweep::Piece&));
METHOD(store_result, void(const sweep::Folder&, const sweep::Piece&, const std::string&));
METHOD(store_failure, void(const sweep::Folder&, const sweep::Piece&, const std::string&));
METHOD(forget_failure, void(const sweep::Folder&, const sweep::Piece&));
METHOD(refresh, void(const sweep::Folder&));

#include <mbusim/sweep/plan.hpp>
TYPE(sweep::OnProgress);
CONSTRUCTOR(sweep::Plan, (const Settings&, std::string, const sweep::OnProgress&));
CONSTRUCTOR(sweep::Plan, (const Settings&, std::string));
METHOD(manifest, const sweep::Manifest&(const sweep::Plan&));
METHOD(compute, std::string(const sweep::Plan&, std::size_t, sweep::PieceKind));
METHOD(check_inputs_unchanged, void(const sweep::Plan&));

#include <mbusim/sweep/execute.hpp>
FUNCTION(sweep::Shard::parse, sweep::Shard(const std::string&));
AGGREGATE(sweep::Shard, it.index, it.count);
AGGREGATE(sweep::Failure, it.point, it.reason);
AGGREGATE(sweep::Execution, it.points, it.reused, it.failures);
FUNCTION(sweep::execute, sweep::Execution(const sweep::Plan&, const sweep::Folder&, sweep::Shard,
                                          unsigned int, const sweep::OnProgress&));
FUNCTION(sweep::execute,
         sweep::Execution(const sweep::Plan&, const sweep::Folder&, sweep::Shard, unsigned int));
FUNCTION(sweep::is_settled, bool(const sweep::Manifest&, const sweep::Folder&));

#include <mbusim/sweep/collect.hpp>
AGGREGATE(sweep::Design, it.point, it.fit, it.slowdown, it.cells, it.interleave,
          it.estimated_delays);
AGGREGATE(sweep::Collected, it.front, it.failures, it.missing, it.warned);
FUNCTION(sweep::collect, sweep::Collected(const sweep::Manifest&, const sweep::Folder&));

#include <mbusim/sweep/pareto.hpp>
CONSTANT(sweep::negligible_lead);
AGGREGATE(sweep::Contender, it.point, it.conditions, it.fit, it.slowdown, it.cells, it.interleave);
FUNCTION(sweep::pareto_front, std::vector<std::size_t>(std::vector<sweep::Contender>));

#include <mbusim/sweep/slurm.hpp>
AGGREGATE(sweep::SlurmRequest, it.command, it.config, it.sbatch_options, it.tasks);
AGGREGATE(sweep::SlurmJobs, it.ids, it.cluster, it.tasks);
FUNCTION(sweep::check_sbatch_options, void(const std::vector<std::string>&));
FUNCTION(sweep::submit, sweep::SlurmJobs(const sweep::SlurmRequest&, const sweep::Manifest&,
                                         const sweep::Folder&));
FUNCTION(sweep::wait_for, void(const sweep::SlurmJobs&, const sweep::OnProgress&));
FUNCTION(sweep::wait_for, void(const sweep::SlurmJobs&));

#include <mbusim/command_line/command.hpp>
AGGREGATE(commands::Option, it.name, it.value, it.help, it.repeatable);
CONSTANT(commands::Operands::any_number);
AGGREGATE(commands::Operands, it.usage, it.least, it.most);
AGGREGATE(commands::Command, it.name, it.summary, it.operands, it.options, it.examples, it.run,
          it.program);
FUNCTION(commands::set_option, commands::Option());
FUNCTION(commands::jobs_option, commands::Option());
AGGREGATE(commands::CommandSet, it.program, it.summary, it.commands);
FUNCTION(commands::run_command_line,
         int(const commands::CommandSet&, int, const char* const*, const Catalogue&));

#include <mbusim/command_line/figures.hpp>
FUNCTION(commands::lower_limit_text, std::string(double, int));
FUNCTION(commands::upper_limit_text, std::string(double, int));
FUNCTION(commands::range_text, std::string(double, double, int));

#include <mbusim/command_line/invocation.hpp>
CONSTRUCTOR(commands::Invocation,
            (const commands::Command&, const std::vector<std::string>&, const Catalogue&));
METHOD(operands, const std::vector<std::string>&(const commands::Invocation&));
METHOD(catalogue, const Catalogue&(const commands::Invocation&));
METHOD(has, bool(const commands::Invocation&, const std::string&));
METHOD(json, bool(const commands::Invocation&));
METHOD(text, std::optional<std::string>(const commands::Invocation&, const std::string&));
METHOD(texts, std::vector<std::string>(const commands::Invocation&, const std::string&));
METHOD(required, std::string(const commands::Invocation&, const std::string&));
METHOD(count, std::optional<std::uint64_t>(const commands::Invocation&, const std::string&,
                                           std::uint64_t, std::uint64_t));
METHOD(output_path, std::optional<std::string>(const commands::Invocation&, const std::string&,
                                               std::vector<std::string>));
METHOD(output_path, std::optional<std::string>(const commands::Invocation&, const std::string&));
METHOD(jobs, unsigned int(const commands::Invocation&));
METHOD(code, CodePtr(const commands::Invocation&, const std::string&));
METHOD(settings, Settings(const commands::Invocation&, const std::optional<std::string>&));
METHOD(settings, Settings(const commands::Invocation&));
FUNCTION(commands::warn_of_unused_sweep, void(const Settings&));
FUNCTION(commands::list_items, std::vector<std::string>(const std::string&));

#include <mbusim/command_line/json_output.hpp>
FUNCTION(commands::new_document, Json());
FUNCTION(commands::print_json, void(const Json&));

#include <mbusim/command_line/terminal.hpp>
CONSTRUCTOR(commands::TextTable, ());
CONSTRUCTOR(commands::TextTable, (std::vector<std::string>));
METHOD(add, void(commands::TextTable&, std::vector<std::string>));
METHOD(print, void(const commands::TextTable&));
CONSTRUCTOR(commands::Progress, (std::string));
METHOD(show, void(commands::Progress&, double));
METHOD(show, void(commands::Progress&, const std::string&));
FUNCTION(commands::flush_results, void());
FUNCTION(commands::warn, void(const std::string&));

#include <mbusim/cli/cli.hpp>
FUNCTION(cli, int(int, const char* const*, const Catalogue&));
FUNCTION(cli, int(int, const char* const*));
