#include <mbusim/process/fork_each.hpp>

#include <fcntl.h>
#include <malloc.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cstring>
#include <system_error>
#include <vector>

#include <mbusim/base/input_error.hpp>
#include <mbusim/process/process.hpp>

namespace mbusim {
namespace {

class ProcessPool {
public:
    ProcessPool() : awaited_(interrupts_.signals()) {
        // An inherited SIG_IGN would make the kernel discard the children's statuses.
        on_child_before_ = std::signal(SIGCHLD, SIG_DFL);
        sigaddset(&awaited_, SIGCHLD);
        sigprocmask(SIG_BLOCK, &awaited_, &mask_before_);
    }
    ProcessPool(const ProcessPool&) = delete;
    ProcessPool& operator=(const ProcessPool&) = delete;

    ~ProcessPool() {
        for (const Child& child : children_) {
            kill(child.id, SIGTERM);
            kill(child.id, SIGCONT);
            waitpid(child.id, nullptr, 0);
            close(child.messages);
        }
        sigprocmask(SIG_SETMASK, &mask_before_, nullptr);
        std::signal(SIGCHLD, on_child_before_);
    }

    std::size_t running() const { return children_.size(); }

    void start(std::size_t item, const std::function<void(std::size_t)>& work) {
        std::array<int, 2> ends{};
        const pid_t parent = getpid();
        if (pipe2(ends.data(), O_NONBLOCK) != 0) refuse_to_start(errno);
        const pid_t id = fork();
        if (id == 0) live_as_child(parent, ends[1], [&] { work(item); });
        const int error = errno;
        close(ends[1]);
        if (id < 0) {
            close(ends[0]);
            refuse_to_start(error);
        }
        children_.push_back({id, item, ends[0]});
    }

    ChildEnd wait_for_one() {
        for (;;) {
            interrupts_.check();
            for (auto child = children_.begin(); child != children_.end(); ++child) {
                int status = 0;
                if (waitpid(child->id, &status, WNOHANG) != child->id) continue;
                ChildEnd end = end_of(*child, status);
                close(child->messages);
                children_.erase(child);
                return end;
            }
            // An interrupt is made pending again, to end the process once the children have gone.
            // The time limit is for a SIGCHLD that went to another thread.
            constexpr timespec patience{0, 100'000'000};
            const int signal = sigtimedwait(&awaited_, nullptr, &patience);
            if (signal > 0 && signal != SIGCHLD) raise(signal);
        }
    }

private:
    struct Child {
        pid_t id;
        std::size_t item;
        int messages;  ///< the reading end of a pipe
    };

    [[noreturn]] static void refuse_to_start(int error) {
        throw std::system_error(error, std::generic_category(),
                                "cannot start another process (try fewer --jobs)");
    }

    /// Never returns: the parent's stack and exit handlers must not run twice.
    [[noreturn]] static void live_as_child(pid_t parent, int messages,
                                           const std::function<void()>& work) noexcept {
        // SIGTERM rather than SIGKILL, so that a file is not left under its temporary name.
        std::signal(SIGTERM, SIG_DFL);
        sigset_t none;
        sigemptyset(&none);
        sigprocmask(SIG_SETMASK, &none, nullptr);
        prctl(PR_SET_PDEATHSIG, SIGTERM);
        if (getppid() != parent) _exit(1);
        dup2(STDERR_FILENO, STDOUT_FILENO);  // standard output is for the parent's results
        try {
            work();
            _exit(0);
        } catch (const std::exception& error) {
            const std::size_t length = std::min<std::size_t>(std::strlen(error.what()), PIPE_BUF);
            _exit(write(messages, error.what(), length) > 0 ? 0 : 1);
        }
    }

    static ChildEnd end_of(const Child& child, int status) {
        ChildEnd end{child.item};
        std::array<char, PIPE_BUF> message{};
        if (const ssize_t length = read(child.messages, message.data(), message.size());
            length > 0) {
            end.exception.emplace(message.data(), length);
        } else if (WIFSIGNALED(status)) {
            end.crash = concat("its process was ended by signal ", WTERMSIG(status), " (",
                               strsignal(WTERMSIG(status)), ")");
        } else if (WEXITSTATUS(status) != 0) {
            end.crash = concat("its process ended with status ", WEXITSTATUS(status));
        }
        return end;
    }

    DeferredInterrupts interrupts_;
    sigset_t awaited_;
    sigset_t mask_before_{};
    sighandler_t on_child_before_;
    std::vector<Child> children_;
};

}  // namespace

void fork_each(std::size_t count, unsigned jobs, const std::function<void(std::size_t)>& work,
               const std::function<void(const ChildEnd&)>& on_end) {
#ifdef __GLIBC__
    malloc_trim(0);  // or each child would tidy the heap anew, and copy its pages to do so
#endif
    ProcessPool pool;
    for (std::size_t next = 0; next < count || pool.running() != 0;) {
        if (next < count && pool.running() < jobs) {
            pool.start(next++, work);
        } else {
            on_end(pool.wait_for_one());
        }
    }
}

}  // namespace mbusim
