#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace understudy::analysis {

/// Builds CSV text cell by cell.
class CsvText {
public:
    /// Quotes what needs it, and puts `'` before what a spreadsheet would take for a formula.
    CsvText& text(std::string_view text);
    CsvText& texts(const std::vector<std::string>& texts);

    /// The shortest text that reads back as the same number; an empty cell for NaN.
    CsvText& number(double number);

    /// Cells that were built earlier, with no end of row.
    CsvText& cells(const CsvText& earlier);

    CsvText& end_row();

    const std::string& str() const { return text_; }
    void clear() { text_.clear(); }

private:
    void start_cell();

    std::string text_;
    bool in_row_ = false;
};

}  // namespace understudy::analysis
