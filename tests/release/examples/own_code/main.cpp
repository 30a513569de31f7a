#include <mbusim/cli/cli.hpp>

#include "cross_parity.hpp"

// SystemC's library refers to sc_main even when a program has a main of its own.
extern "C" int sc_main(int /*argc*/, char* /*argv*/[]) {
    return 1;
}

int main(int argc, char* argv[]) {
    mbusim::Catalogue catalogue = mbusim::Catalogue::standard();
    catalogue.add(std::make_shared<CrossParity>());
    return mbusim::cli(argc, argv, catalogue);
}
