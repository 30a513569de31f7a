// Against stand-ins for Slurm's commands. scripts/test-slurm tests against Slurm itself.

#include "fixture.hpp"

namespace mbusim::test {
namespace {

using testing::AllOf;

class SlurmSweep : public Sweep {
protected:
    SlurmSweep() {
        std::filesystem::create_directory(scratch.path() / "bin");
        stand_in("scontrol", "echo 'MaxArraySize            = 5'");
        stand_in("squeue", "");
        stand_in("scancel", R"(echo "$@" >> cancelled)");
        // Runs the array's tasks at once, in another folder.
        stand_in("sbatch", R"sh(
            printf '%s\n' "$@" >> submitted
            for word; do
                case $word in --array=*) indices=${word#*=};; esac
                script=$first; first=$word
            done
            for range in $(echo "$indices" | tr , ' '); do
                for index in $(seq "${range%-*}" "${range#*-}"); do
                    (cd / && SLURM_ARRAY_TASK_ID=$index sh "$script" "$first" >&2)
                done
            done
            echo 7)sh");
    }

    void stand_in(const std::string& name, const std::string& body) const {
        std::filesystem::permissions(scratch.write("bin/" + name, "#!/bin/sh\n" + body + "\n"),
                                     std::filesystem::perms::owner_all);
    }

    ProgramResult on_slurm(const std::string& out, Words options = {},
                           const Words& variables = {}) const {
        options.insert(options.begin(), "--slurm");
        const std::string path = "PATH=" + scratch.path().string() + "/bin:/usr/bin:/bin";
        Words wrapper{"env", "--default-signal", path};
        wrapper.insert(wrapper.end(), variables.begin(), variables.end());
        return sweep_under(wrapper, out, options);
    }

