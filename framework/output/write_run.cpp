#include "output/write_run.hpp"

#include "output/file.hpp"
#include "output/names.hpp"
#include "output/scene.hpp"
#include "output/sound.hpp"
#include "output/tables.hpp"

namespace gemsem {

namespace fs = std::filesystem;

void write_run(const BuiltCase& built, const Results& results, const Effort& effort, const fs::path& folder) {
    write_file(folder / files::resolved_case, built.resolved);
    for (const InputFile& input : built.inputs) {
        fs::copy_file(input.source, folder / fs::path(input.stored_name).filename(), fs::copy_options::skip_existing);
    }
    write_scene(trace_scene(built.problem), built.problem.probes.points, folder);
    write_tables(results, folder);
    if (built.problem.probes.wav) write_sounds(results, folder);
    write_summary(built, results, effort, folder);
}

}  // namespace gemsem
