// The hidden tests need a Slurm of their own: scripts/with-mpi scripts/with-slurm test_campaign "[slurm]"
#include "spherebench/harness/launch/slurm.hpp"

#include "campaign/background.hpp"

using namespace spherebench;
using namespace spherebench::testing;
using harness::Job;

namespace {

const Words on_slurm{"--scheduler", "slurm"};
const Words eager{"SPHEREBENCH_POLL_SECONDS=0.3", "SPHEREBENCH_GRACE_SECONDS=0.5"};

/// A solver that lists its starts and waits for the file "go".
const std::string gated = "echo $$ >> pids; until test -e ../../go; do sleep 0.1; done; " + settle;

/// Keeps these tests off a real cluster.
void require_private_slurm() {
    const char* const configuration = std::getenv("SLURM_CONF");
    REQUIRE(std::string(configuration != nullptr ? configuration : "").starts_with("/tmp/private-slurm-"));
}

std::string queue(const Scratch& scratch) {
    return execute(scratch.path(), {"squeue", "--noheader"}).out;
}

std::string job_number(const Path& folder) {
    wait_until([&] { return !Job::read(folder).value_or(Job()).slurm_id.empty(); });
    return Job::read(folder).value_or(Job()).slurm_id;
}

/// Puts lines of shell in the place of commands, and returns the environment in which they are found.
Words stand_ins(const Scratch& scratch, const std::map<std::string, std::string>& scripts) {
    for (const auto& [name, script] : scripts)
        permissions(scratch.write("bin/" + name, "#!/bin/sh\n" + script + "\n"),
                    std::filesystem::perms::owner_all);
    const char* const path = std::getenv("PATH");
    return eager + Words{"PATH=" + (scratch / "bin").string() + ":" + (path != nullptr ? path : "")};
}

}  // namespace

TEST_CASE("a job waits while Slurm cannot look up its account") {
    const auto jobs = harness::parse_queue("1|PENDING|InvalidAccount|a\n2|PENDING|AccountNotAllowed|b\n");
    CHECK(jobs.at("a").phase == harness::QueueEntry::Phase::waiting);
    CHECK(jobs.at("b").phase == harness::QueueEntry::Phase::stuck);
}

TEST_CASE("the queue's states are told apart, among lines that are no job's") {
    using Phase = harness::QueueEntry::Phase;
    const auto jobs = harness::parse_queue(
        "CLUSTER: big\n1|PENDING|Resources|a\n2|PENDING|QOSMaxWallDurationPerJobLimit|b\r\n"
        "3|PENDING|QOSMaxJobsPerUserLimit|c\n4|OUT_OF_MEMORY|None|d\n5|NEW_STATE|None|e\n");
    CHECK(jobs.size() == 5);
    CHECK(jobs.at("a").describe() == "PENDING (Resources)");
    CHECK(jobs.at("b").phase == Phase::stuck);
    CHECK(jobs.at("c").phase == Phase::waiting);
    CHECK(jobs.at("d").phase == Phase::failed);
    CHECK(jobs.at("e").phase == Phase::unclear);
}

TEST_CASE("a pending job is given up only for a reason that lies in its own request") {
    using Phase = harness::QueueEntry::Phase;
    const auto phase = [](const std::string& reason) {
        return harness::parse_queue("1|PENDING|" + reason + "|a").at("a").phase;
    };
    for (const char* reason :
         {"QOSMaxMemoryPerNode", "AssocMaxCpuPerNode", "QOSMinCpuNotSatisfied", "QOSMinGRES",
          "AccountNotAllowed", "user env retrieval failed requeued held"}) {
        CAPTURE(reason);
        CHECK(phase(reason) == Phase::stuck);
    }
    for (const char* reason : {"PartitionNodeLimit", "ReqNodeNotAvail, UnavailableNodes:n1", "PartitionDown",
                               "JobHeldAdmin", "QOSMaxNodePerUserLimit", "AssocMaxJobsLimit"}) {
        CAPTURE(reason);
        CHECK(phase(reason) == Phase::waiting);
    }
}

