#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace mbusim {

/// A number as it was written, with what follows it. It keeps its decimal digits until the unit is
/// known, so that "10 us" is exactly 1e-5 and "1e19" loses nothing to a double.
class Numeral {
public:
    /// `example` is a good value, for the cure. Throws InputError.
    Numeral(std::string_view text, std::string_view example);

    std::string_view unit() const { return unit_; }
    bool is_zero() const { return digits_.empty(); }
    bool is_negative() const { return negative_ && !is_zero(); }
    bool has_exponent() const { return has_exponent_; }
    /// As "1.000", which is a thousand in much of the world.
    bool may_group_thousands() const { return may_group_thousands_; }

    /// The value times 10^`shift`, rounded once.
    double real(int shift = 0) const;
    /// The value times 2^`shift`, which must be whole and fit; `shift` is from -3 to 40.
    std::uint64_t whole(int shift = 0) const;

    /// Throws an InputError whose cause is the quoted text, then `complaint`.
    [[noreturn]] void refuse(const std::string& complaint, std::string cure = "") const;

private:
    bool scan_prefixed(std::string_view& rest);
    void scan_decimal(std::string_view& rest);
    void scan_exponent(std::string_view& rest);

    std::string_view text_;
    std::string_view example_;
    std::string_view unit_;
    std::string digits_;  ///< with no zero at either end
    int exponent_ = 0;    ///< of ten
    bool negative_ = false;
    bool has_exponent_ = false;
    bool may_group_thousands_ = false;
};

}  // namespace mbusim
