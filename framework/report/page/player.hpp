// Frames of a field behind a slider.
#pragma once

#include "report/content/fields.hpp"
#include "report/page/html.hpp"

namespace gemsem::report {

/// Which frames go when they do not all fit.
enum class Thinning { evenly, from_the_end };

struct Player {
    Html html;                   ///< empty without frames
    std::vector<Index> indices;  ///< in fields.nc, at each place of the slider
    std::string note;            ///< on what was left out
};

/// Its pictures take at most `budget` bytes, unless a single frame needs more. `things` names the frames.
Player make_player(const FieldSequence& sequence, const std::string& things, std::size_t budget, Thinning thinning);

}  // namespace gemsem::report
