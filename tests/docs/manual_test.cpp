#include <gmock/gmock.h>

#include <cctype>
#include <set>
#include <sstream>

#include "harness/files.hpp"

namespace mbusim::test {
namespace {

namespace fs = std::filesystem;

struct Line {
    std::string text;
    std::string fence;  ///< "```sh" inside such a block; empty in prose
};

std::vector<fs::path> manual_pages() {
    std::vector<fs::path> pages{source_path("README.md")};
    for (const auto& entry : fs::recursive_directory_iterator(source_path("docs"))) {
        if (entry.path().extension() == ".md") pages.push_back(entry.path());
    }
    return pages;
}

std::vector<Line> lines_of(const fs::path& page) {
    std::vector<Line> lines;
    std::istringstream text(contents_of(page));
    std::string fence;
    for (std::string line; std::getline(text, line);) {
        if (line.rfind("```", 0) == 0) {
            fence = fence.empty() ? line : "";
        } else {
            lines.push_back({line, fence});
        }
    }
    return lines;
}

std::set<std::string> anchors_of(const fs::path& page) {
    std::set<std::string> anchors;
    for (const auto& [text, fence] : lines_of(page)) {
        if (!fence.empty() || text.rfind('#', 0) != 0) continue;
        std::string anchor;
        for (const unsigned char letter : text.substr(text.find(' ') + 1)) {
            if (std::isalnum(letter) != 0 || letter == '_') {
                anchor += static_cast<char>(std::tolower(letter));
            }
            if (letter == ' ' || letter == '-') anchor += '-';
        }
        anchors.insert(anchor);
    }
    return anchors;
}

std::vector<std::string> links_of(const fs::path& page) {
    std::vector<std::string> links;
    for (const auto& [text, fence] : lines_of(page)) {
        if (!fence.empty()) continue;
        for (std::size_t at = 0; (at = text.find("](", at)) != std::string::npos;) {
            at += 2;
            links.push_back(text.substr(at, text.find(')', at) - at));
        }
    }
    return links;
}

TEST(Manual, EveryLinkLeadsSomewhereAndEveryPageIsLinked) {
    std::set<fs::path> linked{fs::canonical(source_path("README.md"))};
    for (const fs::path& page : manual_pages()) {
        for (const std::string& link : links_of(page)) {
            SCOPED_TRACE(page.string() + ": " + link);
            const std::size_t hash = link.find('#');
            const fs::path target = hash == 0 ? page : page.parent_path() / link.substr(0, hash);
            EXPECT_TRUE(fs::exists(target));
            if (!fs::exists(target)) continue;
            linked.insert(fs::canonical(target));
            if (hash == std::string::npos) continue;
            EXPECT_THAT(anchors_of(target), testing::Contains(link.substr(hash + 1)));
        }
    }
    for (const fs::path& page : manual_pages())
        EXPECT_EQ(linked.count(fs::canonical(page)), 1U) << page;
}

}  // namespace
}  // namespace mbusim::test
