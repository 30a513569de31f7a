#include <mbusim/faults/shape.hpp>

#include <algorithm>
#include <array>
#include <utility>

#include <mbusim/base/input_error.hpp>
#include <mbusim/faults/step_law.hpp>

namespace mbusim {
namespace {

/// Redelmeier's enumeration, which meets each cluster once by fixing its first cell at (0, 0).
class ClusterLister {
public:
    explicit ClusterLister(unsigned size) : size_(size) {
        offer({0, 0});
        extend(0);
    }

    std::vector<std::uint64_t> take() { return std::move(found_); }

private:
    bool& offered(Offset cell) { return offered_[cell.row][cell.column + largest_listed_cluster]; }

    void offer(Offset cell) {
        if (cell < Offset{0, 0} || offered(cell)) return;
        offered(cell) = true;
        candidates_.push_back(cell);
    }

    void extend(std::size_t first_candidate) {
        const std::size_t end = candidates_.size();
        for (std::size_t next = first_candidate; next < end; ++next) {
            const Offset cell = candidates_[next];
            cells_.push_back(cell);
            if (cells_.size() == size_) {
                record();
            } else {
                for (const auto& [step, weight] : StepLaw::touching().moves()) {
                    offer({cell.row + step.row, cell.column + step.column});
                }
                extend(next + 1);
                for (; candidates_.size() > end; candidates_.pop_back()) {
                    offered(candidates_.back()) = false;
                }
            }
            cells_.pop_back();
        }
    }

    void record() {
        int left = 0;
        for (const Offset& cell : cells_) left = std::min(left, cell.column);
        std::uint64_t packed = 0;
        for (const Offset& cell : cells_) {
            packed |= std::uint64_t{1} << (8 * cell.row + cell.column - left);
        }
        found_.push_back(packed);
    }

    unsigned size_;
    std::array<std::array<bool, 2 * largest_listed_cluster + 1>, largest_listed_cluster> offered_{};
    Shape candidates_;
    Shape cells_;
    std::vector<std::uint64_t> found_;
};

/// A constant for each size, so that a run pays only for the sizes that it meets.
template <unsigned Size>
const std::vector<std::uint64_t>& cluster_list() {
    static const std::vector<std::uint64_t> list = ClusterLister(Size).take();
    return list;
}

}  // namespace

Shape shape_from_picture(const std::vector<std::string>& rows) {
    Shape shape;
    bool fits = rows.size() <= largest_shape;
    for (int row = 0; fits && row < static_cast<int>(rows.size()); ++row) {
        const std::string& line = rows[row];
        if (line.find_first_not_of("#.") != std::string::npos) {
            throw InputError("", "cannot read " + quote(line) + " as a row of a shape",
                             "draw a flipped cell as # and any other as a dot");
        }
        fits = line.size() <= largest_shape;
        for (int column = 0; fits && column < static_cast<int>(line.size()); ++column) {
            if (line[column] == '#') shape.push_back({row, column});
        }
    }
    if (!fits || shape.size() > largest_shape) {
        throw InputError("", "the shape is too large",
                         concat("use at most ", largest_shape, " cells, rows and columns"));
    }
    if (shape.empty()) throw InputError("", "the shape has no cell", "draw at least one #");
    return normalised(shape);
}

std::vector<std::string> picture_of(const Shape& shape) {
    int width = 0;
    for (const Offset& cell : shape) width = std::max(width, cell.column + 1);
    std::vector<std::string> rows(shape.back().row + 1, std::string(width, '.'));
    for (const Offset& cell : shape) rows[cell.row][cell.column] = '#';
    return rows;
}

Shape burst_shape(unsigned cells) {
    Shape shape(cells);
    for (unsigned cell = 0; cell < cells; ++cell) shape[cell].column = static_cast<int>(cell);
    return shape;
}

const std::vector<std::uint64_t>& packed_clusters(unsigned cells) {
    constexpr std::array lists{cluster_list<1>, cluster_list<2>, cluster_list<3>, cluster_list<4>,
                               cluster_list<5>, cluster_list<6>, cluster_list<7>, cluster_list<8>};
    return lists.at(cells - 1)();
}

Shape unpack_cluster(std::uint64_t packed) {
    Shape shape;
    shape.reserve(weight(packed));
    for (; packed != 0; packed &= packed - 1) {
        const auto bit = static_cast<int>(lowest_bit(packed));
        shape.push_back({bit / 8, bit % 8});
    }
    return shape;
}

Shape draw_cluster(unsigned cells, Random& random) {
    if (cells <= largest_listed_cluster) {
        const std::vector<std::uint64_t>& list = packed_clusters(cells);
        return unpack_cluster(list[random.below(list.size())]);
    }
    return StepLaw::touching().grow(cells, random);
}

}  // namespace mbusim
