#pragma once

namespace mbusim {

enum class Protocol {
    lt,  ///< b_transport, with temporal decoupling
    at,  ///< the four phases of nb_transport
};

/// What a [[workload]] table says about the master that issues the requests.
struct MasterConfig {
    Protocol protocol = Protocol::lt;
    unsigned outstanding = 1;
    double quantum_seconds = 1e-6;
};

}  // namespace mbusim
