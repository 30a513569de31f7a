#pragma once

#include <sys/types.h>

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "harness/files.hpp"

namespace mbusim::test {

using Texts = std::vector<std::string>;

/// Headless Chromium, driven as a reader would drive it: through its DevTools pipe, with real mouse
/// and key events. Any message on the console, and any exception in the page, fails the test.
class Browser {
public:
    Browser();
    Browser(const Browser&) = delete;
    Browser& operator=(const Browser&) = delete;
    ~Browser();

    /// Loads a report as a new page, with what follows "#" in its address.
    void open(const std::string& page, const std::string& fragment = "");
    void resize(int width, int height = 850);
    void reload();
    void back();
    void forward();
    void back_to_earlier_page();

    /// The value of JavaScript, which may use probe.js, once any promise is settled.
    nlohmann::json value(const std::string& expression);
    /// The text of each element that matches, as the reader sees it.
    Texts texts(const std::string& selector);
    std::string text(const std::string& selector);
    /// A column of a table, by its heading.
    Texts column(const std::string& table, const std::string& heading);

    /// Scrolls to the first element that matches and whose text begins so, and clicks it.
    void click(const std::string& selector, const std::string& start = "");
    void click_point(const std::string& chart, const std::string& design);
    /// A key by its DOM name: "Tab", "Enter", "Escape", "ArrowDown" or " ".
    void press(const std::string& key);
    /// Replaces the text of a field, and presses Enter.
    void type(const std::string& selector, const std::string& text);
    void choose(const std::string& name, const std::string& option);

    /// Prints the page, expects all to fit the paper without overlap, and gives the PDF's path.
    std::string print();

    /// Expects each visible chart to hold marks, all within its axes, and to have painted them.
    void expect_charts_drawn(const Texts& ids);

private:
    nlohmann::json call(const std::string& method,
                        const nlohmann::json& parameters = nlohmann::json::object());
    nlohmann::json next_message();
    void load(const std::string& method, const nlohmann::json& parameters);
    void click_at(const nlohmann::json& spot);

    ScratchFolder folder_;
    pid_t process_ = 0;
    int to_browser_ = -1;
    int from_browser_ = -1;
    std::string unread_;
    std::string session_;
    int calls_ = 0;
    int pages_ = 0;
    bool loaded_ = false;
};

/// Those of a sweep that has both halves, and varies the interleaving.
inline const Texts usual_charts{"fit-cells", "fit-slowdown", "fit-interleave",
                                "causes",    "over-time",    "latency",
                                "outcomes",  "trend-fit",    "trend-cost"};

}  // namespace mbusim::test
