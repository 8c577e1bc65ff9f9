#include "spherebench/reports/escape.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "spherebench/support/text.hpp"
#include "spherebench/support/unicode.hpp"

namespace spherebench::reports {
namespace {

bool is_alphanumeric(char c) {
    return (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

bool is_one_of(char c, std::string_view set) {
    return set.find(c) != std::string_view::npos;
}

std::string one_line(std::string_view text) {
    std::string line = clean_text(text);
    std::replace_if(
        line.begin(), line.end(), [](char c) { return c == '\n' || c == '\t'; }, ' ');
    return line;
}

/// Of an apostrophe between these texts. Any other is a quote, which must stay straight.
bool is_possessive(std::string_view before, std::string_view after) {
    if (before.empty() || !is_alphanumeric(before.back())) return false;
    return after.starts_with("s ") || (before.back() == 's' && after.starts_with(' '));
}

}  // namespace

std::string clean_text(std::string_view text) {
    std::string result;
    for (std::string_view rest = text; !rest.empty();) {
        const auto [code, bytes] = next_character(rest);
        if (code == '\r' && rest.starts_with('\n')) continue;
        const bool control = (code < ' ' && code != '\n' && code != '\t') || (code >= 0x7F && code < 0xA0);
        result += control || code == 0xFFFE || code == 0xFFFF ? "?" : bytes;
    }
    return result;
}

std::string escape_html(std::string_view text) {
    static const std::map<char, const char*> entities{
        {'&', "&amp;"}, {'<', "&lt;"}, {'>', "&gt;"}, {'"', "&quot;"}, {'\'', "&#39;"}};
    std::string result;
    for (const char c : clean_text(text)) result += entities.contains(c) ? entities.at(c) : std::string(1, c);
    return result;
}

std::string escape_markdown(std::string_view text) {
    const std::string line = one_line(trim(text));
    const std::size_t first_word = line.find_first_not_of("0123456789");
    std::string result;
    for (std::size_t i = 0; i < line.size(); ++i) {
        const char c = line[i];
        const std::string_view rest = std::string_view(line).substr(i + 1);
        const bool within_word =
            i > 0 && is_alphanumeric(line[i - 1]) && !rest.empty() && is_alphanumeric(rest[0]);
        const bool starts_list = i == first_word && is_one_of(c, "-+.)") &&
                                 (rest.starts_with(' ') || (i == 0 && rest.starts_with('-')));
        const bool starts_link =
            (c == ':' && rest.starts_with("//")) || (c == '.' && result.ends_with("www"));
        if (is_one_of(c, "<>&")) {
            result += escape_html({&c, 1});
            continue;
        }
        if (is_one_of(c, "\\`*[]|~#$!") || (c == '_' && !within_word) || starts_list || starts_link)
            result += '\\';
        result += c;
        // GitHub and GitLab would notify the user whose name follows an @.
        if (c == '@') result += "&#8203;";
    }
    return result;
}

std::string escape_latex(std::string_view text) {
    static const std::map<std::string_view, const char*> commands{{"\\", "\\textbackslash{}"},
                                                                  {"~", "\\textasciitilde{}"},
                                                                  {"^", "\\textasciicircum{}"},
                                                                  {"<", "\\textless{}"},
                                                                  {">", "\\textgreater{}"},
                                                                  {"|", "\\textbar{}"},
                                                                  {"\"", "\\texttt{\\char34}"},
                                                                  {"`", "\\`{}"},
                                                                  {"−", "$-$"},
                                                                  {"°", "${}^\\circ$"},
                                                                  {"–", "\\textendash{}"},
                                                                  {"±", "$\\pm$"}};
    static const std::map<std::string_view, const char*> symbols{
        {"α", "alpha"},  {"β", "beta"},  {"γ", "gamma"},  {"δ", "delta"},  {"ε", "varepsilon"},
        {"ζ", "zeta"},   {"η", "eta"},   {"θ", "theta"},  {"ι", "iota"},   {"κ", "kappa"},
        {"λ", "lambda"}, {"μ", "mu"},    {"µ", "mu"},     {"ν", "nu"},     {"ξ", "xi"},
        {"π", "pi"},     {"ρ", "rho"},   {"σ", "sigma"},  {"τ", "tau"},    {"υ", "upsilon"},
        {"φ", "varphi"}, {"χ", "chi"},   {"ψ", "psi"},    {"ω", "omega"},  {"Γ", "Gamma"},
        {"Δ", "Delta"},  {"Θ", "Theta"}, {"Λ", "Lambda"}, {"Ξ", "Xi"},     {"Π", "Pi"},
        {"Σ", "Sigma"},  {"Φ", "Phi"},   {"Ψ", "Psi"},    {"Ω", "Omega"},  {"∥", "parallel"},
        {"⊥", "perp"},   {"∞", "infty"}, {"×", "times"},  {"≈", "approx"}, {"≤", "leq"},
        {"≥", "geq"},    {"√", "surd"},  {"…", "ldots"}};
    constexpr std::string_view accented =
        "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿĆćČčĚěŁłŃńŇňŐőŒœŘřŚśŠšŰűŹźŻżŽž";
    const std::string line = one_line(text);
    std::string result;
    for (std::string_view rest = line; !rest.empty();) {
        const auto [code, bytes] = next_character(rest);
        if (commands.contains(bytes)) {
            result += commands.at(bytes);
        } else if (code == '\'' && !is_possessive(result, rest)) {
            result += "\\textquotesingle{}";
        } else if (symbols.contains(bytes)) {
            result += fmt::format("$\\{}$", symbols.at(bytes));
        } else if (is_one_of(bytes[0], "#$%&_{}")) {
            result += fmt::format("\\{}", bytes);
        } else if (is_one_of(bytes[0], "[]*") || (is_one_of(bytes[0], "-,") && rest.starts_with(bytes))) {
            // The end of the row before would take [ or * for its own, and two hyphens or commas
            // would join.
            result += fmt::format("{{{}}}{}", bytes, is_one_of(bytes[0], "[]*") ? "" : "\\/");
        } else if (code < 0x80 || accented.find(bytes) != std::string_view::npos) {
            result += bytes;
        } else {
            result += fmt::format("{{[}}U+{:04X}{{]}}", code);
        }
    }
    return result;
}

std::string csv_cell(std::string_view text) {
    std::string line = one_line(trim(text));
    if (std::isfinite(parse_number(line).value_or(NAN))) return line;
    std::string cell;
    // Where the list separator is a semicolon, a cell starts after one too.
    bool at_start = true;
    for (const char c : line) {
        if (at_start && is_one_of(c, "=+-@")) cell += '\'';
        cell += std::string(c == '"' ? 2 : 1, c);
        at_start = c == ';' || (at_start && is_one_of(c, " \""));
    }
    return cell.find_first_of(",;\"") == std::string::npos ? cell : "\"" + cell + "\"";
}

std::string code_block(std::string_view text) {
    const std::string body = clean_text(text);
    std::string fence = "```";
    while (body.find(fence) != std::string::npos) fence += fence;
    return fmt::format("{0}text\n{1}{2}{0}\n", fence, body, body.ends_with('\n') ? "" : "\n");
}

std::string shell_line(const std::vector<std::string>& words) {
    std::vector<std::string> quoted;
    for (const std::string& word : words) {
        const bool plain = !word.empty() && std::all_of(word.begin(), word.end(), [](char c) {
            return is_alphanumeric(c) || is_one_of(c, "-_./=,:%+");
        });
        quoted.push_back(plain ? word : "'" + join(split(word, '\''), "'\\''") + "'");
    }
    return join(quoted, " ");
}

}  // namespace spherebench::reports
