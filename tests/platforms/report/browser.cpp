#include "browser.hpp"

#include <fcntl.h>
#include <gmock/gmock.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <map>
#include <stdexcept>
#include <system_error>
#include <utility>

#include "harness/program.hpp"

namespace mbusim::test {
namespace {

using nlohmann::json;

/// A call of a function of probe.js.
std::string probe(const std::string& function, const Texts& arguments) {
    return function + "(..." + json(arguments).dump() + ")";
}

/// The ends lie above 3 and 4, which Chromium's must become.
std::array<int, 2> high_pipe() {
    std::array<int, 2> ends{};
    if (pipe(ends.data()) != 0) throw std::system_error(errno, std::generic_category(), "pipe");
    for (int& end : ends) close(std::exchange(end, fcntl(end, F_DUPFD_CLOEXEC, 10)));
    return ends;
}

}  // namespace

Browser::Browser() {
    Texts command{"chromium",
                  "--headless",
                  "--disable-gpu",
                  "--disable-quic",
                  "--no-first-run",
                  "--disable-background-networking",
                  "--disable-component-update",
                  "--disable-sync",
                  "--disable-smooth-scrolling",
                  "--disable-features=BackForwardCache",  // so that Back loads a page anew

                  "--remote-debugging-pipe",
                  "--user-data-dir=" + (folder_.path() / "profile").string(),
                  "about:blank"};
    if (geteuid() == 0) command.emplace_back("--no-sandbox");  // it refuses root otherwise
    std::vector<char*> arguments;
    for (std::string& word : command) arguments.push_back(word.data());
    arguments.push_back(nullptr);

    std::signal(SIGPIPE, SIG_IGN);  // so that a browser that ends is reported with its log
    const auto [its_input, our_output] = high_pipe();
    const auto [our_input, its_output] = high_pipe();
    to_browser_ = our_output;
    from_browser_ = our_input;
    const std::string log = folder_.write("log", "");
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, log.c_str(), O_WRONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, its_input, 3);
    posix_spawn_file_actions_adddup2(&actions, its_output, 4);
    const int error =
        posix_spawnp(&process_, arguments[0], &actions, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    close(its_input);
    close(its_output);
    if (error != 0) throw std::system_error(error, std::generic_category(), "starting chromium");

    const json tab = call("Target.createTarget", {{"url", "about:blank"}}).at("targetId");
    session_ =
        call("Target.attachToTarget", {{"targetId", tab}, {"flatten", true}}).at("sessionId");
    call("Page.enable");
    call("Runtime.enable");
    call("Page.addScriptToEvaluateOnNewDocument",
         {{"source", contents_of(source_path("tests/platforms/report/probe.js"))}});
    call("Emulation.setFocusEmulationEnabled", {{"enabled", true}});
    resize(1360);
}

Browser::~Browser() {
    close(to_browser_);  // which tells it to end
    close(from_browser_);
    waitpid(process_, nullptr, 0);
}

json Browser::next_message() {
    std::size_t end = unread_.find('\0');
    while (end == std::string::npos) {
        std::array<char, 1 << 16> block{};
        const ssize_t count = read(from_browser_, block.data(), block.size());
        if (count <= 0)
            throw std::runtime_error("Chromium ended: " + contents_of(folder_.path() / "log"));
        const std::size_t searched = unread_.size();
        unread_.append(block.data(), static_cast<std::size_t>(count));
        end = unread_.find('\0', searched);
    }
    json message = json::parse(unread_.substr(0, end));
    unread_.erase(0, end + 1);
    const std::string event = message.value("method", "");
    loaded_ = loaded_ || event == "Page.loadEventFired";
    if (event == "Runtime.exceptionThrown" || event == "Runtime.consoleAPICalled")
        ADD_FAILURE() << message.at("params").dump();
    return message;
}

json Browser::call(const std::string& method, const json& parameters) {
    json request{{"id", ++calls_}, {"method", method}, {"params", parameters}};
    if (!session_.empty()) request["sessionId"] = session_;
    const std::string bytes = request.dump() + '\0';
    for (std::size_t sent = 0; sent < bytes.size();) {
        const ssize_t count = write(to_browser_, bytes.data() + sent, bytes.size() - sent);
        if (count < 0) break;  // the reading says why
        sent += static_cast<std::size_t>(count);
    }
    for (;;) {
        const json message = next_message();
        if (message.value("id", 0) != calls_) continue;
        if (message.contains("error")) throw std::runtime_error(method + ": " + message.dump());
        return message.at("result");
    }
}

void Browser::load(const std::string& method, const json& parameters) {
    loaded_ = false;
    call(method, parameters);
    // The blank page that the tab began with may report its loading late.
    while (!loaded_ || value("location.protocol + document.readyState") != "file:complete") {
        loaded_ = false;
        while (!loaded_) next_message();
    }
}

void Browser::open(const std::string& page, const std::string& fragment) {
    const std::string path = folder_.write("report" + std::to_string(++pages_) + ".html", page);
    load("Page.navigate", {{"url", "file://" + path + (fragment.empty() ? "" : "#" + fragment)}});
}

void Browser::resize(int width, int height) {
    call("Emulation.setDeviceMetricsOverride",
         {{"width", width}, {"height", height}, {"deviceScaleFactor", 1}, {"mobile", false}});
    if (pages_ != 0) value("settled()");
}

void Browser::reload() {
    load("Page.reload", json::object());
}

void Browser::back() {
    value("travel(-1)");
}

void Browser::forward() {
    value("travel(1)");
}

void Browser::back_to_earlier_page() {
    const json history = call("Page.getNavigationHistory");
    const json& entry = history.at("entries").at(history.at("currentIndex").get<std::size_t>() - 1);
    load("Page.navigateToHistoryEntry", {{"entryId", entry.at("id")}});
}

json Browser::value(const std::string& expression) {
    const json reply =
        call("Runtime.evaluate",
             {{"expression", expression}, {"returnByValue", true}, {"awaitPromise", true}});
    if (reply.contains("exceptionDetails"))
        throw std::runtime_error(expression + ": " + reply.at("result").dump());
    return reply.at("result").value("value", json());
}

Texts Browser::texts(const std::string& selector) {
    return value(probe("textsOf", {selector}));
}

std::string Browser::text(const std::string& selector) {
    return texts(selector).at(0);
}

Texts Browser::column(const std::string& table, const std::string& heading) {
    return value(probe("columnOf", {table, heading}));
}

void Browser::click_at(const json& spot) {
    for (const char* type : {"mousePressed", "mouseReleased"}) {
        call("Input.dispatchMouseEvent", {{"type", type},
                                          {"x", spot.at("x")},
                                          {"y", spot.at("y")},
                                          {"button", "left"},
                                          {"clickCount", 1}});
    }
}

void Browser::click(const std::string& selector, const std::string& start) {
    click_at(value(probe("placeOfElement", {selector, start})));
}

void Browser::click_point(const std::string& chart, const std::string& design) {
    click_at(value(probe("placeOfPoint", {chart, design})));
}

void Browser::press(const std::string& key) {
    static const std::map<std::string, std::pair<int, std::string>> codes_and_texts{
        {"Tab", {9, ""}},
        {"Enter", {13, "\r"}},
        {"Escape", {27, ""}},
        {" ", {32, " "}},
        {"ArrowDown", {40, ""}}};
    const auto& [code, typed] = codes_and_texts.at(key);
    json event{{"type", "keyDown"}, {"key", key}, {"windowsVirtualKeyCode", code}, {"text", typed}};
    call("Input.dispatchKeyEvent", event);
    event["type"] = "keyUp";
    call("Input.dispatchKeyEvent", event);
}

void Browser::type(const std::string& selector, const std::string& text) {
    value(probe("selectField", {selector}));
    call("Input.insertText", {{"text", text}});
    press("Enter");
}

void Browser::choose(const std::string& name, const std::string& option) {
    value(probe("chooseOption", {name, option}));
}

std::string Browser::print() {
    value("addEventListener('beforeprint', () => self.faults = paperFaults())");
    const json pdf = call("Page.printToPDF", {{"preferCSSPageSize", true}});
    EXPECT_EQ(value("self.faults"), json::array());
    const std::string encoded = folder_.write("report.base64", pdf.at("data"));
    return folder_.write("report.pdf", run_program({"base64", "--decode", encoded}).out);
}

void Browser::expect_charts_drawn(const Texts& ids) {
    for (const std::string& id : ids) {
        SCOPED_TRACE(id);
        const json chart = value(probe("chartState", {id}));
        EXPECT_GT(chart.at("marks"), 0);
        EXPECT_EQ(chart.at("marks_outside"), 0);
        EXPECT_GT(chart.at("coloured_pixels"), 20);
    }
    EXPECT_EQ(value("document.documentElement.scrollWidth > window.innerWidth"), false);
}

}  // namespace mbusim::test
