#pragma once

#include <csignal>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <vector>

namespace mbusim {

/// A program that mbusim runs but does not ship.
struct Program {
    std::string name;            ///< "sbatch", or an absolute path
    std::string debian_package;  ///< "slurm-client"
};

struct ProcessResult {
    int status = 0;  ///< 128 + the signal's number, if a signal ended it
    std::string out;
    std::string err;
};

class MissingProgram : public std::runtime_error {
public:
    using runtime_error::runtime_error;
};

/// Unwinds the stack for a signal that a DeferredInterrupts holds back.
class Interrupted : public std::runtime_error {
public:
    explicit Interrupted(int signal) : runtime_error("interrupted"), signal_(signal) {}
    int signal() const { return signal_; }

private:
    int signal_;
};

/// Where PATH has the program. Throws MissingProgram, naming the package, if it does not.
std::filesystem::path find_program(const Program& program);

/// Runs a program to its end with no input, in `folder` if one is given. No shell sees the
/// arguments. Ctrl-C ends it and all that it started; this then throws Interrupted.
/// Any thread may call this, if a DeferredInterrupts was alive when the thread started.
ProcessResult run_process(const Program& program, const std::vector<std::string>& arguments,
                          const std::filesystem::path& folder = {});

/// Holds back Ctrl-C, SIGTERM, SIGHUP and SIGQUIT for this thread and those that it starts, so
/// that the stack can unwind first. The signal takes effect when the outermost of these goes.
class DeferredInterrupts {
public:
    DeferredInterrupts();
    DeferredInterrupts(const DeferredInterrupts&) = delete;
    DeferredInterrupts& operator=(const DeferredInterrupts&) = delete;
    ~DeferredInterrupts();

    const sigset_t& signals() const { return signals_; }

    /// Throws Interrupted if one of them has come. It stays pending, to end the process later.
    void check() const;
    /// The same, after waiting for one at most this long.
    void sleep(double seconds) const;

private:
    sigset_t signals_{};
    sigset_t previous_mask_{};
};

/// Hides the interrupts that are pending, so that cleaning up after one can run a program.
class SetAsideInterrupts {
public:
    SetAsideInterrupts();
    SetAsideInterrupts(const SetAsideInterrupts&) = delete;
    SetAsideInterrupts& operator=(const SetAsideInterrupts&) = delete;
    ~SetAsideInterrupts();

private:
    DeferredInterrupts deferred_;
    int signal_ = 0;
};

/// A fresh folder that goes away with the object, on Ctrl-C too. It defers interrupts, so keep it
/// only around calls of run_process().
class TemporaryFolder {
public:
    TemporaryFolder();
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;
    ~TemporaryFolder();

    const std::filesystem::path& path() const { return path_; }

private:
    DeferredInterrupts deferred_;
    std::filesystem::path path_;
};

}  // namespace mbusim
