#include "methods/grid_fields.hpp"

#include "field/synthesis.hpp"

namespace gemsem {

void for_each_field(const Sites& sites, std::span<const Wave> waves,
                    const std::function<void(Index, std::span<const Complex>)>& receive) {
    Synthesis synthesis(sites, waves);
    std::vector<Complex> field(sites.size());
    const Index batch = std::min<Index>(synthesis.batch() / 2, 24);
    for (Index first = 0; first < std::ssize(waves); first += batch) {
        const Index count = std::min(batch, std::ssize(waves) - first);
        const ConstRealView parts = synthesis.frames(weights_of_parts(std::ssize(waves), first, count));
        for (Index j = 0; j < count; ++j) {
            for (Index i = 0; i < sites.size(); ++i) field[i] = {parts(2 * j, i), parts(2 * j + 1, i)};
            receive(first + j, field);
        }
    }
}

}  // namespace gemsem
