// The Eigen recipe of docs/cpp.md.
#include <Eigen/SparseCore>
#include <cyclemean.hpp>

int main() {
    Eigen::SparseMatrix<double> A(3, 3);
    A.insert(0, 1) = 4, A.insert(1, 0) = 6, A.insert(1, 2) = 1, A.insert(2, 0) = 2.5;

    A.makeCompressed();
    auto best = cyclemean::solve(cyclemean::csc(cyclemean::view(A.outerIndexPtr(), A.outerSize() + 1),
                                                cyclemean::view(A.innerIndexPtr(), A.nonZeros()),
                                                cyclemean::view(A.valuePtr(), A.nonZeros())));
    return !(best.value() == 2.5 && best.cycle_vertices()[1] == 1);
}
