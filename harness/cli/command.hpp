#pragma once

#include <functional>
#include <memory>
#include <string>
#include <type_traits>
#include <vector>

namespace CLI {
class App;
}

namespace spherebench::harness {

/// A command's flags and action. It keeps CLI11's heavy header behind one source file. A name that does not
/// begin with "--" is a positional argument.
class Command {
public:
    using Action = std::function<int()>;

    /// Parsing stores the chosen command's action in `chosen`.
    Command(CLI::App& app, Action& chosen) : app_(&app), chosen_(&chosen) {}

    Command subcommand(const std::string& name, const std::string& help);
    /// Ends the help. Each line is the arguments of one command, and together they run in an empty folder.
    void example(const std::string& purpose, const std::vector<std::string>& lines);
    /// The help lists the flags that are defined from now on under this heading.
    void group(const std::string& heading);
    /// The action returns the exit status, and throws InputError for bad usage or input.
    void on_run(const Action& action);

    /// Sets the action, and returns its options for the flags to fill. They live as long as the command.
    template <class Options>
    Options& on_run(int (*action)(const Options&)) {
        const auto options = std::make_shared<Options>();
        on_run([options, action] { return action(*options); });
        return *options;
    }

    void flag(const std::string& name, bool& target, const std::string& help);
    /// Calls `store` with the value, which is never empty. `kind` stands for the value in the help.
    void value(const std::string& name, const std::string& kind, const std::string& help,
               const std::function<void(const std::string&)>& store);
    /// A flag that may be repeated, or all positional arguments.
    void list(const std::string& name, std::vector<std::string>& target, const std::string& kind,
              const std::string& help);
    /// Makes an argument that was just defined a required one.
    void require(const std::string& name);

    /// `Target` is a string or an optional one.
    template <class Target>
    void text(const std::string& name, Target& target, const std::string& kind, const std::string& help) {
        value(name, kind, help, [&target](const std::string& given) { target = given; });
    }

    /// `Target` is a Number or an optional one.
    template <class Number, class Target>
    void number(const std::string& name, Target& target, double low, double high, const std::string& help) {
        constexpr bool whole = std::is_integral_v<Number>;
        value(name, whole ? "N" : "NUMBER", help, [=, &target](const std::string& given) {
            target = static_cast<Number>(to_number(name, given, low, high, whole));
        });
    }

    /// Reads a number the same way in every locale, and refuses NaN and what is out of range.
    static double to_number(const std::string& name, const std::string& text, double low, double high,
                            bool whole = false);

private:
    CLI::App* app_;
    Action* chosen_;
};

/// Parses the arguments against the commands that `define` adds, and runs the chosen one.
int parse_and_run(int argc, const char* const* argv, const std::function<void(Command&)>& define);

/// The arguments that parse_and_run() was given, after "spherebench".
const std::vector<std::string>& command_line();

void define_list(Command& program);
void define_run(Command& program);
void define_check(Command& program);
void define_reference(Command& program);
void define_table(Command& program);
void define_compare(Command& program);
void define_bless(Command& program);
void define_xdmf(Command& program);
void define_plugin(Command& program);

/// From now on no write to stdout or stderr fails or throws, and neither SIGPIPE nor SIGXFSZ ends the
/// program.
void guard_streams();

/// Flushes both. Throws WriteError if output was lost, unless its reader had closed the pipe.
void require_streams_written();

std::string version();
std::string compiler();

/// The processor, memory and system that this program runs on.
std::string machine();

/// The commit that was built, with "-dirty" if its files were changed; or "unknown".
std::string commit();

}  // namespace spherebench::harness
