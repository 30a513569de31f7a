#pragma once

#include <functional>
#include <ostream>

#include <mbusim/text/csv_writer.hpp>

#include "stored_point.hpp"

namespace mbusim::sweep {

/// results.csv. It holds nothing of how, when or where the sweep ran.
class ResultsTable {
public:
    /// Writes the header. Both must outlive the table.
    ResultsTable(std::ostream& out, const Space& space);

    void add(const StoredPoint& point, bool on_front);

    /// One that only a finished point has a value for.
    struct Column {
        std::string name;
        std::function<Json(const StoredPoint&)> value;
    };

private:
    void add_cell(const Json& value);

    CsvWriter csv_;
    const Space& space_;
    std::vector<Column> columns_;
};

}  // namespace mbusim::sweep
