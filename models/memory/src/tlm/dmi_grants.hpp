#pragma once

#include <cstdint>
#include <map>
#include <tlm>

#include "memory_core.hpp"

namespace mbusim {

/// Direct pointers into the flat array. A grant covers untouched words only, and is withdrawn
/// when a flip is about to land in it.
class DmiGrants {
public:
    DmiGrants(MemoryCore& core, bool enabled) : core_(core), enabled_(enabled) {}

    /// Also tells of the grants that were withdrawn during elaboration.
    void report_to(tlm::tlm_bw_transport_if<>& initiator);

    bool enabled() const { return enabled_; }
    /// Whether a request for this address is likely to succeed: the payload's DMI hint.
    bool would_grant(std::uint64_t address) const;
    bool grant(std::uint64_t address, tlm::tlm_dmi& dmi);

    void withdraw_around(std::uint64_t word);

    /// Withdraws what the next tick, or armed injection, makes unsafe. Returns when to call again.
    Tick keep_safe();

private:
    bool strike_is_imminent() const;
    void remember(std::uint64_t first_word, std::uint64_t end_word);

    MemoryCore& core_;
    bool enabled_;
    tlm::tlm_bw_transport_if<>* initiator_ = nullptr;
    bool owes_invalidation_ = false;
    std::map<std::uint64_t, std::uint64_t> granted_;  ///< first word to end word; disjoint
};

}  // namespace mbusim
