#include <algorithm>
#include <cctype>
#include <charconv>

#include "report/drawing/numbers.hpp"
#include "report/page/pages.hpp"
#include "report/page/plots.hpp"

namespace gemsem::report {
namespace {

/// Headline results are stored in full precision, which is too much to read.
Html shortened(const std::string& text) {
    double value = 0;
    const char* const end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, value);
    return error == std::errc() && stop == end ? number(value, 5) : escaped(text);
}

Html run_link(const StoredStudy& study, const StudyRun& run) {
    std::error_code ignored;
    if (!std::filesystem::exists(study.folder / run.folder / "report.html", ignored)) return escaped(run.folder);
    std::string address;
    for (const unsigned char byte : run.folder) {
        address += std::isalnum(byte) != 0 || byte == '-' ? std::string(1, byte) : fmt::format("%{:02X}", byte);
    }
    return fmt::format(R"(<a href="{}/report.html">{}</a>)", address, escaped(run.folder));
}

Html run_table(const StoredStudy& study) {
    std::vector<std::string> headings{"run"};
    headings.insert(headings.end(), study.parameters.begin(), study.parameters.end());
    headings.emplace_back("status");
    if (!study.runs.empty()) {
        for (const LabelledValue& result : study.runs.front().headline) headings.push_back(result.label);
    }
    for (std::string& heading : std::span(headings).subspan(study.parameters.size() + 1)) {
        std::ranges::replace(heading, '_', ' ');
    }

    std::vector<std::vector<Html>> rows;
    for (const StudyRun& run : study.runs) {
        std::vector<Html>& cells = rows.emplace_back(1, run_link(study, run));
        for (const double value : run.values) cells.push_back(number(value, 8));
        cells.push_back(fmt::format(R"(<span class="{0}">{0}</span>)", escaped(run.status)));
        if (!run.message.empty()) {
            cells.back() += fmt::format(R"(<span class="message">{}</span>)", escaped(run.message));
        }
        for (const LabelledValue& result : run.headline) cells.push_back(shortened(result.value));
    }
    return table(headings, rows);
}

}  // namespace

std::string study_page(const StoredStudy& study, std::span<const ChartGroup> charts) {
    Page page;
    for (const ChartGroup& group : charts) add_charts(page, group);
    page.add("runs", "Runs", "sweep.csv has these values in full.", run_table(study));

    const auto with_status = [&](std::string_view status) {
        return std::ranges::count(study.runs, status, &StudyRun::status);
    };
    const Index done = with_status(run_status::done);
    std::string verdict = fmt::format("{} of {} runs done", done, study.runs.size());
    for (const std::string_view status : {run_status::unconverged, run_status::failed}) {
        if (const Index count = with_status(status); count > 0) verdict += fmt::format("; {} {}", count, status);
    }
    return page.finish(study.title.empty() ? "Results of a study" : study.title, study.version, verdict,
                       done == std::ssize(study.runs));
}

}  // namespace gemsem::report
