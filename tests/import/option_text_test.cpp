// The text of an option reaches the solver whole, and its secret part no report.
#include "helpers/catch.hpp"
#include "spherebench/harness/campaign/manifest.hpp"
#include "spherebench/support/secrets.hpp"

using namespace spherebench;

TEST_CASE("an undeclared option loses no digits", "[options]") {
    const auto chosen = [](const std::string& key, const std::string& text) {
        return harness::Manifest().choose_settings({key + "=" + text}).at(key);
    };
    for (const char* text : {"007123", "-01", "9007199254740993", "12345678901234567890"})
        CHECK(chosen("job", text).string() == text);
    for (const char* text : {"1234", "12e3", "1.50"}) CHECK(chosen("token", text).string() == text);
    for (const char* text : {"0", "0.30", "1e-3", "-12", "1e20", "9007199254740991"})
        CHECK(chosen("cfl", text).number() == std::stod(text));
}

TEST_CASE("a secret within a URL is masked", "[options]") {
    const auto [url, masked] = GENERATE(table<std::string, std::string>({
        {"postgres://u:SEKRET@h/db", "postgres://u:***@h/db"},
        {"redis://:pw@h:6379", "redis://:***@h:6379"},
        {"ftp://u:a@b@h/x,ftp://v:c/d@h", "ftp://u:***@h/x,ftp://v:***@h"},
        {"https://SEKRET@h/x", "https://***@h/x"},
        {"https://h/x?a=1&token=SEKRET", "https://h/x?a=1&token=***"},
        {"https://h/x?sig=SEKRET", "https://h/x?sig=***"},
        {"https://h:8080/x@v1?a=1", "https://h:8080/x@v1?a=1"},
        {"ssh://git@h:22/x", "ssh://git@h:22/x"},
    }));
    for (const std::string& given : {url, masked})
        CHECK(masked_options(Json::object({{"url", given}})).at("url").string() == masked);
    Secrets secrets;
    secrets.add_words({"url=https://h/x?token=SEKRET&a=1"});
    CHECK(secrets.mask("refused SEKRET") == "refused ***");
}
