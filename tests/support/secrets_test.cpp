#include "spherebench/support/secrets.hpp"

#include "helpers/catch.hpp"

using namespace spherebench;

TEST_CASE("secrets are known by their names") {
    for (const char* name :
         {"license_token", "apiKey", "APIKEY", "db-pass", "Password2", "licence", "aws.credentials"})
        CHECK(is_named_like_a_secret(name));
    for (const char* name : {"cfl", "kick", "passes", "keyframes", "author", "implicit", "bypass"})
        CHECK_FALSE(is_named_like_a_secret(name));
}

TEST_CASE("masked options hold no secret, and masking them again changes nothing") {
    const Json masked = masked_options(Json::object({{"key", 1234}, {"env", "TOKEN=abcde"}, {"cfl", 0.3}}));
    CHECK(masked.dump() == Json::object({{"key", "***"}, {"env", "TOKEN=***"}, {"cfl", 0.3}}).dump());
    CHECK(masked_options(masked).dump() == masked.dump());
}

TEST_CASE("a secret is masked wherever it stands, and a short one only after its name") {
    Secrets secrets;
    secrets.add_words({"--sbatch=--export=ALL,MY_TOKEN=abcde,N=4", "--password", "two words", "key=1"});
    CHECK(secrets.mask("abcde and two words") == "*** and ***");
    CHECK(secrets.mask("key=1, \"key\": 1, w = 1.285") == "key=***, \"key\": ***, w = 1.285");
}
