#include <fcntl.h>

#include <mbusim/base/random.hpp>
#include <mbusim/text/binary_file.hpp>
#include <mbusim/text/line_reader.hpp>
#include <mbusim/text/unpacked_file.hpp>

#include "harness/files.hpp"
#include "harness/pipe.hpp"
#include "harness/refusal.hpp"
#include "harness/saved_ways.hpp"

namespace mbusim::test {
namespace {

using namespace std::string_literals;
using testing::EndsWith;
using testing::HasSubstr;

class Lines : public testing::Test {
protected:
    std::string text_of(const std::string& bytes) const {
        return read_text_file(folder.write("file", bytes));
    }
    std::string refusal(const std::string& bytes) const {
        return refusal_of([&] { text_of(bytes); });
    }

    ScratchFolder folder;
};

TEST_F(Lines, AreTheSameWhateverTheirEndingsEncodingAndDelivery) {
    Random random(1, Stream::test_vectors);
    std::string text = "first\n";
    // Several chunks long, so that endings and characters straddle their boundaries.
    while (text.size() < 200'000) {
        const std::size_t length = random.below(50) == 0 ? random.below(9000) : random.below(4);
        text.append(length, static_cast<char>('a' + random.below(26))) += '\n';
    }
    const std::string windows = replaced(text, '\n', "\r\n");
    for (const std::string& bytes :
         {text, windows, replaced(text, '\n', "\r"), gzipped(windows), as_utf16(windows, false),
          "\xfe\xff" + as_utf16(text, true), gzipped("\xff\xfe" + as_utf16(text, false))}) {
        EXPECT_TRUE(text_of(bytes) == text) << quote(bytes);
        EXPECT_TRUE(read_text_file(FilledPipe(bytes, 1021).path()) == text) << quote(bytes);
    }
}

TEST_F(Lines, LoseTheByteOrderMarksOfJoinedFiles) {
    EXPECT_EQ(text_of("\xef\xbb\xbfone\n\xef\xbb\xbftwo"), "one\ntwo\n");
    EXPECT_EQ(text_of(""), "");
    EXPECT_EQ(text_of(gzipped("")), "");
    EXPECT_EQ(text_of(gzipped("one\n") + gzipped("") + gzipped("two\n")), "one\ntwo\n");
}

TEST_F(Lines, OfUtf16BecomeUtf8) {
    EXPECT_EQ(text_of("\xff\xfe\xb5\x00\xac\x20\x3d\xd8\x00\xde"s), "µ€\U0001f600\n");
    EXPECT_THAT(refusal("\xff\xfe\x61\x00\x62"s), HasSubstr("cut off or damaged"));
    EXPECT_THAT(refusal("\xff\xfe\x3d\xd8\x61\x00"s), HasSubstr("cut off or damaged"));
}

/// Packed by each format's own program.
class Packed : public Lines, public testing::WithParamInterface<const char*> {
protected:
    static std::string packed(const std::string& bytes) {
        return run_program({GetParam(), "-c"}, bytes).out;
    }
};
INSTANTIATE_TEST_SUITE_P(With, Packed, testing::Values("gzip", "xz", "zstd", "bzip2"),
                         [](const auto& test) { return test.param; });

TEST_P(Packed, LinesAreThoseOfThePlainFile) {
    std::string text;
    for (int line = 0; line < 50'000; ++line) text += concat(line, '\n');
    EXPECT_TRUE(text_of(packed(text)) == text);
    EXPECT_TRUE(read_text_file(FilledPipe(packed(text), 3).path()) == text);
    EXPECT_EQ(text_of(packed("")), "");
    EXPECT_EQ(text_of(packed("one\n") + packed("") + packed("two")), "one\ntwo\n");
    EXPECT_EQ(text_of(packed(as_utf16("one\r\n", true))), "one\n");
}

TEST_P(Packed, FilesAreRefusedWhereverTheyAreCut) {
    const std::string whole = packed("0x10 R\n0x20 W\n0x30 R\n0x40 W\n");
    constexpr std::size_t longest_signature = 14;
    for (std::size_t length = 1; length < whole.size(); ++length) {
        const std::string cut = whole.substr(0, length);
        EXPECT_THAT(refusal(whole + cut), HasSubstr("cut off")) << length;
        if (length < longest_signature) continue;
        EXPECT_THAT(refusal(cut), HasSubstr("cut off")) << length;
    }
}

TEST_P(Packed, DamageNeverChangesTheText) {
    const std::string text = "0x10 R\n0x20 W\n0x30 R\n0x40 W\n";
    const std::string whole = packed(text);
    for (std::size_t at = 0; at < whole.size(); ++at) {
        std::string damaged = whole;
        damaged[at] = static_cast<char>(~damaged[at]);
        try {
            EXPECT_EQ(text_of(whole + damaged), text + text) << at;  // a date may change
        } catch (const InputError& error) {
            EXPECT_THAT(error.cause(), HasSubstr("damaged")) << at;
        }
    }
}

TEST_P(Packed, BytesAreLimitedOnceUnpacked) {
    const std::string path = folder.write("image", packed(std::string(1000, '\0')));
    EXPECT_EQ(read_unpacked_file(path, 1000), std::vector<std::uint8_t>(1000));
    EXPECT_EQ(read_unpacked_file(path, 999), std::nullopt);
    EXPECT_EQ(read_binary_file(path, 1000).value().size(), contents_of(path).size());
    EXPECT_TRUE(UnpackedFile(path).is_packed());
}

TEST_F(Lines, BytesThatOnlyStartLikeAPackedFileStayAsTheyAre) {
    for (const std::string& start :
         {"\x1f\x8b\0\r\n"s, "\x1f\x8b\x08\xff"s, "BZh9"s, "\xfd\x37zXZ!"s, "\x5d\0\0\x80\0"s,
          "\x1f\x9d\x90"s, "begin 644 a\n"s, "\0"s}) {
        const std::string bytes = start + std::string(100, '\xff');
        const std::string path = folder.write("image", bytes);
        EXPECT_EQ(read_unpacked_file(path, 1000),
                  std::vector<std::uint8_t>(bytes.begin(), bytes.end()));
        EXPECT_FALSE(UnpackedFile(path).is_packed());
    }
}

TEST_F(Lines, ComeFromAStandardInputThatDoesNotBlock) {
    const std::string text(100'000, '\n');
    const FilledPipe pipe(text, 1);
    const int own_input = ::dup(STDIN_FILENO);
    const int input = ::open(pipe.path().c_str(), O_RDONLY | O_NONBLOCK);
    ::dup2(input, STDIN_FILENO);
    EXPECT_TRUE(read_text_file("-") == text);
    ::dup2(own_input, STDIN_FILENO);
    ::close(input);
    ::close(own_input);
}

TEST_F(Lines, OfAGitLfsPointerAreRefusedAsThat) {
    const std::string path = folder.write(
        "trace.gz", "version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345\n");
    const auto is_named = HasSubstr("trace.gz: this is a Git LFS pointer");
    EXPECT_THAT(refusal_of([&] { read_text_file(path); }), is_named);
    EXPECT_THAT(refusal_of([&] { read_unpacked_file(path, 8); }), is_named);
}

TEST_F(Lines, TellOfBinaryDataFromTheLastOneOn) {
    LineReader lines(folder.write("file", "a line of plain text\n# \1\nb\0\2\nc\nd\n"s));
    std::string_view line;
    lines.preview();
    for (int given = 0; given <= 3; ++given, lines.next(line)) {
        EXPECT_THAT(lines.binary_data().value().what(),
                    HasSubstr("file:3: the file starts as text, but holds binary data"));
    }
    EXPECT_FALSE(lines.binary_data().has_value());
    EXPECT_THAT(refusal("a line of plain text\n" + std::string(2 * longest_line_bytes, '\0')),
                HasSubstr("file:2: the file starts as text"));
}

TEST(Bytes, BecomeTextAsLinesDo) {
    EXPECT_EQ(as_text("\xff\xfe" + as_utf16("a\r\nb\r\n\x1a", false)), "a\nb\n");
    EXPECT_EQ(as_text(""), "");
    EXPECT_EQ(as_text("\x7f\x45LF\2\1\1\0\0\0"s), std::nullopt);
}

TEST_F(Lines, MayBeAMebibyteLongAndNoLonger) {
    const std::string longest(longest_line_bytes, 'x');
    EXPECT_EQ(text_of("a\r\n" + longest + "\r\nb").size(), longest.size() + 5);
    EXPECT_THAT(refusal("a\n" + longest + "x\n"),
                HasSubstr("file:2: the line is longer than 1 MiB"));
}

TEST_F(Lines, OfWhatIsNoTextAreRefusedByItsKind) {
    EXPECT_THAT(refusal("PK\x03\x04"), HasSubstr("save the sheet as CSV"));
    EXPECT_THAT(refusal(gzipped(gzipped("a\n"))), HasSubstr("compressed twice"));
    EXPECT_THAT(refusal("\x7f\x45LF\2\1\1\0\0\0"s), HasSubstr("binary"));
    EXPECT_THAT(refusal_of([&] { read_text_file(folder.path()); }), HasSubstr("is a folder"));
    EXPECT_EQ(refusal_of([] { read_text_file("gone.txt"); }),
              "gone.txt: there is no such file; check the path");
}

TEST(Messages, IgnoreTheProgramsLocale) {
    struct German : std::numpunct<char> {
        char do_decimal_point() const override { return ','; }
        char do_thousands_sep() const override { return '.'; }
        std::string do_grouping() const override { return "\3"; }
    };
    const std::locale before = std::locale::global({std::locale::classic(), new German});
    EXPECT_EQ(concat("file:", 12345, ' ', 0.5), "file:12345 0.5");
    std::locale::global(before);
}

TEST_F(Lines, CanBePreviewedWithoutBeingConsumed) {
    LineReader lines(folder.write("file", "# note\n\none\ntwo"));
    EXPECT_EQ(lines.preview(), "one\ntwo\n");
    std::string_view line;
    ASSERT_TRUE(lines.next(line));
    EXPECT_EQ(line, "one");
    EXPECT_THAT(lines.place(), EndsWith("file:3"));
    EXPECT_EQ(lines.progress(), 1);
}

}  // namespace
}  // namespace mbusim::test
