#include "spherebench/harness/cli/plugin_trial.hpp"

#include "spherebench/harness/campaign/run_plan.hpp"
#include "spherebench/harness/judge/checks.hpp"
#include "spherebench/harness/launch/interrupts.hpp"
#include "spherebench/harness/launch/job.hpp"
#include "spherebench/harness/launch/process.hpp"
#include "spherebench/metrics/recirculation.hpp"
#include "spherebench/support/error.hpp"

namespace spherebench::harness {
namespace {

using Kind = Finding::Kind;

/// The longest time between rows that still shows case C's oscillation well.
constexpr double widest_gap = 0.5;

class Trial {
public:
    Trial(const Manifest& solver, const protocol::Request& request, const Path& folder, double timeout)
        : solver_(solver), request_(request), folder_(folder), timeout_(timeout) {}

    std::vector<Finding> run() {
        note_unknown_placeholders();
        if (!solver_.validate.empty() && !launch("validate", solver_.validate)) return findings_;
        if (!launch("command", solver_.command)) return findings_;
        const std::optional<Evidence> first = read("history", false);
        if (!first) return findings_;
        for (const std::string& note : first->notes) add(Kind::note, "import", note);
        examine_history(*first);
        if (solver_.provides("field")) examine_field();
        if (solver_.provides("resume")) examine_resume(first->histories.front());
        if (!solver_.provides("field")) add(Kind::note, "field", "Not promised, so L_r will be skipped.");
        if (!solver_.provides("resume"))
            add(Kind::note, "resume", "Not promised, so a run that has not settled will not be extended.");
        return findings_;
    }

private:
    void add(Kind kind, const std::string& part, const std::string& text) {
        findings_.push_back({kind, part, text});
    }

    bool require(bool holds, const std::string& part, const std::string& fact, const std::string& remedy) {
        add(holds ? Kind::ok : Kind::missing, part, holds ? fact : fact + " " + remedy);
        return holds;
    }

    void note_unknown_placeholders() {
        for (const std::string& word : solver_.expand(solver_.command, request_, folder_)) {
            const std::size_t open = word.find('{');
            const std::size_t close = word.find_first_not_of("abcdefghijklmnopqrstuvwxyz_-", open + 1);
            if (open != std::string::npos && close > open + 1 && close < word.size() && word[close] == '}')
                add(Kind::note, "command",
                    word.substr(open, close - open + 1) + " is no placeholder, so it stays as it is.");
        }
    }

    bool launch(const std::string& part, const std::vector<std::string>& command) {
        to_json(request_).write(folder_ / protocol::request_name);
        const double start = steady_seconds();
        const auto seconds = [&] { return steady_seconds() - start; };
        const auto [exit, output] = capture_process(solver_.expand(command, request_, folder_), folder_,
                                                    [&](int) { return seconds() <= timeout_; });
        write_file(folder_ / log_name, log_ += output);
        if (seconds() > timeout_)
            return require(false, part, fmt::format("It still ran after {:g} s.", timeout_),
                           "Give a longer --timeout, or a lower --duration or --resolution.");
        return require(exit.succeeded(), part,
                       fmt::format("It {} after {:.1f} s.", exit.describe(), seconds()),
                       "It must exit with 0.");
    }

    std::optional<Evidence> read(const std::string& part, bool with_field) {
        try {
            Evidence evidence;
            const Case* const benchmark = reference::find_case(request_.case_name);
            add_solver_results(folder_, solver_.import, with_field,
                               benchmark != nullptr ? expectation_of(*benchmark) : Expectation(), evidence);
            return evidence;
        } catch (const InputError& error) {
            add(Kind::missing, part, error.what() + std::string("."));
            return std::nullopt;
        }
    }

    bool is_at_end(double time) const {
        return std::abs(time - request_.duration) <= 0.25 * request_.duration;
    }

