#include <mbusim/memory/ecc_controller.hpp>

#include <deque>
#include <vector>

#include <mbusim/base/input_error.hpp>

#include "controller.hpp"
#include "timing/write_buffer.hpp"
#include "tlm/word_link.hpp"

namespace mbusim {

/// The controller's way to the codec and the array, through sockets. It does not know what was
/// written, so it finds no word intact and no byte wrong.
class SocketDatapath {
public:
    SocketDatapath(const char* name, const MemoryPlan& plan, const WriteBuffer& buffer)
        : name_(name),
          banks_(plan.banks),
          buffers_(banks_.count, buffer),
          nothing_(plan.format),
          bytes_(plan.format.word_bytes()) {}

    Tick present() const { return request_time_; }
    static std::uint8_t* intact(std::uint64_t /*word*/) { return nullptr; }
    static bool holds(const WordSlice& /*slice*/, const std::uint8_t* /*bytes*/) { return true; }

    static void lose(const WordSlice& /*slice*/) {}

    Tick start(std::uint64_t word) {
        buffer_ = &buffers_[banks_.bank_of(word)];
        return buffered_ ? buffer_->admit(request_time_) : request_time_;
    }
    void finish(Tick done) {
        if (buffered_) return buffer_->hold(done);
        answer_ = std::max(answer_, done);
    }
    Tick answer() {
        for (WriteBuffer& buffer : buffers_) answer_ = std::max(answer_, buffer.answer());
        return answer_;
    }

    void peek(std::uint64_t word, DecodedWord& into) {
        read(word, AccessKind::read, &into, std::nullopt);
    }

    Tick read(std::uint64_t word, AccessKind /*kind*/, DecodedWord* into,
              std::optional<Tick> ready) {
        // A streaming read can come back to a word whose write-back is still to be sent.
        for (Store& store : stores_) {
            if (store.word == word) write_now(word, store.from);
        }
        const Tick done = send(tlm::TLM_READ_COMMAND, word, into, ready);
        std::copy(bytes_.begin(), bytes_.end(), into->bytes());
        return done;
    }

    /// The codewords travel with the write that is booked for them.
    void store(std::uint64_t word, const DecodedWord& from, const WordSlice* /*slice*/) {
        stores_.push_back({word, from});
    }

    Tick write(std::uint64_t word, Tick ready) {
        if (stores_.empty()) return send(tlm::TLM_WRITE_COMMAND, word, &nothing_, ready);
        Store store = std::move(stores_.front());
        stores_.pop_front();
        return send(tlm::TLM_WRITE_COMMAND, word, &store.from, ready);
    }

    void write_back(std::uint64_t word, AccessKind /*kind*/, Tick ready) { write(word, ready); }

    void write_now(std::uint64_t word, DecodedWord& from) {
        send(tlm::TLM_WRITE_COMMAND, word, &from, std::nullopt);
    }

    /// Drops what a request that threw has left unsent.
    void begin(Tick time, bool write) {
        answer();
        answer_ = request_time_ = time;
        buffered_ = write && buffers_.front().exists();
        stores_.clear();
    }

    StepPayload::Port* encoder = nullptr;
    StepPayload::Port* decoder = nullptr;

private:
    struct Store {
        std::uint64_t word;
        DecodedWord from;
    };

    Tick send(tlm::tlm_command command, std::uint64_t word, DecodedWord* buffer,
              std::optional<Tick> ready) {
        const bool write = command == tlm::TLM_WRITE_COMMAND;
        StepPayload access(command, word * bytes_.size(), write ? buffer->bytes() : bytes_.data(),
                           static_cast<unsigned>(bytes_.size()),
                           RequestStep(request_time_, AccessKind::read, buffer));
        const Tick now = kernel_time();
        const Tick done = access.send(write ? *encoder : *decoder, ready);
        if (access.was_rejected() || !access.step.honoured || kernel_time() != now) {
            SC_REPORT_ERROR("mbusim/controller",
                            concat(name_, ": its access to address ", word * bytes_.size(), " got ",
                                   access.get_response_string(), ", not the answer of an ",
                                   write ? "EccEncoder" : "EccDecoder",
                                   " that does not wait; bind it to one of the same configuration")
                                .c_str());
        }
        return done;
    }

