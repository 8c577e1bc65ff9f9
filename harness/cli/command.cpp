// The only file that includes CLI11.
#include "spherebench/harness/cli/command.hpp"

#include <CLI/CLI.hpp>
#include <cmath>
#include <sstream>

#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

std::vector<std::string> given_words;

/// CLI11 2.1 does not wrap a flag's help, so this does.
class WrappingFormatter : public CLI::Formatter {
public:
    WrappingFormatter() { column_width(help_column); }

    std::string make_option_desc(const CLI::Option* option) const override {
        std::vector<std::string> lines;
        for (const std::string& word : split(option->get_description(), ' ')) {
            if (lines.empty() || help_column + lines.back().size() + 1 + word.size() > help_width) {
                lines.push_back(word);
            } else {
                lines.back() += " " + word;
            }
        }
        return join(lines, "\n");
    }

private:
    static constexpr std::size_t help_column = 30, help_width = 100;
};

/// The commands or flags that could have stood where parsing stopped.
std::string valid_choices(CLI::App& app) {
    CLI::App* innermost = &app;
    while (!innermost->get_subcommands().empty()) innermost = innermost->get_subcommands().front();
    std::vector<std::string> names;
    for (const CLI::App* command : innermost->get_subcommands({})) names.push_back(command->get_name());
    for (const CLI::Option* option : innermost->get_options()) names.push_back(option->get_name());
    return fmt::format("`{}` takes: {}", innermost->get_name(), join(names));
}

}  // namespace

Command Command::subcommand(const std::string& name, const std::string& help) {
    app_->require_subcommand(0, 1);
    return {*app_->add_subcommand(name, help), *chosen_};
}

void Command::example(const std::string& purpose, const std::vector<std::string>& lines) {
    app_->footer(fmt::format("Example: {}\n  spherebench {}", purpose, join(lines, "\n  spherebench ")));
}

void Command::group(const std::string& heading) {
    app_->option_defaults()->group(heading);
}

void Command::on_run(const Action& action) {
    app_->callback([chosen = chosen_, action] { *chosen = action; });
}

void Command::flag(const std::string& name, bool& target, const std::string& help) {
    app_->add_flag(name, target, help);
}

void Command::value(const std::string& name, const std::string& kind, const std::string& help,
                    const std::function<void(const std::string&)>& store) {
    const auto checked = [=](const std::string& text) {
        if (text.empty()) throw InputError("{} is empty. Give it a value: {}", name, kind);
        store(text);
    };
    app_->add_option_function<std::string>(name, checked, help)->type_name(kind);
}

void Command::list(const std::string& name, std::vector<std::string>& target, const std::string& kind,
                   const std::string& help) {
    app_->add_option(name, target, help)->type_name(kind)->allow_extra_args(!name.starts_with("--"));
}

void Command::require(const std::string& name) {
    app_->get_option(name)->required();
}

double Command::to_number(const std::string& name, const std::string& text, double low, double high,
                          bool whole) {
    const std::optional<double> value = parse_number(text);
    if (!value || !(*value >= low && *value <= high) || (whole && *value != std::floor(*value))) {
        throw InputError("{} is \"{}\". Give a {}number from {} to {}", name, text, whole ? "whole " : "",
                         low, high);
    }
    return *value;
}

int parse_and_run(int argc, const char* const* argv, const std::function<void(Command&)>& define) {
    given_words = {"spherebench"};
    given_words.insert(given_words.end(), argv + 1, argv + argc);
    CLI::App app(
        "Judges a flow solver by the settling-sphere benchmark of Uhlmann & Dusek (2014).\nEach command has "
        "its own --help.",
        "spherebench");
    app.set_version_flag("--version", "spherebench " + version() + " (commit " + commit() + ")");
    app.formatter(std::make_shared<WrappingFormatter>());
    Command::Action action;
    Command program(app, action);
    define(program);
    try {
        app.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
        if (error.get_exit_code() != 0) throw InputError("{}\n{}", error.what(), valid_choices(app));
        // Not through std::cout, which would hide a failed write.
        std::ostringstream help;
        app.exit(error, help);
        fmt::print("{}", help.str());
        return 0;
    }
    if (!action) throw InputError("a command is needed\n{}", valid_choices(app));
    return action();
}

const std::vector<std::string>& command_line() {
    return given_words;
}

}  // namespace spherebench::harness
