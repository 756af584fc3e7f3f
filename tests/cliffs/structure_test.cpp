// The shortcuts for small, sparse and block diagonal matrices, against plain loops.
#include "cluster/block_lu.hpp"
#include "methods/runs.hpp"

using namespace gemsem;
using namespace gemsem::test;

namespace {

ComplexMatrix plain_product(ConstComplexView a, ConstComplexView b, Form form = Form::plain) {
    const bool is_plain = form == Form::plain;
    ComplexMatrix result(is_plain ? a.rows : a.columns, b.columns);
    for (Index j = 0; j < b.columns; ++j) {
        for (Index l = 0; l < b.rows; ++l) {
            for (Index i = 0; i < result.rows(); ++i) result(i, j) += (is_plain ? a(i, l) : a(l, i)) * b(l, j);
        }
    }
    return result;
}

ComplexMatrix with_blocks(std::span<const Index> sizes) {
    Index size = 0;
    for (const Index each : sizes) size += each;
    ComplexMatrix matrix(size, size);
    Index first = 0;
    for (const Index each : sizes) {
        copy(random_matrix(each, each, first + 1).view(), matrix.view().block(first, first, each, each));
        first += each;
    }
    return matrix;
}

}  // namespace

TEST_CASE("A small product is right at every size of its last tiles") {
    const ComplexMatrix a = random_matrix(20, 6, 1);
    const ComplexMatrix b = random_matrix(7, 9, 2);
    for (Index rows = 1; rows <= 17; ++rows) {
        for (Index columns = 1; columns <= 9; ++columns) {
            const ConstComplexView left = a.view().block(1, 0, rows, 5);
            const ConstComplexView right = b.view().block(2, 0, 5, columns);
            CHECK(difference(product(left, right), plain_product(left, right)) < 1e-14);
        }
    }
}

TEST_CASE("Factorisations solve block diagonal matrices, and those that one entry keeps from being so") {
    const auto sizes = GENERATE(std::vector<Index>{1, 1, 1}, std::vector<Index>{37, 30}, std::vector<Index>{190},
                                std::vector<Index>{2, 1, 3, 2, 2, 1, 1, 3, 2, 2, 1, 3, 2, 2, 1, 2});
    ComplexMatrix matrix = with_blocks(sizes);
    const Index last = matrix.rows() - 1;
    const int stray = GENERATE(0, 1, 2);
    if (stray > 0) (stray == 1 ? matrix(last - 1, 0) : matrix(1, last)) = 5;
    const ComplexMatrix x = random_matrix(matrix.rows(), 3, 7);
    const Block block(matrix);
    for (const Form form : {Form::plain, Form::transposed}) {
        const ComplexMatrix b = plain_product(matrix, x, form);
        CHECK(difference(block.times(x, form), b) < 1e-12);
        ComplexMatrix by_dense = b;
        Lu(matrix).solve(by_dense, form);
        CHECK(difference(by_dense, x) < 1e-11);
        ComplexMatrix by_blocks = b;
        BlockLu(block).solve(by_blocks, form);
        CHECK(difference(by_blocks, x) < 1e-11);
    }
    // A product with a dense matrix has no structure, and the product of the determinants.
    const ComplexMatrix mixer = random_matrix(matrix.rows(), matrix.rows(), 99);
    const Complex expected = Lu(product(matrix, mixer)).log_determinant() - Lu(mixer).log_determinant();
    CHECK(std::abs(std::exp(Lu(matrix).log_determinant() - expected) - 1.0) < 1e-9);
    CHECK(std::abs(std::exp(BlockLu(block).log_determinant() - expected) - 1.0) < 1e-9);
}