    const char* name_;
    Banks banks_;
    std::vector<WriteBuffer> buffers_;
    WriteBuffer* buffer_ = nullptr;  ///< of the present word's bank
    bool buffered_ = false;
    Tick request_time_ = 0;
    Tick answer_ = 0;
    DecodedWord nothing_;  ///< marks no codeword
    std::vector<std::uint8_t> bytes_;
    std::deque<Store> stores_;
};

struct EccControllerBase::Parts {
    Parts(const char* name, const MemoryConfig& config)
        : plan(config),
          policy(config.policy),
          on_uncorrectable(config.on_uncorrectable),
          path(name, plan, {config.write_buffer, ticks_of_period(plan.clock_period_ps)}),
          controller(path, config, plan, ticks_of_period(plan.clock_period_ps), policy.get(),
                     counters) {}

    void begin_request(Tick time, bool write) {
        for (const auto& callback : before_request) callback(sc_core::sc_time::from_value(time));
        path.begin(time, write);
    }

    MemoryPlan plan;
    std::shared_ptr<ControllerPolicy> policy;
    OnUncorrectable on_uncorrectable;
    MemoryCounters counters;  ///< not shown, since silent reads would be missing
    SocketDatapath path;
    Controller<SocketDatapath> controller;
    std::vector<std::function<void(const sc_core::sc_time&)>> before_request;
};

EccControllerBase::EccControllerBase(const sc_core::sc_module_name& name,
                                     const MemoryConfig& config)
    : TargetModule(name, config.queue_depth),
      parts_(std::make_unique<Parts>(this->name(), config)) {
    set_banks(parts_->plan.banks, parts_->plan.format.word_bytes());
}

EccControllerBase::~EccControllerBase() = default;

void EccControllerBase::connect(Port& encoder, Port& decoder) {
    parts_->path.encoder = &encoder;
    parts_->path.decoder = &decoder;
}

void EccControllerBase::before_request(std::function<void(const sc_core::sc_time&)> callback) {
    parts_->before_request.push_back(std::move(callback));
}

Tick EccControllerBase::serve(tlm::tlm_generic_payload& payload, Tick arrival) {
    Response response{arrival};
    auto* step = payload.get_extension<RequestStep>();
    const std::optional<Transfer> transfer = accept_transfer(payload, parts_->plan.size_bytes());
    if (transfer && step != nullptr && step->kind == AccessKind::scrub) {
        step->honoured = true;
        parts_->path.begin(arrival, /*write=*/false);
        const std::uint64_t word = transfer->address / parts_->plan.format.word_bytes();
        response.status = parts_->controller.scrub(word, arrival).status();
    } else if (transfer) {
        parts_->begin_request(arrival, transfer->write);
        response = parts_->controller.serve(*transfer);
    }
    set_verdict(payload, response, parts_->on_uncorrectable);
    return response.done;
}

unsigned EccControllerBase::serve_debug(tlm::tlm_generic_payload& payload) {
    const WordFormat& format = parts_->plan.format;
    const Transfer transfer = accept_debug_transfer(payload, parts_->plan.size_bytes());
    parts_->begin_request(kernel_time(), /*write=*/false);
    DecodedWord word(format);
    for_each_word(transfer, format.word_bytes(), [&](const WordSlice& slice) {
        parts_->path.peek(slice.word(), word);
        if (!transfer.write) return slice.read_from(word.bytes());
        word.merge(slice);
        parts_->path.write_now(slice.word(), word);
    });
    return static_cast<unsigned>(transfer.length);
}

}  // namespace mbusim
