#include <mbusim/process/process.hpp>

#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <boost/asio/read.hpp>
#include <boost/version.hpp>
#include <cerrno>
#include <chrono>
#include <cstdlib>
#include <mutex>
#include <sstream>
#include <system_error>
#include <thread>

// The first interface is the one that every supported Boost has. It needs no compiled library.
#define BOOST_PROCESS_USE_STD_FS
#if BOOST_VERSION >= 108600
#include <boost/process/v1.hpp>
#include <boost/process/v1/extend.hpp>
namespace bp = boost::process::v1;
#else
#include <boost/process.hpp>
#include <boost/process/extend.hpp>
namespace bp = boost::process;
#endif

namespace mbusim {
namespace {

constexpr std::array interrupt_signals{SIGINT, SIGTERM, SIGHUP, SIGQUIT};

}  // namespace

std::filesystem::path find_program(const Program& program) {
    const char* path = std::getenv("PATH");
    std::istringstream folders(path != nullptr ? path : "/usr/bin:/bin");
    for (std::string folder; std::getline(folders, folder, ':');) {
        const std::filesystem::path file = std::filesystem::path(folder) / program.name;
        std::error_code unreadable;
        if (std::filesystem::is_regular_file(file, unreadable) && access(file.c_str(), X_OK) == 0) {
            return std::filesystem::absolute(file);
        }
    }
    throw MissingProgram(fmt::format("{} is not on PATH; on Debian, install the package {}",
                                     program.name, program.debian_package));
}

ProcessResult run_process(const Program& program, const std::vector<std::string>& arguments,
                          const std::filesystem::path& folder) {
    using namespace std::chrono_literals;
    const std::string path = find_program(program);
    const DeferredInterrupts deferred;
    // Boost's own args would take front() of an empty argument, which aborts a hardened build.
    std::vector<const char*> argv{path.c_str()};
    for (const std::string& argument : arguments) argv.push_back(argument.c_str());
    argv.push_back(nullptr);
    const auto prepare_child = [&](auto& launcher) {
        launcher.cmd_line = const_cast<char**>(argv.data());
        sigset_t none;
        sigemptyset(&none);
        sigprocmask(SIG_SETMASK, &none, nullptr);
        // Boost's own start_dir would go on in the wrong folder, and the parent may read only half
        // of what its set_error writes. So the exec is made to fail instead.
        if (!folder.empty() && chdir(folder.c_str()) != 0) launcher.exe = "";
    };

    // Boost's pipes are inherited, so another thread's child would hold these open.
    static std::mutex one_start_at_a_time;
    std::unique_lock starting(one_start_at_a_time);
    boost::asio::io_context events;
    bp::async_pipe out(events);
    bp::async_pipe err(events);
    bp::group descendants;  // ended with it, if an exception passes
    std::error_code error;
    bp::child child(bp::exe = path, (bp::std_in < bp::null), (bp::std_out > out),
                    (bp::std_err > err), descendants, error,
                    bp::extend::on_exec_setup = prepare_child);
    starting.unlock();
    if (error) throw std::system_error(error, "cannot start " + path);

    ProcessResult result;
    const auto at_end = [](const boost::system::error_code&, std::size_t) {};
    boost::asio::async_read(out, boost::asio::dynamic_buffer(result.out), at_end);
    boost::asio::async_read(err, boost::asio::dynamic_buffer(result.err), at_end);
    while (!events.stopped() || child.running()) {
        if (events.stopped()) std::this_thread::sleep_for(1ms);
        events.run_for(20ms);
        deferred.check();
    }
    descendants.detach();
    const int status = child.native_exit_code();
    result.status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    return result;
}

DeferredInterrupts::DeferredInterrupts() {
    sigemptyset(&signals_);
    for (const int signal : interrupt_signals) {
        struct sigaction action {};
        sigaction(signal, nullptr, &action);
        // Blocking would keep a signal pending that nohup, say, has told us to ignore.
        if (action.sa_handler != SIG_IGN) sigaddset(&signals_, signal);
    }
    pthread_sigmask(SIG_BLOCK, &signals_, &previous_mask_);
}

DeferredInterrupts::~DeferredInterrupts() {
    pthread_sigmask(SIG_SETMASK, &previous_mask_, nullptr);
}

void DeferredInterrupts::check() const {
    sigset_t pending;
    sigpending(&pending);
    for (const int signal : interrupt_signals) {
        if (sigismember(&pending, signal) == 1 && sigismember(&signals_, signal) == 1) {
            throw Interrupted(signal);
        }
    }
}

void DeferredInterrupts::sleep(double seconds) const {
    const auto whole = static_cast<time_t>(seconds);
    const timespec limit{whole, static_cast<long>((seconds - static_cast<double>(whole)) * 1e9)};
    if (const int signal = sigtimedwait(&signals_, nullptr, &limit); signal > 0) raise(signal);
    check();
}

SetAsideInterrupts::SetAsideInterrupts() {
    const timespec no_time{};
    for (int taken = 0; (taken = sigtimedwait(&deferred_.signals(), nullptr, &no_time)) > 0;) {
        signal_ = taken;
    }
}

SetAsideInterrupts::~SetAsideInterrupts() {
    if (signal_ != 0) raise(signal_);
}

TemporaryFolder::TemporaryFolder() {
    const char* chosen = std::getenv("TMPDIR");
    const std::filesystem::path parent = chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
    std::string name = std::filesystem::absolute(parent / "mbusim-XXXXXX");
    if (mkdtemp(name.data()) == nullptr) {
        throw std::system_error(errno, std::generic_category(),
                                "cannot make a folder in " + parent.string() + " (see TMPDIR)");
    }
    path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

}  // namespace mbusim
