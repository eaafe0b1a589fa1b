! A solver that starts with no edges still takes times.
program empty_solver
    use cyclemean
    implicit none
    integer :: ends(0)
    double precision :: weights(0)
    type(cyclemean_solver) :: solver
    type(cyclemean_result) :: best

    call solver%init(cyclemean_graph(ends, ends, weights, times=weights, layout=CYCLEMEAN_LAYOUT_EDGE_LIST, num_vertices=2))
    call solver%add_edges([1, 2], [2, 1], [2d0, 3d0], [1d0, 3d0])
    call solver%solve(best)
    if (best%numerator /= 5 .or. best%denominator /= 4) error stop 'the times were lost'
end program