TEST_CASE("a job that waits too long, meets Slurm's time limit or is preempted can be resumed") {
    const auto [entry, hint] = GENERATE(table<std::string, std::string>({
        {"PENDING|JobHeldAdmin", "still PENDING (JobHeldAdmin) after the --queue-timeout of 0.3 s"},
        {"REQUEUED|None", "--queue-timeout"},
        {"TIMEOUT|TimeLimit", "ended as TIMEOUT"},
        {"PREEMPTED|None", "ended as PREEMPTED"},
    }));
    const Scratch scratch;
    const Words environment =
        stand_ins(scratch, {{"sbatch", "printf '%s\\n' \"$@\" | sed -n 's/^--job-name=//p' > name; echo 7"},
                            {"squeue", "test -e cancelled || echo \"7|" + entry + "|$(cat name)\""},
                            {"scancel", "touch cancelled"}});
    const Json resumable = Json::object({{"provides", Json::array(Words{"history", "resume"})}});
    Background harness(scratch,
                       stub_run(scratch, settle, resumable) + on_slurm + Words{"--queue-timeout", "0.3"},
                       environment);
    CHECK(harness.wait() == 3);
    CHECK_THAT(harness.output(), Contains(hint) && Contains("Go on with --resume"));
    CHECK(exists(scratch / "cancelled") == (hint.find("--queue-timeout") != std::string::npos));
}

TEST_CASE("the queue's time-out ends a held job and spares one that runs, whose srun gets its threads",
          "[.][slurm]") {
    require_private_slurm();
    const Scratch scratch;
    const Words run = stub_run(scratch, "echo $SRUN_CPUS_PER_TASK > cpus; " + gated) + on_slurm +
                      Words{"--threads", "2", "--resume", "--queue-timeout"};
    Background held(scratch, run + Words{"0.5", "--sbatch=--hold"}, eager);
    CHECK(held.wait() == 3);
    CHECK_THAT(held.output(), Contains("JobHeldUser) after the --queue-timeout"));
    CHECK(queue(scratch).empty());

    Background first(scratch, run + Words{"600"}, eager);
    first.wait_for_words("is RUNNING");
    first.signal(SIGKILL);
    first.wait();
    Background second(scratch, run + Words{"0.1"}, eager);
    second.wait_for_words("attached");
    harness::sleep_seconds(0.7);
    scratch.write("go", "");
    CHECK(second.wait() == 0);
    CHECK(contents(scratch / "out/A-stub-24/cpus") == "2\n");
}

TEST_CASE("a job that is forgotten, out of reach, in an unknown state or out of time is an error") {
    const auto [squeue, hint] = GENERATE(table<std::string, std::string>({
        {"true", "left the queue without writing"},
        {"echo no controller >&2; exit 1", "no controller"},
        {"test -e cancelled || echo \"7|NEW_STATE|None|$(cat name)\"", "NEW_STATE"},
        {"echo \"7|TIMEOUT|TimeLimit|$(cat name)\"", "Slurm job 7 ended as TIMEOUT"},
    }));
    const Scratch scratch;
    const Words environment = stand_ins(
        scratch,
        {{"sbatch",
          "printf '%s\\n' \"$@\" | sed -n 's/^--job-name=//p' > name; echo a warning >&2; echo '7;big'"},
         {"squeue", "echo \"$@\" > asked; " + squeue},
         {"scancel", "touch cancelled"}});
    Background harness(scratch, stub_run(scratch, settle) + on_slurm,
                       environment + Words{"SPHEREBENCH_PATIENCE_SECONDS=0.3"});
    CHECK(harness.wait() == 3);
    CHECK_THAT(harness.output(), Contains(hint));
    CHECK_THAT(contents(scratch / "asked"), Contains("--clusters=big"));
}

TEST_CASE("a sweep through Slurm gives the local report's numbers", "[.][slurm]") {
    require_private_slurm();
    const Scratch scratch;
    const Words run{"run",          "custom",  "--galileo",  "50",       "--density-ratio", "1.5",
                    "--set",        "width=3", "--set",      "length=8", "--solver",        "ibm",
                    "--resolution", "8,9",     "--duration", "40",       "--threads",       "1",
                    "--out"};
    const std::string odd_name = "it's 100%j $HOME";
    Background queued(scratch, run + Words{odd_name} + on_slurm, eager);
    const int status = run_program(scratch, run + Words{"local"}).status;
    CHECK(queued.wait() == status);
    CHECK(status == 0);
    for (const int i : {0, 1}) {
        const Json local = report_in(scratch / "local").at("runs").items().at(i);
        CHECK(measured(local, "u_pV") < 0);
        CHECK(report_in(scratch / odd_name).at("runs").items().at(i).at("measured").dump() ==
              local.at("measured").dump());
    }
}

