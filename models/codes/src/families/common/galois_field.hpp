#pragma once

#include <cstdint>
#include <vector>

#include <mbusim/codes/syndrome_code.hpp>

namespace mbusim {

/// GF(p^m), by the powers of a primitive element alpha. An element's digit i, in base p, is its
/// coefficient of alpha^i.
class GaloisField {
public:
    using Element = std::uint32_t;

    /// `polynomial` has alpha as its root; by default it is the least that is primitive.
    GaloisField(unsigned prime, unsigned digits, Element polynomial = 0)
        : prime_(prime), digits_(digits) {
        for (unsigned digit = 0; digit < digits; ++digit) size_ *= prime;
        polynomial_ = polynomial != 0 ? polynomial : size_ + 1;
        while (!list_powers()) ++polynomial_;
        logarithms_.resize(size_);
        for (unsigned exponent = 0; exponent < order(); ++exponent) {
            logarithms_[powers_[exponent]] = exponent;
            powers_.push_back(
                powers_[exponent]);  // so that a sum of two logarithms needs no remainder
        }
    }

    unsigned digits() const { return digits_; }
    unsigned size() const { return size_; }
    unsigned order() const { return size_ - 1; }
    Element polynomial() const { return polynomial_; }

    Element alpha_to(unsigned exponent) const { return powers_[exponent % order()]; }
    unsigned logarithm(Element nonzero) const { return logarithms_[nonzero]; }

    Element times(Element one, Element other) const {
        return one == 0 || other == 0 ? 0 : powers_[logarithms_[one] + logarithms_[other]];
    }
    Element over(Element one, Element nonzero) const {
        return one == 0 ? 0 : powers_[logarithms_[one] + order() - logarithms_[nonzero]];
    }
    /// `one` plus so many times `other`. Where p is 2, a sum is just an XOR.
    Element plus(Element one, Element other, unsigned copies = 1) const {
        Element sum = 0;
        for (Element place = 1; place < size_; place *= prime_) {
            sum += (one / place + other / place % prime_ * copies) % prime_ * place;
        }
        return sum;
    }

    /// Where p is 2: for each bit of a linear map's result, the inputs that add to it.
    template <class Image>
    std::vector<Bits> rows_of(std::size_t inputs, const Image& image_of) const {
        std::vector<std::uint64_t> columns;
        columns.reserve(inputs);
        for (unsigned index = 0; index < inputs; ++index) columns.push_back(image_of(index));
        return rows_of_columns(columns, digits_);
    }

private:
    /// False unless they are all the elements but zero.
    bool list_powers() {
        powers_.clear();
        Element element = 1;
        do {
            powers_.push_back(element);
            const Element shifted = element * prime_;
            element = plus(shifted % size_, polynomial_ % size_, prime_ - shifted / size_);
        } while (element != 1 && powers_.size() < size_);
        return powers_.size() == order();
    }

    unsigned prime_;
    unsigned digits_;
    unsigned size_ = 1;
    Element polynomial_ = 0;
    std::vector<Element> powers_;
    std::vector<unsigned> logarithms_;
};

}  // namespace mbusim
