// Local refinement by the generalised eigenproblem M x = theta M' x, whose small eigenvalues correct the root and
// whose eigenvectors become its null space.
#include "gemsem/root_tools.hpp"

namespace {

using namespace gemsem;
using namespace gemsem::rootfinding;

class Wolgamot final : public RootFinder {
public:
    explicit Wolgamot(const Arguments& /*arguments*/) {}

    void find(const MatrixFunction& function, const RootProblem& problem, RootSink& sink) const override {
        std::vector<RefinedRoot> roots;
        refine(function, problem.previous, {problem.window, problem.tolerance}, roots);
        for (const RefinedRoot& root : roots) sink.add(root);
    }

    bool is_global() const override { return false; }
};

}  // namespace

constinit const Descriptor gemsem_plugin =
    describe<Wolgamot>("wolgamot", "1.0", "Refines the previous finder's roots by the generalised eigenproblem");