TEST_CASE("each realization is a job, with the manifest's resources unless flags give others", "[.][slurm]") {
    require_private_slurm();
    const Scratch scratch;
    const Json slurm = Json::object(
        {{"partition", "short"}, {"account", "a"}, {"time", 4}, {"tasks", 2}, {"memory", "50M"}});
    const Words run =
        stub_run(scratch, "scontrol show job $SLURM_JOB_ID > job; mpirun echo rank > ranks && " + settle,
                 Json::object({{"slurm", slurm}}));
    Background harness(
        scratch, run + on_slurm + Words{"--realizations", "2", "--account", "b", "--sbatch=--comment=c"},
        eager + Words{"SQUEUE_PARTITION=closed"});
    CHECK(harness.wait() == 0);
    const Path folder = scratch / "out/A-stub-24";
    CHECK(job_number(folder / "seed-1") != job_number(folder / "seed-2"));
    CHECK(contents(folder / "seed-1/ranks") == "rank\nrank\n");
    for (const char* field : {"Partition=short", "Account=b", "TimeLimit=00:04:00", "NumTasks=2",
                              "MinMemoryNode=50M", "Comment=c"})
        CHECK_THAT(contents(folder / "seed-2/job"), Contains(field));
}

TEST_CASE("jobs that fail, time out or are cancelled are errors, and stop no other", "[.][slurm]") {
    require_private_slurm();
    const Scratch scratch;
    const std::string script = settle + R"(
        trap 'exit 0' TERM
        case {resolution} in 15) exit 7;; 18) sleep 600 & wait;; 24) scancel $SLURM_JOB_ID; sleep 600 & wait;; esac)";
    Background harness(
        scratch,
        stub_run(scratch, script) + on_slurm + Words{"--resolution", "15,18,24,36", "--timeout", "3"}, eager);
    CHECK(harness.wait() == 3);
    CHECK(verdicts(scratch / "out") == Words{"error", "error", "error", "pass"});
    CHECK_THAT(harness.output(),
               Contains("status 7") && Contains("timed out") && Contains("ended as CANCELLED"));
    CHECK(queue(scratch).empty());
}

TEST_CASE("a job that Slurm refuses, or can never start, is an error", "[.][slurm]") {
    require_private_slurm();
    const auto [partition, hint] = GENERATE(
        table<std::string, std::string>({{"nowhere", "nvalid partition"}, {"short", "can never start"}}));
    const Scratch scratch;
    Background harness(
        scratch, stub_run(scratch, settle) + on_slurm + Words{"--partition", partition, "--time", "1:00:00"},
        eager + Words{"SPHEREBENCH_PATIENCE_SECONDS=2"});
    CHECK(harness.wait() == 3);
    CHECK_THAT(harness.output(), Contains(hint));
    CHECK(queue(scratch).empty());
}

TEST_CASE("Ctrl-C cancels the running and the waiting jobs", "[.][slurm]") {
    require_private_slurm();
    const Scratch scratch;
    // Each takes the whole node.
    Background harness(scratch,
                       stub_run(scratch, "touch ../../ready; " + gated) + on_slurm +
                           Words{"--resolution", "15,18", "--tasks", "8"},
                       eager);
    wait_for_file(scratch / "ready");
    harness.wait_for_words("PENDING (Resources)");
    harness.signal(SIGINT);
    CHECK(harness.wait() == 128 + SIGINT);
    CHECK(verdicts(scratch / "out") == Words{"error", "error"});
    CHECK(queue(scratch).empty());
}

TEST_CASE("a job outlives its harness and a failed poll, and a resume attaches to it", "[.][slurm]") {
    require_private_slurm();
    const Scratch scratch;
    const Path folder = scratch / "out/A-stub-24";
    const Words run = stub_run(scratch, gated) + on_slurm;
    Background first(scratch, run, eager);
    wait_for_file(folder / "pids");
    const std::string number = job_number(folder);
    first.signal(SIGKILL);
    first.wait();
    // As if it had died before sbatch answered.
    Job job = Job::read(folder).value_or(Job());
    job.slurm_id.clear();
    job.write(folder);

    const std::string squeue = harness::find_program("squeue", ".").string();
    Background second(scratch, run + Words{"--resume"},
                      stand_ins(scratch, {{"squeue", "test -e down && exit 1; exec " + squeue + " \"$@\""}}));
    second.wait_for_words("attached to Slurm job " + number);
    scratch.write("down", "");
    second.wait_for_words("the queue cannot be read");
    remove(scratch / "down");
    second.wait_for_words("is RUNNING");
    scratch.write("go", "");
    CHECK(second.wait() == 0);
    CHECK(survivors(folder / "pids", 1).empty());
}
