#pragma once

#include <optional>
#include <vector>

#include <mbusim/codes/code.hpp>
#include <mbusim/codes/xor_map.hpp>

namespace mbusim {

/// A matrix of up to Bits::capacity rows, times a word.
class BinaryMatrix {
public:
    BinaryMatrix(const std::vector<Bits>& rows, unsigned width);

    Bits operator()(const Bits& input) const {
        Bits product;
        for (unsigned limb = 0; limb < limbs_.size(); ++limb)
            product.limb(limb) = limbs_[limb](input);
        return product;
    }

private:
    std::vector<XorMap> limbs_;
};

/// Whether the sum of two words has the sum of their codewords, inverted cells aside, as far as a
/// sample shows.
bool is_linear(const Code& code);

/// A row for each check cell. Nothing unless the code is linear.
std::optional<std::vector<Bits>> parity_checks_of(const Code& code);

}  // namespace mbusim
