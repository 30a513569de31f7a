#pragma once

#include <tlm>

#include <mbusim/codes/status.hpp>

namespace mbusim {

/// What the decoder made of an access. The extension is ignorable: an initiator that wants to know
/// attaches one, and the memory fills it in.
struct EccStatus : tlm::tlm_extension<EccStatus> {
    /// The worst of the words that were decoded. On a write, `uncorrectable` means that it was
    /// refused and changed nothing.
    Status status = Status::clean;
    /// How many of those words set EXTEND.
    unsigned second_passes = 0;

    tlm::tlm_extension_base* clone() const override { return new EccStatus(*this); }
    void copy_from(const tlm::tlm_extension_base& other) override {
        *this = static_cast<const EccStatus&>(other);
    }
};

/// Tells a target which initiator a four-phase request is from, as an AXI ID does. Responses to
/// different initiators may overtake each other. An interconnect attaches it; it is ignorable.
struct InitiatorId : tlm::tlm_extension<InitiatorId> {
    unsigned value = 0;  ///< 0 is as good as none

    tlm::tlm_extension_base* clone() const override { return new InitiatorId(*this); }
    void copy_from(const tlm::tlm_extension_base& other) override {
        *this = static_cast<const InitiatorId&>(other);
    }
};

}  // namespace mbusim
