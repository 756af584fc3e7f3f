// The decompositions that are seldom on a hot path, and so are built once.
#include <Eigen/Eigenvalues>
#include <Eigen/QR>
#include <Eigen/SVD>
#include <stdexcept>
#include <unsupported/Eigen/FFT>

#include "gemsem/linalg.hpp"

namespace gemsem {
namespace {

Eigen::MatrixXcd to_eigen(ConstComplexView a) {
    return Eigen::Map<const Eigen::MatrixXcd, 0, Eigen::OuterStride<>>(a.data, a.rows, a.columns, a.stride);
}

ComplexMatrix from_eigen(const Eigen::MatrixXcd& a) {
    return ComplexMatrix(ConstComplexView{a.data(), a.rows(), a.cols(), a.rows()});
}

}  // namespace

Svd svd(ConstComplexView a) {
    const Eigen::JacobiSVD<Eigen::MatrixXcd> result(to_eigen(a), Eigen::ComputeThinU | Eigen::ComputeThinV);
    if (result.info() != Eigen::Success) throw std::runtime_error("singular values of a matrix that is not finite");
    const auto& values = result.singularValues();
    return {from_eigen(result.matrixU()), {values.begin(), values.end()}, from_eigen(result.matrixV())};
}

Eigensystem eigensystem(ConstComplexView a) {
    const Eigen::ComplexEigenSolver<Eigen::MatrixXcd> result(to_eigen(a));
    if (result.info() != Eigen::Success) throw std::runtime_error("the eigenvalues of a matrix did not converge");
    const auto& values = result.eigenvalues();
    return {{values.begin(), values.end()}, from_eigen(result.eigenvectors())};
}

void orthonormalise(ComplexView a) {
    const Eigen::ColPivHouseholderQR<Eigen::MatrixXcd> qr(to_eigen(a));
    Eigen::MatrixXcd basis = Eigen::MatrixXcd::Identity(a.rows, a.columns);
    basis.applyOnTheLeft(qr.householderQ());
    copy(from_eigen(basis).view(), a);
}

ComplexMatrix least_squares(ConstComplexView a, ConstComplexView b) {
    return from_eigen(Eigen::ColPivHouseholderQR<Eigen::MatrixXcd>(to_eigen(a)).solve(to_eigen(b)));
}

void fourier_transform(ComplexView a) {
    if (a.rows < 2) return;
    Eigen::FFT<double> fft;
    std::vector<Complex> result(a.rows);
    for (Index j = 0; j < a.columns; ++j) {
        fft.fwd(result.data(), a.column(j).data(), a.rows);
        std::copy(result.begin(), result.end(), a.column(j).begin());
    }
}

}  // namespace gemsem
