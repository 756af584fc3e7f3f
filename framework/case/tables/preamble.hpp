// What stands above the numbers of a text table: titles, an instrument's notes, headings and units.
#pragma once

#include "case/tables/rows.hpp"
#include "case/tables/table.hpp"

namespace gemsem {

struct Preamble {
    std::vector<Row> rows;
    Cells comment;  ///< the last one above the numbers; NumPy writes the headings so

    /// Reads up to the first row of data, which it leaves in `first`. That is empty if there is none.
    Preamble(RowReader& reader, Row& first, const TableRequest& request);

    /// One for each column of a table whose first row has `width` cells. There may be more than that.
    std::vector<Heading> headings(std::size_t width, const TableRequest& request, bool has_clock) const;

    /// The row just above the data, if it may be data with a slip in it, which must not be dropped as a heading.
    const Row* doubtful_row(std::size_t width) const;

    /// Whether the last row is the one that states the clock.
    bool ends_with_clock() const { return !rows.empty() && rows.back().line == clock_line_; }

    /// From an oscilloscope's "Start" and "Increment", or its "t0 =" and "tInc =".
    std::optional<SampleClock> clock;
    /// Where those two start among the headings, after the channels.
    std::size_t clock_column = 0;

private:
    bool take_clock(const Row& row);
    std::vector<Heading> headings_of(const Cells& cells) const;

    bool spaced_;
    int clock_line_ = 0;
    int clock_units_line_ = 0;  ///< of the row below "Start", which has the channels' units
};

}  // namespace gemsem