    void examine_history(const Evidence& evidence) {
        const metrics::History& history = evidence.histories.front();
        if (const auto row = first_not_finite(history)) {
            add(Kind::missing, "history", fmt::format("Row {} holds a NaN or an infinity.", *row + 1));
            return;
        }
        const metrics::Window span = history.span();
        require(is_at_end(span.end), "duration",
                fmt::format("The history ends at t = {:.4g}, and {:g} was asked for.", span.end,
                            request_.duration),
                "Run to the request's duration, in units of d / u_g.");
        const double gap = longest_gap(history, span);
        require(history.size() > 1 && gap <= 1.01 * widest_gap, "rows",
                fmt::format("There are {}, at most {:.3g} apart.", history.size(), gap),
                fmt::format("Write one at least every {} time units.", widest_gap));
        const double speed = history.velocity.back().z;
        require(speed < 0 && speed > -2, "motion", fmt::format("The sphere ends at u_pV = {:.4g}.", speed),
                "It must fall at up to about 1.3: write velocities relative to the fluid, with z up and in "
                "units of "
                "u_g, or describe them under \"import\".");
        if (check_inertia(evidence.set_up, request_.galileo).status == Status::fail) {
            add(Kind::missing, "G",
                fmt::format("\"import\" gives G = {:.5g}, but {:g} was asked for. Leave out the scale that "
                            "changes with "
                            "the case.",
                            evidence.set_up.inertia().value, request_.galileo));
        }
    }

    void examine_field() {
        const std::optional<Evidence> evidence = read("field", true);
        if (!evidence) return;
        try {
            const std::unique_ptr<metrics::Flow> flow = evidence->fields.back().open();
            if (!std::isnan(flow->time)) {
                require(is_at_end(flow->time), "field", fmt::format("Its time is {:.4g}.", flow->time),
                        "Write it at the request's snapshot_times.");
            }
            const double in_field = (flow->particle_velocity - flow->ambient_velocity).z;
            require(
                std::abs(in_field - evidence->histories.front().velocity.back().z) < 0.15, "frame",
                fmt::format("In the field the sphere has u_pV = {:.4g}.", in_field),
                "The history has another: give particle_velocity and ambient_velocity in the field's frame.");
            const double length = measure_recirculation(*flow).length;
            require(std::isfinite(length) && flow->velocity({0, 0, 2.5}), "wake",
                    fmt::format("L_r is {:.3g} so far.", length),
                    "The field must be finite, and reach 2.5 diameters above the sphere's centre.");
            if (!flow->pressure({0, 0, -1}))
                add(Kind::note, "pressure", "The field has none, so there will be no c_p.");
        } catch (const InputError& error) {
            add(Kind::missing, "field", error.what() + std::string("."));
        }
    }

    void examine_resume(const metrics::History& before) {
        request_.resume = true;
        request_.duration *= 2;
        if (solver_.provides("field")) request_.snapshot_times.push_back(request_.duration);
        if (!launch("resume", solver_.command)) return;
        const std::optional<Evidence> after = read("resume", solver_.provides("field"));
        if (!after) return;
        const metrics::History& history = after->histories.front();
        require(is_at_end(history.span().end) && history.span().start == before.span().start &&
                    !first_not_finite(history),
                "resume",
                fmt::format("The history then spans t = {:.4g} to {:.4g}.", history.span().start,
                            history.span().end),
                fmt::format("Keep the first leg's rows, and add finite ones up to {:g}.", request_.duration));
        if (solver_.provides("field")) examine_field();
    }

    const Manifest& solver_;
    protocol::Request request_;
    const Path& folder_;
    double timeout_;
    std::string log_;
    std::vector<Finding> findings_;
};

}  // namespace

std::vector<Finding> try_plugin(const Manifest& solver, const protocol::Request& request, const Path& folder,
                                double timeout) {
    return Trial(solver, request, folder, timeout).run();
}

}  // namespace spherebench::harness
