#include "spherebench/support/secrets.hpp"

#include <algorithm>
#include <array>

#include "spherebench/support/text.hpp"

namespace spherebench {
namespace {

constexpr const char* secret_mask = "***";

/// A shorter value, such as 1, occurs in too much other text. It is masked only where it follows its name.
constexpr std::size_t shortest_masked_anywhere = 4;

bool is_capital(char c) {
    return c >= 'A' && c <= 'Z';
}

bool is_letter(char c) {
    return is_capital(c) || (c >= 'a' && c <= 'z');
}

/// In lower case; a capital after a small letter begins a word.
std::vector<std::string> words_of_name(std::string_view name) {
    std::string spaced;
    for (const char c : name) {
        if (is_capital(c) && !spaced.empty() && !is_capital(spaced.back())) spaced += ' ';
        spaced += is_letter(c) ? c : ' ';
    }
    return split(lower_case(spaced), ' ');
}

std::string option_text(const Json& value) {
    return value.type() == Json::Type::string ? value.string() : std::string(trim(value.dump()));
}

}  // namespace

bool is_named_like_a_secret(std::string_view name) {
    constexpr std::array stems{"token", "passw",      "passphrase", "passcode", "secret",
                               "licen", "credential", "bearer",     "authoriz", "authoris"};
    return std::ranges::any_of(words_of_name(name), [&](const std::string& word) {
        return std::ranges::any_of(stems, [&](const char* stem) { return word.find(stem) != word.npos; }) ||
               word.ends_with("key") ||
               contains(
                   {"keys", "keyfile", "pass", "pwd", "pw", "auth", "oauth", "lic", "cred", "creds", "jwt"},
                   word);
    });
}

Json masked_options(const Json& options) {
    Json masked = Json::object();
    for (const Json& option : options.members()) {
        Json value = is_named_like_a_secret(option.key()) ? Json(secret_mask) : option;
        if (value.type() == Json::Type::string) {
            Secrets within;
            within.add_words({value.string()});
            value = within.mask(value.string());
        }
        masked.set(option.key(), value);
    }
    return masked;
}

void Secrets::add(std::string_view name, std::string_view value) {
    // "sig" means a signature only in a URL's query. Elsewhere it may mean sigma.
    const std::size_t query = name.find_last_of("?&");
    const bool is_signature =
        query != name.npos && (name.substr(query + 1) == "sig" || lower_case(name).ends_with("signature"));
    if (is_signature || is_named_like_a_secret(name)) learn(name, value);
}

void Secrets::add_urls(std::string_view word) {
    for (std::size_t at = word.find("://"); at != word.npos; at = word.find("://", at + 1)) {
        std::string_view url = word.substr(at + 1);
        url = url.substr(0, std::min(url.find_first_of(" \t\n"), url.find("://")));
        const std::size_t colon = url.find(':');
        const std::size_t path = url.find_first_of("/?#", 2);
        // A password may hold a slash or an @ that was not escaped. Digits alone before a slash are a port.
        std::size_t end = url.rfind('@', path);
        if (end == url.npos && colon < path && url.find_first_not_of("0123456789", colon + 1) < path)
            end = url.rfind('@');
        if (end == url.npos) continue;
        if (colon < end) learn(url.substr(0, colon), url.substr(colon + 1, end - colon - 1));
        // In a web address, the user name may be a token.
        const bool is_web = word.substr(0, at).ends_with("http") || word.substr(0, at).ends_with("https");
        if (is_web && colon >= end - 1) learn("//", url.substr(2, std::min(colon, end) - 2));
    }
}

void Secrets::learn(std::string_view name, std::string_view value) {
    // A log may show it line by line, or as request.json spells it.
    const std::string spelt(trim(Json(std::string(value)).dump()));
    std::vector<std::string> forms = split(value, '\n');
    forms.insert(forms.end(), {std::string(value), spelt.substr(1, spelt.size() - 2)});
    for (const std::string& form : forms) {
        if (!trim(form).empty()) known_.emplace(name, trim(form));
    }
}

void Secrets::add_options(const Json& options) {
    for (const Json& option : options.members()) {
        add(option.key(), option_text(option));
        add_words({option_text(option)});
    }
}

void Secrets::add_words(const std::vector<std::string>& words) {
    constexpr const char* separators = "=,; \t\n\"'";
    for (std::size_t i = 0; i < words.size(); ++i) {
        const std::string_view word = words[i];
        add_urls(word);
        if (word.starts_with('-') && word.find('=') == word.npos && i + 1 < words.size() &&
            !words[i + 1].starts_with("--"))
            add(word, words[i + 1]);
        for (std::size_t at = word.find('=', 1); at != word.npos; at = word.find('=', at + 1)) {
            std::string_view name = word.substr(0, at);
            name.remove_prefix(name.find_last_of(separators) + 1);
            // The value ends with the word or, in a list or a line of shell, sooner.
            std::string_view value = word.substr(at + 1);
            add(name, value);
            value.remove_prefix(std::min(value.find_first_not_of("\"'"), value.size()));
            add(name, value.substr(0, value.find_first_of(separators + 1)));
            if (name.find('?') != name.npos) add(name, value.substr(0, value.find_first_of("&#")));
        }
    }
}

std::string Secrets::mask(std::string_view text) const {
    std::vector<bool> hidden(text.size());
    for (const auto& [name, value] : known_) {
        for (std::size_t at = text.find(value); at != text.npos; at = text.find(value, at + 1)) {
            const std::string_view before = text.substr(0, at);
            if (value.size() >= shortest_masked_anywhere ||
                before.substr(0, before.find_last_not_of("=: \"'") + 1).ends_with(name))
                std::fill_n(hidden.begin() + static_cast<std::ptrdiff_t>(at), value.size(), true);
        }
    }
    std::string masked;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (!hidden[i]) masked += text[i];
        if (hidden[i] && (i == 0 || !hidden[i - 1])) masked += secret_mask;
    }
    return masked;
}

Secrets& command_secrets() {
    static Secrets secrets;
    return secrets;
}

}  // namespace spherebench