    std::string noted(const char* name) const { return contents_of(scratch.path() / name); }
};

TEST_F(SlurmSweep, OneArrayHoldsTheSweepAndGetsTheUsersOptions) {
    const ProgramResult result =
        on_slurm("out", {"--jobs=2", "--", "--comment=a b", "-p", "short"});
    EXPECT_EQ(result.status, 0) << result.err;
    EXPECT_THAT(noted("submitted"),
                HasSubstr("--array=0-4\n--cpus-per-task=2\n--comment=a b\n-p\nshort\n"));
    EXPECT_EQ(stored_results("out"), results_of("local"));
}

TEST_F(SlurmSweep, OnlyUnfinishedTasksAreSubmittedInArraysThatFit) {
    sweep("out", {"--shard=2/12"});
    EXPECT_EQ(on_slurm("out", {"--tasks=12"}).status, 0);
    EXPECT_THAT(noted("submitted"),
                testing::ContainsRegex("=0-1,3-4\n.*\n0\n.*=0-4\n.*\n5\n.*=0-1\n.*\n10\n"));
    std::filesystem::remove(scratch.path() / "submitted");
    EXPECT_EQ(on_slurm("out").status, 0);
    EXPECT_FALSE(has("submitted"));
}

TEST_F(SlurmSweep, NamesStayTextInTheBatchScript) {
    const std::string name = "it's \"$(touch hit)\" `touch hit`; %a\\\r\n#SBATCH -J x";
    scratch.write("it's $(touch hit).csv", "op,address\nread,0\n");
    configure("seed = [1, 2]");
    const ProgramResult result = on_slurm(name, {"--set=workload.file=it's $(touch hit).csv"});
    EXPECT_EQ(result.status, 0) << result.err;
    EXPECT_EQ(named_rows(stored_results(name)).at(1).at("reads"), "1");
    EXPECT_FALSE(has("hit"));
}

TEST_F(SlurmSweep, TasksThatNeverRanAreReported) {
    stand_in("sbatch", "echo 7");
    const ProgramResult result = on_slurm("out");
    EXPECT_EQ(result.status, 1);
    EXPECT_THAT(result.err, HasSubstr("no result yet"));
}

TEST_F(SlurmSweep, ARefusedArrayCancelsThoseBeforeIt) {
    stand_in("sbatch",
             "if [ -e one ]; then echo 'over the limit' >&2; exit 1; fi; touch one; echo '7;far'");
    const ProgramResult result = on_slurm("out", {"--tasks=12"});
    EXPECT_EQ(result.status, 1);
    EXPECT_THAT(result.err, HasSubstr("over the limit"));
    EXPECT_EQ(noted("cancelled"), "--clusters=far 7\n");
}

TEST_F(SlurmSweep, CtrlCCancelsTheJobsButALostConnectionDoesNot) {
    stand_in("sbatch", "echo 7");
    stand_in("squeue", "echo 7_0; kill -HUP $PPID");
    EXPECT_EQ(on_slurm("out").status, 129);
    EXPECT_FALSE(has("cancelled"));
    stand_in("squeue", "echo 7_0; kill -INT $PPID");
    EXPECT_EQ(on_slurm("other").status, 130);
    EXPECT_EQ(noted("cancelled"), "7\n");
}

TEST_F(SlurmSweep, TheUsersFiltersHideNoJobButTheirChoicesReachSbatch) {
    const std::string note = "env | grep -E '^S(QUEUE|CANCEL|BATCH|LURM)_' | sort > ";
    stand_in("sbatch", note + "sbatch.env; echo 7");
    stand_in("squeue", note + "squeue.env; echo 7_0; kill -INT $PPID");
    stand_in("scancel", note + "scancel.env");
    on_slurm(
        "out", {},
        {"SQUEUE_STATES=failed", "SQUEUE_PARTITION=gpu", "SCANCEL_INTERACTIVE=true",
         "SBATCH_ACCOUNT=mine", "SBATCH_WAIT=1", "SLURM_CPUS_PER_TASK=64", "SLURM_CONF=our.conf"});
    using testing::Not;
    for (const char* command : {"squeue.env", "scancel.env"}) {
        EXPECT_THAT(noted(command), AllOf(HasSubstr("SLURM_CONF"), Not(HasSubstr("SQUEUE_")),
                                          Not(HasSubstr("SCANCEL_"))));
    }
    EXPECT_THAT(noted("sbatch.env"), AllOf(HasSubstr("SBATCH_ACCOUNT=mine"), Not(HasSubstr("WAIT")),
                                           Not(HasSubstr("CPUS"))));
}

TEST_F(SlurmSweep, QueuedJobsAreNotSubmittedTwice) {
    stand_in("sbatch", "echo once >> submitted; echo '7;far'");
    stand_in("squeue", R"(echo "$@" > asked; echo 7_0; echo 7_1)");
    EXPECT_EQ(on_slurm("out", {"--no-wait"}).status, 0);
    const ProgramResult again = on_slurm("out", {"--no-wait", "--tasks=3"});
    EXPECT_EQ(again.status, 0);
    EXPECT_THAT(again.err, AllOf(HasSubstr("still holds 2 tasks"), HasSubstr("scancel -M far 7")));
    EXPECT_THAT(noted("asked"), AllOf(HasSubstr("--clusters=far"), HasSubstr("--jobs=7")));

    stand_in("squeue", "echo 'Unable to contact slurm controller' >&2; exit 1");
    EXPECT_THAT(on_slurm("out").err, HasSubstr("does not say whether job 7"));
    EXPECT_EQ(noted("submitted"), "once\n");

    stand_in("squeue", "echo 'Invalid job id specified' >&2; exit 1");
    EXPECT_EQ(on_slurm("out", {"--no-wait"}).status, 0);
    EXPECT_EQ(noted("submitted"), "once\nonce\n");
}

TEST_F(SlurmSweep, ASecondCallWaitsForQueuedJobsAndCancelsNone) {
    stand_in("sbatch", "echo once >> submitted; echo 7");
    on_slurm("out", {"--no-wait"});
    stand_in("squeue", "echo 7_0; if [ -e asked ]; then kill -INT $PPID; fi; touch asked");
    EXPECT_EQ(on_slurm("out").status, 130);
    EXPECT_EQ(noted("submitted"), "once\n");
    EXPECT_FALSE(has("cancelled"));
}

TEST_F(SlurmSweep, CallsAtTheSameMomentSubmitOnce) {
    stand_in("sbatch", "echo once >> submitted; sleep 0.3; echo 7");
    stand_in("squeue", "echo 7_0");
    on_slurm("out", {"--no-wait"}, {"sh", "-c", R"("$@" & "$@" & "$@"; wait)", "sh"});
    EXPECT_EQ(noted("submitted"), "once\n");
}

TEST_F(SlurmSweep, OptionsThatWouldWithholdTheJobsNumberAreLeftOut) {
    const ProgramResult result = on_slurm("out", {"--", "--quiet", "-Q", "--qui", "-sQOJQ",
                                                  "--wait", "-W", "--qos=Q", "--wait-all-nodes=1"});
    EXPECT_EQ(result.status, 0) << result.err;
    EXPECT_THAT(noted("submitted"),
                HasSubstr("--array=0-4\n-sOJQ\n--qos=Q\n--wait-all-nodes=1\n/"));
}

TEST_F(SlurmSweep, LaterArraysGoToTheClusterOfTheFirst) {
    stand_in("sbatch", R"(echo "$@" >> submitted; echo '7;far')");
    on_slurm("out", {"--tasks=6", "--no-wait", "--", "--clusters=near,far"});
    EXPECT_THAT(noted("submitted"), HasSubstr("--clusters=near,far --clusters=far /"));
}

TEST_F(SlurmSweep, LimitsOnJobsNameTheCure) {
    for (const std::string words :
         {"AssocMaxSubmitJobLimit", "QOSMaxSubmitJobPerUserLimit",
          "Batch job submission failed: MaxJobCount limit reached",
          "Slurm temporarily unable to accept job, sleeping and retrying"}) {
        stand_in("sbatch", "echo 'sbatch: error: " + words + "' >&2; exit 1");
        EXPECT_THAT(on_slurm("out").err, AllOf(HasSubstr(words), HasSubstr("--tasks")));
    }
    stand_in("sbatch", "touch submitted; echo 'invalid partition' >&2; exit 1");
    stand_in("scontrol", "echo 'MaxJobCount             = 11'");
    EXPECT_THAT(on_slurm("out").err, AllOf(HasSubstr("MaxJobCount is 11"), HasSubstr("--tasks")));
    EXPECT_FALSE(has("submitted"));
    EXPECT_THAT(on_slurm("out", {"--tasks=11"}).err,
                AllOf(HasSubstr("invalid partition"), testing::Not(HasSubstr("--tasks"))));
}

TEST_F(SlurmSweep, AFullQueueIsNamedWhileSbatchRetries) {
    // It takes the jobs only once the user has been told.
    stand_in("sbatch", R"(for try in $(seq 600); do
                              grep -q 'MaxJobCount.*--tasks' told && echo 7 && exit
                              sleep 0.1
                          done; exit 1)");
    EXPECT_EQ(on_slurm("out", {"--no-wait"}, {"sh", "-c", R"("$@" 2>told)", "sh"}).status, 0);
}

TEST_F(SlurmSweep, RefusesOptionsThatWouldUndoIt) {
    for (const char* option : {"--array=1-3", "--arr=1-3", "-a1-3", "-Ha1-3", "--wrap=true"}) {
        EXPECT_EQ(on_slurm("out", {"--", option}).status, 2) << option;
    }
    EXPECT_EQ(on_slurm("out", {"--shard=1/2"}).status, 2);
    EXPECT_FALSE(has("submitted"));
}

}  // namespace
}  // namespace mbusim::test
