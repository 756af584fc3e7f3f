// The stored fields as pictures. Their number and size are bounded, whatever the run holds.
#pragma once

#include "output/stored.hpp"
#include "report/content/scene.hpp"
#include "report/drawing/colours.hpp"

namespace gemsem::report {

struct Panel {
    FieldImage image;
    double scale = 1;  ///< the colours span [middle - scale, middle + scale]
    double middle = 0;
};

/// The pictures of one time, mode or frequency.
struct Frame {
    Index index = 0;                  ///< in fields.nc
    std::vector<std::string> titles;  ///< lines
    std::vector<Panel> panels;
};

struct FieldSequence {
    Rectangle view;
    SceneShapes shapes;
    std::vector<std::string> panel_names;
    Index shared_panels = 1;  ///< so many of a frame's first panels have one scale; figures show only these
    Quantity quantity;        ///< of the colours
    std::vector<Frame> frames;
    Index stored = 0;      ///< the number of frames that the run has
    bool reduced = false;  ///< whether the pictures are coarser than the grid
    std::string length_unit;
};

struct RunFields {
    FieldSequence snapshots;  ///< by rising time: the GEM, the SEM and their difference
    FieldSequence modes;      ///< by falling Q
    FieldSequence harmonic;   ///< the real part and the modulus
    FieldSequence levels;     ///< the sound pressure level of the same frequencies; only in SI units
};

/// Not concurrent with any other use of netCDF.
RunFields read_fields(const StoredRun& run);

/// The first `most` modes, by rising index.
std::vector<const Frame*> sharpest_modes(const FieldSequence& modes, Index most);

}  // namespace gemsem::report
