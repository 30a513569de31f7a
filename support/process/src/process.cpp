#include <mbusim/process/process.hpp>

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <spawn.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdlib>
#include <sstream>
#include <system_error>
#include <utility>

namespace mbusim {
namespace {

int checked(int result, const char* call) {
    if (result < 0) throw std::system_error(errno, std::generic_category(), call);
    return result;
}

class Descriptor {
public:
    explicit Descriptor(int number) : number_(number) {}
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor() { close(); }

    /// Negative once closed, which poll() skips.
    int number() const { return number_; }
    void close() {
        if (number_ >= 0) ::close(std::exchange(number_, -1));
    }

private:
    int number_;
};

struct Pipe {
    Descriptor reader;
    Descriptor writer;

    static Pipe open() {
        std::array<int, 2> ends{};
        checked(pipe2(ends.data(), O_CLOEXEC), "pipe");
        return {Descriptor(ends[0]), Descriptor(ends[1])};
    }

    void read_into(std::string& text) {
        std::array<char, 16384> buffer{};
        const ssize_t count = read(reader.number(), buffer.data(), buffer.size());
        if (count > 0) {
            text.append(buffer.data(), count);
        } else if (count == 0 || errno != EINTR) {
            reader.close();
        }
    }
};

/// The leader of a process group, so that whatever it starts can be ended with it.
class Child {
public:
    Child(std::vector<std::string> command, const std::filesystem::path& folder, const Pipe& out,
          const Pipe& err) {
        std::vector<char*> argv;
        argv.reserve(command.size() + 1);
        for (std::string& word : command) argv.push_back(word.data());
        argv.push_back(nullptr);

        posix_spawn_file_actions_t actions;
        posix_spawn_file_actions_init(&actions);
        posix_spawn_file_actions_adddup2(&actions, out.writer.number(), STDOUT_FILENO);
        posix_spawn_file_actions_adddup2(&actions, err.writer.number(), STDERR_FILENO);
        posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
        if (!folder.empty()) posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());

        sigset_t none;
        sigemptyset(&none);
        posix_spawnattr_t attributes;
        posix_spawnattr_init(&attributes);
        posix_spawnattr_setsigmask(&attributes, &none);
        posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK);

        const int error = posix_spawn(&id_, argv[0], &actions, &attributes, argv.data(), environ);
        posix_spawnattr_destroy(&attributes);
        posix_spawn_file_actions_destroy(&actions);
        if (error != 0) {
            throw std::system_error(error, std::generic_category(), "cannot start " + command[0]);
        }
    }
    Child(const Child&) = delete;
    Child& operator=(const Child&) = delete;

    ~Child() {
        if (id_ == 0) return;
        kill(-id_, SIGKILL);
        waitpid(id_, nullptr, 0);
    }

    /// Whether it has ended, and if so, how.
    bool reap(int& exit_status) {
        int status = 0;
        if (checked(waitpid(id_, &status, WNOHANG), "waitpid") == 0) return false;
        id_ = 0;
        exit_status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
        return true;
    }

private:
    pid_t id_ = 0;
};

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
    std::vector<std::string> command{find_program(program)};
    command.insert(command.end(), arguments.begin(), arguments.end());

    const DeferredInterrupts deferred;
    // Never read, so the signal stays pending: for the other threads, and to end the process.
    const Descriptor interrupt(checked(signalfd(-1, &deferred.signals(), SFD_CLOEXEC), "signalfd"));
    Pipe out = Pipe::open();
    Pipe err = Pipe::open();
    Child child(std::move(command), folder, out, err);
    out.writer.close();
    err.writer.close();

    ProcessResult result;
    for (;;) {
        const bool drained = out.reader.number() < 0 && err.reader.number() < 0;
        if (drained && child.reap(result.status)) return result;
        std::array<pollfd, 3> watched{{{interrupt.number(), POLLIN, 0},
                                       {out.reader.number(), POLLIN, 0},
                                       {err.reader.number(), POLLIN, 0}}};
        const int timeout_ms = drained ? 5 : -1;
        if (const int ready = poll(watched.data(), watched.size(), timeout_ms); errno != EINTR) {
            checked(ready, "poll");
        }
        if (watched[0].revents != 0) deferred.check();
        if (watched[1].revents != 0) out.read_into(result.out);
        if (watched[2].revents != 0) err.read_into(result.err);
    }
}

}  // namespace mbusim
