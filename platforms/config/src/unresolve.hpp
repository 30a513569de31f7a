#pragma once

#include <functional>
#include <optional>
#include <string>

#include "toml/document.hpp"

namespace mbusim::config {

/// Whether it has every table, as a configuration that --json printed does.
bool is_resolved(const Node& document);

/// All that follows from a document alone, as text; nothing if it is refused.
using Resolve = std::function<std::optional<std::string>(const Node& document)>;

/// A resolved configuration spells out what was `auto`, inherited or worked out. Left so, those
/// values would outlive a later change of the code, the clock or the shapes, and give wrong
/// figures. This takes each of them back, wherever the document then still resolves to the same.
/// The document must be one that is_resolved().
void unresolve(Node& document, const Resolve& resolve);

}  // namespace mbusim::config
