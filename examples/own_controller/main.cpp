// The mbusim command with a controller policy of its own: --set controller.policy=cautious.

#include <mbusim/cli/cli.hpp>
#include <mbusim/memory/controller_policy.hpp>

namespace {

/// Trusts a correction of one or two cells. A larger one is more often a miscorrection, so it is
/// treated as uncorrectable: flagged, and never encoded afresh.
class Cautious : public mbusim::ControllerPolicy {
public:
    mbusim::Handling handle(const mbusim::EccError& error, mbusim::Handling standard) override {
        if (!is_trusted(error)) {
            standard.flag = true;
            standard.write_back = false;
        }
        return standard;
    }

    bool refuses_write(const mbusim::EccError& error) override { return !is_trusted(error); }

private:
    static bool is_trusted(const mbusim::EccError& error) {
        const mbusim::Bits changed = error.cells ^ error.code.encode(error.decoded.data);
        return error.decoded.status == mbusim::Status::corrected && changed.count() <= 2;
    }
};

}  // namespace

// SystemC's library refers to sc_main even when a program has a main of its own.
extern "C" int sc_main(int /*argc*/, char* /*argv*/[]) {
    return 1;
}

int main(int argc, char* argv[]) {
    return mbusim::cli(argc, argv, mbusim::Catalogue::standard(),
                       {{"cautious", std::make_shared<Cautious>()}});
}
