#include "fixture.hpp"

namespace mbusim::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

TEST_F(SettingsTest, EachSyntaxErrorGetsItsOwnCure) {
    const std::pair<const char*, const char*> cures[] = {
        {"sizes = [.8, .2]", "each side of the point, as 0.8"},
        {"sizes = [\n  0.8,\n  .2,\n]", "each side of the point, as 0.2"},
        {"a = {b = -.5}", "as -0.5"},
        {"a = 5.", "as 5.0"},
        {"a = 1.e-7", "as 1.0e-7"},
        {"a = 1.000.000", "write one number"},
        {"a = 1 000", "no spaces"},
        {"a = 010", "leading zeros"},
        {"a = 18446744073709551615", "so large a number in quotes"},
        {"sizes = [80%, 20%]", "in quotes, as \"80%\""},
        {"a = [64 KiB, 1 MiB]", "in quotes, as \"64 KiB\""},
        {"a = [\"x\", secded]", "in quotes, as \"secded\""},
        {"a = [\n  secded,\n]", "in quotes, as \"secded\""},
        {"a = {size = 4 KiB}", "quotes around words and quantities"},
        {"code = tmr", "in quotes, as \"tmr\""},
        {"a = a", "in quotes, as \"a\""},
        {"file = ./a.din", "in quotes, as \"./a.din\""},
        {"a = [1 2 3]", "comma between"},
        {"a = [0.8; 0.2]", "comma between"},
        {"a = [1,,2]", "comma between"},
        {"a = ['x' 'y']", "comma between"},
        {"a = [1, 2", "close it with ]"},
        {"a = [1, 2\nb = 3", "close the list above"},
        {"a = [1, 2,\nb = 3", "close the list above"},
        {"a = [1, 2,\n[memory]", "close the list above"},
        {"a = (1, 2)", "list in [brackets]"},
        {"a = 'x', 'y'", "lists in [brackets]"},
        {"a = {b = 1,\nc = 2}", "on one line"},
        {"a =", "and then the value"},
        {"a == 1", "one ="},
        {"a = 1,", "remove the \",\""},
        {"a = 1;", "remove the \";\""},
        {"a = [1]]", "remove the \"]\""},
        {"a = 1 ; one", "comment with #"},
        {"a = 'x' // one", "comment with #"},
        {"a = 1 b = 2", "a line of its own"},
        {"a = \"64\" KiB", "one pair of quotes"},
        {"a = \"x", "close the quote"},
        {"a = \"x'", "close the quote"},
        {"a = “x”", "straight quotes"},
        {"a = [‘x’]", "straight quotes"},
        {"a = \"C:\\Users\\x\"", "path with /"},
        {"a = \"C:\\True\"", "path with /"},
        {"a = C:\\traces", "path with /"},
        {"a: 1", "key = value"},
        {"read fraction = 1", "no spaces in the key"},
        {"; note", "# comment"},
        {"\"a\": 1,", "key = value"},
        {"[memory", "as [memory]"},
        {"[main memory]", "as [memory]"},
        {"[memory] size = 1", "alone on its line"},
        {"a = 1\na = 2", "each key once"},
        {"[a]\n[a]", "each [table] once"},
        {"H = [1 1 0; 0 1 1];", "h = [\"1101100\""},
        {"h = [\n  110,\n  011,\n]", "h = [\"1101100\""},
    };
    for (const auto& [toml, cure] : cures) {
        const std::string message = refusal(toml);
        EXPECT_THAT(message, AllOf(StartsWith("a.toml:"), HasSubstr(cure))) << toml;
    }
}

TEST_F(SettingsTest, WhatIsNoTomlIsNamedForWhatItIs) {
    for (const char* rows : {"1101100\n1011010\n", "# H\n1 1 0 1\n1 0 1 1\n", "1,1,0\n0,1,1\n",
                             "[1 1 0;\n 0 1 1]\n", "[[1. 1. 0.]\n [0. 1. 1.]]\n"}) {
        EXPECT_THAT(refusal(rows), AllOf(HasSubstr("a bare matrix"), HasSubstr("ecc.code=")))
            << rows;
    }
    EXPECT_THAT(refusal("version https://git-lfs.github.com/spec/v1\nsize 9\n"),
                StartsWith("a.toml: this is a Git LFS pointer"));
    EXPECT_THAT(refusal("%PDF-1.5\nstream\nx\x9c\x01\x02\n"),
                StartsWith("a.toml:3: the file starts as text, but holds binary data"));
}

TEST_F(SettingsTest, SlipsWithOneMeaningAreTaken) {
    const Experiment read = experiment(
        "# \xb5s\n\u00a0seed\u00a0=\u00a00X1F\u00a0# é\n[workload]\naccesses = 0B11\n"
        "[ecc]\nwrite_back = FALSE\n");
    EXPECT_EQ(to_text(member(resolved_config(read), "seed")), "31");
    EXPECT_EQ(resolved(read, "workload", "accesses"), "3");
    EXPECT_EQ(resolved(read, "ecc", "write_back"), "false");
}

}  // namespace
}  // namespace mbusim::test
