#include "report/page/player.hpp"

#include <algorithm>

#include "report/drawing/numbers.hpp"
#include "report/drawing/png.hpp"
#include "report/page/plots.hpp"
#include "support/parallel.hpp"

namespace gemsem::report {
namespace {

Html frame_html(const Frame& frame, const std::string& unit) {
    std::string label;
    for (const std::string& title : frame.titles) label += (label.empty() ? "" : ", ") + title;
    Html html = fmt::format(R"(<template data-label="{}">)", escaped(label));
    for (const Panel& panel : frame.panels) {
        html +=
            fmt::format(R"(<img data-low="{}" data-middle="{}" data-scale="{}{}" src="{}">)",
                        number(panel.middle - panel.scale), number(panel.middle), number(panel.middle + panel.scale),
                        unit.empty() ? "" : " " + unit, data_address("image/png", encode_png(panel.image)));
    }
    return html + "</template>\n";
}

std::vector<Index> within_budget(const std::vector<Html>& frames, std::size_t budget, Thinning thinning) {
    for (Index most = std::ssize(frames);; --most) {
        std::vector<Index> kept = evenly_chosen(thinning == Thinning::evenly ? std::ssize(frames) : most, most);
        std::size_t size = 0;
        for (const Index i : kept) size += frames[i].size();
        if (size <= budget || most == 1) return kept;
    }
}

}  // namespace

Player make_player(const FieldSequence& sequence, const std::string& things, std::size_t budget, Thinning thinning) {
    if (sequence.frames.empty()) return {};
    std::vector<Html> frames(sequence.frames.size());
    parallel_for(std::ssize(frames),
                 [&](Index i) { frames[i] = frame_html(sequence.frames[i], sequence.quantity.unit); });
    std::vector<Index> kept = within_budget(frames, budget, thinning);
    // Modes come by falling Q. The slider takes them by frequency, and starts at the sharpest.
    if (thinning == Thinning::from_the_end) {
        std::ranges::sort(kept, {}, [&](Index i) { return sequence.frames[i].index; });
    }

    Player player{.note = omission(std::ssize(kept), sequence.stored, things)};
    if (sequence.reduced) player.note += "The pictures are coarser than the grid. ";
    if (!player.note.empty()) player.note += "fields.nc has everything, in full precision.";
    Html templates;
    for (const Index i : kept) {
        templates += frames[i];
        player.indices.push_back(sequence.frames[i].index);
    }
    Html panels;
    for (const std::string& name : sequence.panel_names) panels += panel_html(sequence, name);
    player.html = filled("player.html", fmt::arg("name", escaped(things)), fmt::arg("last", kept.size() - 1),
                         fmt::arg("first", std::ranges::find(kept, 0) - kept.begin()), fmt::arg("panels", panels),
                         fmt::arg("frames", templates));
    return player;
}

}  // namespace gemsem::report
