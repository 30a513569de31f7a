#include <mbusim/memory/codec_module.hpp>

#include <optional>
#include <vector>

#include "decoded_word.hpp"
#include "tlm/word_link.hpp"

namespace mbusim {

struct CodecModule::Parts {
    Parts(const MemoryConfig& config, tlm::tlm_command served)
        : command(served),
          plan(config),
          layout(cell_layout(plan.format)),
          stages(plan.cycles, ticks_of_period(plan.clock_period_ps)),
          on_uncorrectable(config.on_uncorrectable),
          circuits(plan.banks.count),
          word(plan.format) {}

    Resource& circuit_for(const WordSlice& slice) {
        return circuits[plan.banks.bank_of(slice.word())];
    }

    /// A request on its way through the stage.
    struct Job {
        const tlm::tlm_generic_payload& request;
        Tick arrival;
        bool timed;  ///< or else a debug transaction
        Response result{arrival};
        tlm::tlm_response_status response = tlm::TLM_OK_RESPONSE;
    };

    Job run(Job job, const Transfer& transfer) {
        if (job.request.get_command() != command) {
            job.response = tlm::TLM_COMMAND_ERROR_RESPONSE;
        } else if (transfer.write && splits_a_codeword(transfer)) {
            job.response = tlm::TLM_BURST_ERROR_RESPONSE;
        }
        for_each_word(transfer, plan.format.word_bytes(), [&](const WordSlice& slice) {
            if (job.response != tlm::TLM_OK_RESPONSE) return;
            transfer.write ? encode(job, slice) : decode(job, slice);
        });
        return job;
    }

    bool splits_a_codeword(const Transfer& transfer) const {
        bool splits = false;
        for_each_word(transfer, plan.format.word_bytes(), [&](const WordSlice& slice) {
            splits = splits || slice.splits_a_codeword(plan.format);
        });
        return splits;
    }

    void decode(Job& job, const WordSlice& slice) {
        std::vector<std::uint8_t> cells(layout.bytes());
        StepPayload access(tlm::TLM_READ_COMMAND, slice.word() * cells.size(), cells.data(),
                           layout.bytes(), RequestStep(request_time_of(job.request, job.arrival)));
        const Tick read_at =
            access.send(*array, job.timed ? std::optional(job.arrival) : std::nullopt);
        job.response = access.get_response_status();
        if (!access.is_response_ok()) return;

        word.decode([&](unsigned slot) { return layout.get(cells.data(), slot); });
        slice.read_from(word.bytes());
        if (DecodedWord* controllers = controllers_word(job.request)) *controllers = word;
        if (!job.timed) return;
        const Stage stage = stages.decode(word.decoding());
        job.result.add(
            {circuit_for(slice).book(read_at, stage), word.status(), word.extended() ? 1U : 0U});
    }

    void encode(Job& job, const WordSlice& slice) {
        word.replace(slice);
        if (const DecodedWord* controllers = controllers_word(job.request)) {
            for (unsigned slot = 0; slot < layout.codewords; ++slot) {
                word.slot(slot).to_store = controllers->slots()[slot].to_store;
            }
        }
        std::vector<std::uint8_t> cells(layout.bytes());
        std::vector<std::uint8_t> enables(layout.bytes(), TLM_BYTE_DISABLED);
        word.for_each_to_store([&](unsigned slot) {
            layout.set(cells.data(), slot, word.encode(slot));
            std::fill_n(&enables[layout.offset_of(slot)], layout.codeword_bytes(),
                        TLM_BYTE_ENABLED);
        });
        const std::uint64_t address = slice.word() * cells.size();
        const RequestStep step(request_time_of(job.request, job.arrival));
        if (job.timed) {
            StepPayload access(tlm::TLM_WRITE_COMMAND, address, cells.data(), layout.bytes(), step);
            access.set_byte_enable_ptr(enables.data());
            access.set_byte_enable_length(layout.bytes());
            job.result.add(
                {access.send(*array, circuit_for(slice).book(job.arrival, stages.encode))});
            job.response = access.get_response_status();
            return;
        }
        // A debug transaction has no byte enables, so each codeword takes one.
        for (std::size_t at = 0; at < cells.size(); at += layout.codeword_bytes()) {
            if (enables[at] == TLM_BYTE_DISABLED) continue;
            StepPayload access(tlm::TLM_WRITE_COMMAND, address + at, &cells[at],
                               layout.codeword_bytes(), step);
            access.send(*array, std::nullopt);
            if (!access.is_response_ok()) job.response = access.get_response_status();
        }
    }

    DecodedWord* controllers_word(const tlm::tlm_generic_payload& request) const {
        auto* step = request.get_extension<RequestStep>();
        if (step == nullptr || step->word == nullptr || !step->word->has_format(plan.format)) {
            return nullptr;
        }
        step->honoured = true;
        return step->word;
    }

    tlm::tlm_command command;
    MemoryPlan plan;
    CellLayout layout;
    Stages stages;
    OnUncorrectable on_uncorrectable;
    std::vector<Resource> circuits;  ///< by bank
    DecodedWord word;
    StepPayload::Port* array = nullptr;
};

CodecModule::CodecModule(const sc_core::sc_module_name& name, const MemoryConfig& config,
                         tlm::tlm_command command)
    : TargetModule(name, config.queue_depth), parts_(std::make_unique<Parts>(config, command)) {}

CodecModule::~CodecModule() = default;

void CodecModule::connect(StepPayload::Port& array) {
    parts_->array = &array;
}

Tick CodecModule::serve(tlm::tlm_generic_payload& payload, Tick arrival) {
    const std::optional<Transfer> transfer = accept_transfer(payload, parts_->plan.size_bytes());
    if (!transfer) return arrival;
    const Parts::Job job = parts_->run({payload, arrival, /*timed=*/true}, *transfer);
    payload.set_response_status(job.response);
    if (parts_->command == tlm::TLM_READ_COMMAND) {
        set_verdict(payload, job.result, parts_->on_uncorrectable);
    }
    return job.result.done;
}

unsigned CodecModule::serve_debug(tlm::tlm_generic_payload& payload) {
    const Transfer transfer = accept_debug_transfer(payload, parts_->plan.size_bytes());
    const Parts::Job job = parts_->run({payload, kernel_time(), /*timed=*/false}, transfer);
    return job.response == tlm::TLM_OK_RESPONSE ? static_cast<unsigned>(transfer.length) : 0;
}

}  // namespace mbusim
