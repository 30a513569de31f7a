#pragma once

#include <map>

#include "stored_point.hpp"

namespace mbusim::sweep {

/// The data of report.html, in the shape that report/src/page/types.d.ts declares.
class Study {
public:
    /// `manifest` must outlive it.
    explicit Study(const Manifest& manifest) : manifest_(manifest) {}

    void add(const StoredPoint& point, bool on_front);
    /// Call it once, after the last point.
    Json finish();

private:
    /// What many points have in common stands once, and they hold its index.
    template <class Key>
    struct Shared {
        template <class Make>
        std::size_t index_of(const Key& key, Make make) {
            const auto [entry, is_new] = indices.emplace(key, items.size());
            if (is_new) items.push_back(make());
            return entry->second;
        }

        std::map<Key, std::size_t> indices;
        Json items = Json::array();
    };

    void add_results(Json& entry, const StoredPoint& point);
    Json figures_of(const StoredPoint& point, bool of_lifetime) const;
    void note_common(const Json& design);

    const Manifest& manifest_;
    std::vector<Column> columns_ = result_columns();
    Json common_;
    Shared<std::string> codes_;
    Shared<Fingerprint> lifetimes_;
    Shared<Fingerprint> coverages_;
    Shared<std::string> warnings_;
    Json points_ = Json::array();
};

}  // namespace mbusim::sweep
