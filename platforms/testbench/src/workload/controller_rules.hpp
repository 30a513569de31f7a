// What a controller does about errors, in the terms of the lifetime estimate.
#pragma once

#include <array>
#include <memory>
#include <mutex>

#include <mbusim/analysis/access_history.hpp>
#include <mbusim/memory/controller_policy.hpp>
#include <mbusim/memory/memory_plan.hpp>

namespace mbusim::testbench {

/// A code as a policy sees it: what would fail a read or a write is uncorrectable.
class PolicedCode final : public Code {
public:
    explicit PolicedCode(const AccessHistory::Setup& rules)
        : Code(promising_nothing(rules.format.code().description()), rules.format.code().grid()),
          code_(rules.format.shared_code()),
          react_(rules.react) {}

    Bits encode(const Bits& data) const override { return code_->encode(data); }
    Decoded decode(const Bits& cells) const override {
        Decoded decoded = code_->decode(cells);
        if (decoded.status == Status::corrected && (react_(Use::read, 0, cells, decoded).fails ||
                                                    react_(Use::merge, 0, cells, decoded).fails)) {
            decoded.status = Status::uncorrectable;
        }
        return decoded;
    }

private:
    static Description promising_nothing(Description description) {
        description.corrects_any = description.flags_any = 0;
        return description;
    }

    CodePtr code_;
    decltype(AccessHistory::Setup::react) react_;
};

class ControllerRules {
public:
    /// Throws InputError for a policy that the estimate cannot follow.
    ControllerRules(const MemoryConfig& config, const MemoryPlan& plan)
        : setup{plan.format, plan.clock_period_seconds()}, screen(plan.format) {
        const bool may_refuse = config.on_partial_write == OnPartialWrite::refuse;
        setup.react = [policy =
                           config.policy ? config.policy : std::make_shared<ControllerPolicy>(),
                       turn = config.policy ? std::make_shared<std::mutex>() : nullptr,
                       format = plan.format, write_back = config.write_back,
                       may_refuse](Use use, std::uint64_t codeword, const Bits& cells,
                                   const Decoded& decoded) {
            const auto lock = turn ? std::unique_lock(*turn) : std::unique_lock<std::mutex>();
            const AccessKind kind = use == Use::read    ? AccessKind::read
                                    : use == Use::scrub ? AccessKind::scrub
                                                        : AccessKind::partial_write;
            const unsigned per_word = format.codewords_per_word();
            const EccError error{0,
                                 kind,
                                 codeword / per_word * format.word_bytes(),
                                 static_cast<unsigned>(codeword % per_word),
                                 format.code(),
                                 cells,
                                 decoded};
            if (use == Use::merge) return Reaction{may_refuse && policy->refuses_write(error)};
            const Handling handling = policy->handle(error, standard_handling(error, write_back));
            return Reaction{use == Use::read && handling.flag, handling.write_back};
        };
        setup.reads_clean = setup.glances_clean = config.write_back;
        setup.refuses_writes = may_refuse;
        setup.keeps_flags = may_refuse && !config.policy;
        if (!config.policy) return;
        screen = WordFormat(std::make_shared<PolicedCode>(setup), plan.format.word_bits());
        probe_policy(plan);
    }

    AccessHistory::Setup setup;
    WordFormat screen;  ///< with a decoder that is sure only of what the policy lets pass
    bool scrubs_clean = true;

private:
    /// Learns which readings write back, and checks that nothing but the error decides.
    void probe_policy(const MemoryPlan& plan) {
        constexpr unsigned probes = 4096;
        constexpr unsigned most_flips = 6;
        const Code& code = plan.code();
        const std::array cleans{std::pair{Use::read, &setup.reads_clean},
                                std::pair{Use::glance, &setup.glances_clean},
                                std::pair{Use::scrub, &scrubs_clean}};
        Random random(0, Stream::lifetime);
        bool learnt = false;
        for (unsigned probe = 0; probe < probes; ++probe) {
            const Bits data = Bits::random(code.k(), random);
            Bits cells = code.encode(data);
            for (unsigned flip = 0; flip <= probe % most_flips; ++flip) {
                cells.flip(static_cast<unsigned>(random.below(code.n())));
            }
            const Decoded decoded = code.decode(cells);
            if (decoded.status == Status::clean) continue;
            const bool harmless =
                decoded.data == data && screen.code().decode(cells).status == Status::corrected;
            const std::uint64_t elsewhere =
                random.below(plan.words * plan.format.codewords_per_word());
            for (const auto& [use, writes_back] : cleans) {
                const Reaction first = setup.react(use, 0, cells, decoded);
                const Reaction again = setup.react(use, elsewhere, cells, decoded);
                if (harmless && !learnt) *writes_back = first.writes_back;
                if (first.fails != again.fails || first.writes_back != again.writes_back) {
                    refuse("its answers depend on the address or on earlier errors");
                }
                if (harmless && *writes_back != first.writes_back) {
                    refuse("it writes back only some of the errors that it lets pass");
                }
            }
            learnt |= harmless;
        }
    }

    [[noreturn]] static void refuse(const char* reason) {
        throw InputError("controller.policy",
                         concat("a lifetime estimate cannot follow it, since ", reason),
                         "set mission.load = \"idle\", and count its failures with \"mbusim run\"");
    }
};

}  // namespace mbusim::testbench
