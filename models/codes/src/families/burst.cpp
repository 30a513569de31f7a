#include <mbusim/codes/families/burst.hpp>

#include <map>

#include <mbusim/base/input_error.hpp>
#include <mbusim/codes/bursts.hpp>

namespace mbusim {
namespace {

/// The columns of a family's matrices, by data bits. Each stands under the options with which
/// `mbusim search` finds it.
using MatricesByWidth = std::map<unsigned, std::vector<std::uint64_t>>;

std::shared_ptr<SyndromeCode> make_searched(const std::string& family, unsigned data_bits,
                                            const std::vector<std::string>& bursts,
                                            const MatricesByWidth& matrices) {
    const auto found = matrices.find(data_bits);
    if (found == matrices.end()) {
        throw InputError("",
                         concat("there is no ", family, " matrix for ", data_bits, " data bits"),
                         "use 16, 32 or 64, or find one with \"mbusim search\"");
    }
    return make_burst_code(family, found->second, bursts);
}

}  // namespace

std::shared_ptr<SyndromeCode> make_secdaec(unsigned data_bits) {
    const MatricesByWidth matrices{
        // --data-bits 16 --correct 1,11 --check-bits 6 --steps 2
        {16, {1, 6, 8, 17, 2, 33, 4, 40, 16, 5, 48, 10, 32, 20, 9, 34, 12, 3, 24, 36, 18, 13}},
        // --data-bits 32 --correct 1,11 --check-bits 7 --steps 1
        {32, {1,  20, 32, 10, 64, 17, 6,  96, 12, 16, 72, 3,  40,  65, 18, 36, 24, 34, 5,  66,
              48, 9,  4,  80, 2,  68, 33, 8,  7,  56, 76, 19, 104, 22, 67, 44, 97, 25, 100}},
        // --data-bits 64 --correct 1,11 --check-bits 8 --steps 1
        {64,
         {128, 10,  16,  65,  4,   48,  8,  68,  160, 3,   72,  34,  17, 6,   136, 80,  33, 132,
          66,  36,  24,  5,   144, 9,   96, 129, 18,  40,  130, 20,  2,  192, 32,  12,  1,  14,
          64,  35,  208, 133, 104, 148, 41, 146, 88,  161, 70,  50,  21, 73,  38,  200, 97, 28,
          176, 134, 74,  49,  67,  152, 7,  140, 42,  112, 196, 137, 84, 131, 82,  37,  11, 164}},
    };
    return make_searched("secdaec", data_bits, {"1", "11"}, matrices);
}

std::shared_ptr<SyndromeCode> make_bec3(unsigned data_bits) {
    const MatricesByWidth matrices{
        // --data-bits 16 --correct 1,11,101,111 --check-bits 7 --steps 20
        {16, {1, 16, 66, 5, 8, 64, 48, 9, 2, 96, 12, 3, 32, 20, 10, 33, 80, 4, 34, 88, 36, 65, 24}},
        // --data-bits 32 --correct 1,11,101,111 --check-bits 8 --steps 10
        {32,
         {1,  160, 66,  20, 8,  3,  80, 128, 40, 5,  16, 96, 10,  132, 32, 17, 192, 12,  2,  48,
          68, 9,   130, 4,  33, 18, 64, 136, 34, 65, 24, 6,  129, 104, 36, 7,  72,  144, 25, 38}},
        // --data-bits 64 --correct 1,11,101,111 --check-bits 9 --steps 4
        {64, {1,   66,  36,  128, 264, 48,  2,   260, 17,  8,   96,  132, 16,  257, 10,
              64,  160, 258, 12,  32,  65,  384, 4,   18,  72,  129, 272, 68,  3,   256,
              80,  9,   288, 144, 6,   40,  192, 20,  33,  136, 320, 52,  130, 5,   24,
              34,  385, 81,  14,  274, 196, 41,  352, 138, 193, 84,  42,  261, 152, 131,
              292, 82,  328, 38,  208, 13,  162, 296, 21,  98,  280, 7,   448}},
    };
    return make_searched("bec3", data_bits, {"1", "11", "101", "111"}, matrices);
}

std::shared_ptr<SyndromeCode> make_qaec(unsigned data_bits) {
    const MatricesByWidth matrices{
        // --data-bits 16 --correct 1,11,101,111,1111 --check-bits 7 --steps 16
        {16,
         {97, 23, 32, 69, 80, 42, 35, 38, 2, 41, 64, 93, 6, 96, 8, 25, 18, 72, 4, 16, 56, 84, 1}},
        // --data-bits 32 --correct 1,11,101,111,1111 --check-bits 8 --steps 30
        {32, {64, 20, 34, 136, 17, 36, 10,  192, 33,  24,  128, 5,  66,  160,
              16, 72, 3,  32,  80, 12, 1,   96,  144, 4,   65,  48, 162, 132,
              9,  2,  21, 204, 18, 8,  137, 197, 42,  140, 131, 106}},
        // --data-bits 64 --correct 1,11,101,111,1111 --check-bits 9 --minimise row --steps 31
        {64,
         {4,   72,  129, 256, 34, 20, 1,   96,  144, 8,   258, 48,  64,  257, 132, 2,   9,  272, 32,
          12,  66,  128, 36,  10, 16, 65,  264, 6,   80,  33,  384, 24,  3,   192, 288, 5,  130, 40,
          260, 18,  136, 320, 22, 17, 160, 68,  265, 416, 208, 268, 168, 49,  67,  261, 42, 146, 69,
          28,  224, 70,  386, 73, 50, 324, 296, 83,  448, 14,  297, 200, 388, 162, 53}},
    };
    return make_searched("qaec", data_bits, {"1", "11", "101", "111", "1111"}, matrices);
}

}  // namespace mbusim
