// Single entries of G, between any lists of waves.
//
// Row (b, n) here is body b's arriving wave of order -n. By reciprocity, that makes the matrix symmetric.
#pragma once

#include "cluster/fast/translation.hpp"
#include "cluster/system.hpp"

namespace gemsem {

struct BodyWave {
    Index body = 0;
    int order = 0;
    double weight = 1;  ///< how strongly it takes part in the scattering
};

/// Concurrent. The lists should keep each body's waves together.
class WaveEntries {
public:
    explicit WaveEntries(const System& system);

    /// The entries between two waves of one body are left as they are.
    void fill(std::span<const BodyWave> rows, std::span<const BodyWave> columns, ComplexView block) const;
    /// The same with the field at a point in each row.
    void fill(std::span<const Point> rows, std::span<const BodyWave> columns, ComplexView block) const;

private:
    /// Some waves of one body, or one point.
    struct Group {
        Point centre;
        Index body = -1;
        const WaveScale* scale = nullptr;
        const WaveBasis* basis = nullptr;
        std::span<const BodyWave> waves;
        Index first = 0;  ///< in the list
        int highest = 0;
    };

    std::vector<Group> groups_of(std::span<const BodyWave> waves) const;
    void fill_groups(std::span<const Group> rows, std::span<const Group> columns, ComplexView block) const;

    const System& system_;
    std::vector<WaveBasis> bases_;  ///< per shape
    WaveScale point_scale_;
    WaveBasis point_basis_;
};

}  // namespace gemsem
