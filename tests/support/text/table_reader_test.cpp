#include <mbusim/text/quantity.hpp>
#include <mbusim/text/table_reader.hpp>

#include "harness/files.hpp"
#include "harness/refusal.hpp"
#include "harness/saved_ways.hpp"

namespace mbusim::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class Table : public testing::Test {
protected:
    /// Each row as "count/size/words".
    std::vector<std::string> rows_of(const std::string& bytes) {
        LineReader lines(folder.write("table", bytes));
        TableReader table(lines, {{{"count", "n"}}, {{"size"}, false}, {{"words"}, false, true}});
        std::vector<std::string> rows;
        while (table.next()) {
            rows.push_back(
                concat(table.parse(0, parse_count), '/', table.cell(1), '/', table.cell(2)));
        }
        warnings = table.warnings();
        return rows;
    }
    std::string refusal(const std::string& bytes) {
        return refusal_of([&] { rows_of(bytes); });
    }

    ScratchFolder folder;
    std::vector<std::string> warnings;
};

TEST_F(Table, IsTheSameHoweverItIsSaved) {
    for (const auto& [way, bytes] : ways_to_save_table("count,size,words\n1,,7\n0x10,4,\n")) {
        EXPECT_THAT(rows_of(bytes), ElementsAre("1//7", "16/4/")) << way;
        EXPECT_THAT(warnings, IsEmpty()) << way;
    }
}

TEST_F(Table, MayEndInCtrlZ) {
    EXPECT_THAT(rows_of("count\r\n1\r\n\x1a"), ElementsAre("1//"));
    EXPECT_THAT(rows_of("count\r\n1\x1a"), ElementsAre("1//"));
}

TEST_F(Table, WarnsOnceOfPaddedNumbersThatMayBeHexadecimal) {
    EXPECT_THAT(rows_of("count\n0009\n0010\n0011\n"), ElementsAre("9//", "10//", "11//"));
    EXPECT_THAT(warnings, ElementsAre(HasSubstr(":3: count: \"0010\" is read as decimal")));
}

TEST_F(Table, MayBeLinedUpWithBlanks) {
    EXPECT_THAT(rows_of("count  size  words\n    1     2  a b\n"), ElementsAre("1/2/a b"));
    EXPECT_THAT(rows_of("count\t\tsize\n1\t2\n3\t\t\t4\n"), ElementsAre("1/2/", "3/4/"));
}

TEST_F(Table, KeepsWhatIsQuoted) {
    EXPECT_THAT(rows_of("n,words\n1,\"a, \"\"b\"\" # c\"\n2,\"two\nlines\"\n"),
                ElementsAre("1//a, \"b\" # c", "2//two lines"));
    EXPECT_THAT(rows_of("note,n\nboard #2,5\n"), ElementsAre("5//"));
}

TEST_F(Table, MayRepeatItsHeaderAsJoinedFilesDo) {
    EXPECT_THAT(rows_of("n,Size (bytes)\n1,2\nn,Size (bytes)\n3,4\n"), ElementsAre("1/2/", "3/4/"));
}

TEST_F(Table, WarnsOfAMisspeltColumn) {
    EXPECT_THAT(rows_of("n,sise\n1,2\n"), ElementsAre("1//"));
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("\"sise\" is ignored")));
    rows_of("n,line\n1,2\n");
    EXPECT_THAT(warnings, testing::IsEmpty());
}

TEST_F(Table, IsRefusedWithLineAndCause) {
    EXPECT_THAT(refusal(""), HasSubstr("table:1: the file is empty"));
    EXPECT_THAT(refusal("# note\n1,2\n"), HasSubstr("table:2: \"1,2\" lacks a column"));
    EXPECT_THAT(refusal("n,N\n"), HasSubstr("table:1: two columns are named \"n\""));
    EXPECT_THAT(refusal("n,size\n\n1,2,5\n"), HasSubstr("table:3: the row has 3 cells"));
    EXPECT_THAT(refusal("n,size\n,2\n"), HasSubstr("table:2: the row has no count"));
    EXPECT_THAT(refusal("n,size\n\"1,2\n3,4\n"), HasSubstr("table:2: a quote is never closed"));
    EXPECT_THAT(refusal("n;size\n1,5;2\n"), HasSubstr("table:2: count: \"1,5\" has a comma"));
}

TEST_F(Table, ThatIsBinaryAfterSomeTextIsRefusedAsThat) {
    EXPECT_THAT(refusal("%PDF-1.5\nstream\nx\x9c\x01\x02\n"),
                HasSubstr("table:3: the file starts as text, but holds binary data"));
    EXPECT_THAT(rows_of("noise \x01 on the serial line\nn\n1\n"), ElementsAre("1//"));
}

TEST_F(Table, DoesNotTakeASpreadsheetsErrorForAComment) {
    EXPECT_THAT(refusal("size,n\n1,#REF!\n"), HasSubstr("\"#REF!\" is not a number"));
    EXPECT_THAT(refusal("n,size\n#REF!,1\n"), HasSubstr("\"#REF!\" is not a number"));
    EXPECT_THAT(rows_of("n,size\n#### second part\n########\n1,2\n"), ElementsAre("1/2/"));
}

}  // namespace
}  // namespace mbusim::test
