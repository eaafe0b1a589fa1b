// The Eigen recipes of docs/cpp.md.
#include <Eigen/SparseCore>
#include <cyclemean.hpp>

static bool dense_matrices_agree() {
    Eigen::MatrixXd A(3, 3), wide = Eigen::MatrixXd::Zero(4, 4);
    Eigen::Matrix<double, 3, 3, Eigen::RowMajor> T;
    A << 9, 4, 9, 6, 9, 1, 1, 9, 9;
    T << 1, 4, 1, 1, 1, 1, 1, 1, 1;
    wide.topLeftCorner(3, 3) = A;
    auto block = wide.topLeftCorner(3, 3);
    auto second_vertex = [](const auto &graph) { return cyclemean::solve(graph).cycle_vertices()[1]; };
    return cyclemean::dense(A).get()->costs == A.data() && cyclemean::solve(cyclemean::dense(block)).value() == 2 &&
           second_vertex(cyclemean::dense(A)) == 1 && second_vertex(cyclemean::dense(A.transpose())) == 2 &&
           cyclemean::solve(cyclemean::dense(A).with_times(T)).value() == 1 &&
           cyclemean::solve(cyclemean::dense(2 * A).with_times(2 * T)).value() == 1;
}

int main() {
    Eigen::SparseMatrix<double> A(3, 3);
    A.insert(0, 1) = 4, A.insert(1, 0) = 6, A.insert(1, 2) = 1, A.insert(2, 0) = 2.5;

    A.makeCompressed();
    auto best = cyclemean::solve(cyclemean::csc(cyclemean::view(A.outerIndexPtr(), A.outerSize() + 1),
                                                cyclemean::view(A.innerIndexPtr(), A.nonZeros()),
                                                cyclemean::view(A.valuePtr(), A.nonZeros())));
    return !(best.value() == 2.5 && best.cycle_vertices()[1] == 1 && dense_matrices_agree());
}
