#include "output/names.hpp"

#include "output/sound.hpp"

namespace gemsem {

std::string_view program_version() {
    return GEMSEM_VERSION;
}

std::vector<std::string> result_names(const BuiltCase& built) {
    const Case& problem = built.problem;
    std::vector<std::string> names{files::summary, files::resolved_case, files::geometry};
    if (problem.gem || problem.sem) names.emplace_back(files::probes);
    if (problem.gem || !problem.grid.x.empty()) names.emplace_back(files::fields);
    for (Index probe = 0; problem.probes.wav && probe < std::ssize(problem.probes.points); ++probe) {
        names.push_back(sound_file(probe));
    }
    if (problem.resonances) names.emplace_back(files::resonances);
    if (problem.harmonic) {
        names.insert(names.end(), {files::harmonic, files::far_field, files::forces, files::cross_sections});
    }
    for (const InputFile& input : built.inputs) names.push_back(input.stored_name);
    return names;
}

}  // namespace gemsem
