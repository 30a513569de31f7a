#include "json_config.hpp"

#include <nlohmann/json.hpp>
#include <set>
#include <vector>

#include <mbusim/base/input_error.hpp>

namespace mbusim::config {
namespace {

using Json = nlohmann::ordered_json;

constexpr const char* json_cure = "give what --json printed, or its \"config\", whole";

Node node_of_json(const Json& json) {
    Node node;
    if (json.is_structured()) {
        node.kind = json.is_array() ? Node::Kind::list : Node::Kind::table;
        for (const auto& member : json.items()) {
            if (json.is_object() && member.value().is_null()) continue;
            node.children.push_back(node_of_json(member.value()));
            if (json.is_object()) node.children.back().name = dotted_key(member.key());
        }
    } else if (json.is_number_unsigned()) {
        node.scalar = {json.get<std::uint64_t>()};
    } else if (json.is_number()) {
        node.scalar = {json.get<double>()};
    } else if (json.is_boolean()) {
        node.scalar = {json.get<bool>()};
    } else if (json.is_string()) {
        node.scalar = {json.get<std::string>()};
    }
    return node;
}

/// The library would let the later of two equal keys win, and follow any nesting.
Json parse_json(const std::string& text, const std::string& path) {
    constexpr int deepest = 32;
    std::vector<std::set<std::string>> keys;
    const auto check = [&](int depth, Json::parse_event_t event, const Json& parsed) {
        if (depth > deepest) throw InputError(path, "the JSON is nested too deeply", json_cure);
        if (event == Json::parse_event_t::object_start) keys.emplace_back();
        if (event == Json::parse_event_t::object_end) keys.pop_back();
        if (event == Json::parse_event_t::key &&
            !keys.back().insert(parsed.get<std::string>()).second)
            throw InputError(path, parsed.dump() + " is given twice", "keep one");
        return true;
    };
    try {
        return Json::parse(text, check);
    } catch (const Json::exception& error) {
        const std::string what = error.what();  // "[its id] parse error at line 3, column 1: ..."
        throw InputError(path, "this is no valid JSON: " + what.substr(what.find("] ") + 2),
                         json_cure);
    }
}

}  // namespace

bool is_json(const std::string& text) {
    const std::size_t first = text.find_first_not_of(" \t\n");
    return first != std::string::npos && text[first] == '{';
}

Node read_json_configuration(const std::string& text, const std::string& path) {
    const Json json = parse_json(text, path);
    if (!json.is_object()) throw InputError(path, "the JSON is no object", json_cure);
    if (!json.contains("version")) return node_of_json(json);
    if (!json.contains("config") || !json["config"].is_object()) {
        throw InputError(path, "this result has no \"config\" of its own",
                         "give one of run or lifetime, or the \"config\" of one of its rows");
    }
    return node_of_json(json["config"]);
}

}  // namespace mbusim::config
