#include "spherebench/harness/launch/job.hpp"

#include <algorithm>
#include <array>
#include <csignal>
#include <random>

#include "spherebench/harness/launch/interrupts.hpp"
#include "spherebench/support/data_folder.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/json.hpp"
#include "spherebench/support/text.hpp"
#include "spherebench/support/unicode.hpp"

namespace spherebench::harness {
namespace {

constexpr std::array state_names{"queued", "running", "finished", "failed", "timed-out", "stopped"};

JobStatus status_from(const Json& json) {
    const auto whole = [&](const char* key) {
        return json.find(key) != nullptr ? static_cast<int>(json.at(key).integer(0, 1 << 30)) : 0;
    };
    const auto* const name = std::find(state_names.begin(), state_names.end(), json.at("state").string());
    if (name == state_names.end()) return {};
    JobStatus status{.state = static_cast<JobStatus::State>(name - state_names.begin()),
                     .job = json.string_or("job", ""),
                     .host = json.string_or("host", ""),
                     .pid = whole("pid"),
                     .started = json.number_or("started", 0),
                     .ended = json.number_or("ended", 0),
                     .cause = json.string_or("cause", "")};
    if (json.find("exit_status") != nullptr || json.find("signal") != nullptr)
        status.exit = Exit{whole("exit_status"), whole("signal")};
    if (const Json* memory = json.find("out_of_memory")) status.out_of_memory = memory->boolean();
    return status;
}

}  // namespace

std::string Job::new_id() {
    std::random_device random;
    return fmt::format("{:08x}", random());
}

std::optional<Job> Job::read(const Path& folder) {
    if (!exists(folder / job_name)) return std::nullopt;
    const Json json = Json::read(folder / job_name);
    Job job{.id = json.at("id").string(),
            .solver = json.at("solver").string(),
            .command = json.at("command").strings(),
            .timeout = json.number_or("timeout", INFINITY),
            .grace = json.at("grace").number(0, 1e9),
            .slurm_name = json.string_or("slurm_name", ""),
            .slurm_id = json.string_or("slurm_id", ""),
            .slurm_cluster = json.string_or("slurm_cluster", "")};
    if (const Json* import = json.find("import")) job.import = *import;
    if (const Json* exact = json.find("command_bytes")) {
        job.command.clear();
        for (const Json& bytes : exact->items()) {
            std::string& word = job.command.emplace_back();
            for (const Json& byte : bytes.items()) word += static_cast<char>(byte.integer(-128, 255));
        }
    }
    if (job.command.empty()) json.at("command").refuse("is empty. Remove the file");
    return job;
}

void Job::write(const Path& folder) const {
    Json json =
        Json::object({{"id", id}, {"solver", solver}, {"command", Json::array(command)}, {"grace", grace}});
    // A path may be in any encoding, and JSON holds only UTF-8.
    if (const std::string line = join(command); valid_utf8(line) != line) {
        Json exact = Json::array();
        for (const std::string& word : command) exact.push(Json::array(word));
        json.set("command_bytes", exact);
    }
    if (std::isfinite(timeout)) json.set("timeout", timeout);
    if (!slurm_name.empty()) json.set("slurm_name", slurm_name);
    if (!slurm_id.empty()) json.set("slurm_id", slurm_id);
    if (!slurm_cluster.empty()) json.set("slurm_cluster", slurm_cluster);
    if (import.type() != Json::Type::null) json.set("import", import);
    json.write(folder / job_name);
}

std::vector<std::string> Job::supervisor_command(const Path& folder) const {
    const Path program = data_folder().parent_path().parent_path() / "bin" / "spherebench-job";
    return {program.string(), absolute(folder).string(), id};
}

const char* name_of(JobStatus::State state) {
    return state_names.at(static_cast<std::size_t>(state));
}

JobStatus JobStatus::read(const Path& folder) {
    try {
        return status_from(Json::read(folder / status_name));
    } catch (const InputError&) {
        return {};
    }
}

void JobStatus::write(const Path& folder) const {
    Json json = Json::object({{"state", name_of(state)}, {"job", job}});
    if (!host.empty()) json.set("host", host);
    if (pid != 0) json.set("pid", pid);
    if (exit) json.set(exit->signal != 0 ? "signal" : "exit_status", std::max(exit->signal, exit->status));
    if (started > 0) json.set("started", started);
    if (ended > 0) json.set("ended", ended);
    if (!cause.empty()) json.set("cause", cause);
    if (out_of_memory) json.set("out_of_memory", true);
    json.write(folder / status_name);
}

JobStatus run_locally(const Job& job, const Path& folder, const std::function<void()>& while_running) {
    const auto keep_waiting = [&](int pid) {
        if (interrupt_signal() != 0) ::kill(pid, interrupt_is_urgent() ? SIGQUIT : SIGTERM);
        while_running();
        return true;
    };
    const Captured supervisor = capture_process(job.supervisor_command(folder), "/", keep_waiting, job.grace);
    JobStatus status = JobStatus::read(folder);
    if (status.is_over() && status.job == job.id) return status;
    if (interrupt_signal() != 0 && supervisor.exit.signal != 0) {
        status.state = JobStatus::State::stopped;
    } else {
        status.state = JobStatus::State::failed;
        status.cause = supervisor.exit.signal != 0 || supervisor.output.empty()
                           ? "spherebench-job " + supervisor.exit.describe()
                           : std::string(trim(supervisor.output));
    }
    return status;
}

}  // namespace spherebench::harness
