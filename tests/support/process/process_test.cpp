#include <mbusim/process/process.hpp>

#include <gmock/gmock.h>

#include <chrono>
#include <thread>

#include "harness/files.hpp"

namespace mbusim::test {
namespace {

const Program shell{"sh", "dash"};

TEST(Process, CapturesBothStreamsAndTheStatus) {
    const ProcessResult result = run_process(shell, {"-c", "echo out; echo err >&2; exit 3"});
    EXPECT_EQ(result.status, 3);
    EXPECT_EQ(result.out, "out\n");
    EXPECT_EQ(result.err, "err\n");
}

TEST(Process, PassesArgumentsAsTheyAre) {
    const std::string text = "a b; $HOME `id` \"*\"";
    EXPECT_EQ(run_process({"printf", "coreutils"}, {"%s", text}).out, text);
}

TEST(Process, KeepsEmptyArguments) {
    EXPECT_EQ(run_process({"printf", "coreutils"}, {"[%s]", "", "\"a\"", ""}).out, "[][\"a\"][]");
}

TEST(Process, DoesNotRunOutsideItsFolder) {
    EXPECT_THROW(run_process(shell, {"-c", "true"}, "/no/such/folder"), std::system_error);
}

TEST(Process, WaitsForOneThatHasClosedItsOutput) {
    EXPECT_EQ(run_process(shell, {"-c", "exec >&- 2>&-; sleep 0.1; exit 4"}).status, 4);
}

TEST(Process, RunsFromManyThreadsAtOnce) {
    std::vector<std::thread> threads(4);
    for (std::thread& thread : threads) {
        thread = std::thread([] {
            for (int status = 0; status < 20; ++status) {
                const std::string word = std::to_string(status);
                const ProcessResult result = run_process(shell, {"-c", "echo $0; exit $0", word});
                EXPECT_EQ(result.out, word + '\n');
                EXPECT_EQ(result.status, status);
            }
        });
    }
    for (std::thread& thread : threads) thread.join();
}

TEST(Process, TakesMoreOutputThanAPipeHolds) {
    const ProcessResult result =
        run_process(shell, {"-c", "head -c 300000 /dev/zero >&2; head -c 200000 /dev/zero"});
    EXPECT_EQ(result.out.size(), 200000U);
    EXPECT_EQ(result.err.size(), 300000U);
}

TEST(Process, ReportsTheSignalThatEndedIt) {
    EXPECT_EQ(run_process(shell, {"-c", "kill -TERM $$"}).status, 128 + SIGTERM);
}

TEST(Process, NamesThePackageOfAMissingProgram) {
    EXPECT_THAT(
        [] {
            run_process({"mbusim-absent", "its-package"}, {});
        },
        testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr("its-package")));
}

bool is_running(const std::string& process_id) {
    return run_process({"grep", "grep"}, {"-q", "^State:.[RSD]", "/proc/" + process_id + "/status"})
               .status == 0;
}

/// Its child notes the temporary folder and a grandchild in `notes`, then sends the signal.
void work_until_interrupted(const std::string& notes) {
    std::signal(SIGINT, SIG_DFL);
    const TemporaryFolder folder;
    const std::string script =
        R"(sleep 600 & printf %s $! > "$0/id"; printf %s "$PWD" > "$0/folder"; kill -INT $PPID; wait)";
    EXPECT_ANY_THROW(run_process(shell, {"-c", script, notes}, folder.path()));
}

TEST(ProcessDeathTest, AnInterruptLeavesNoChildAndNoFolder) {
    const ScratchFolder notes;
    EXPECT_EXIT(work_until_interrupted(notes.path()), testing::KilledBySignal(SIGINT), "");
    const std::string folder = contents_of(notes.path() / "folder");
    EXPECT_THAT(folder, testing::HasSubstr("/mbusim-"));
    EXPECT_FALSE(std::filesystem::exists(folder));

    const std::string grandchild = contents_of(notes.path() / "id");
    for (int tries = 0; tries < 500 && is_running(grandchild); ++tries) {
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
    EXPECT_FALSE(is_running(grandchild));
}

TEST(Process, AnIgnoredSignalInterruptsNothing) {
    const auto previous = std::signal(SIGHUP, SIG_IGN);
    EXPECT_EQ(run_process(shell, {"-c", "kill -HUP $PPID; echo done"}).out, "done\n");
    std::signal(SIGHUP, previous);
}

}  // namespace
}  // namespace mbusim::test
