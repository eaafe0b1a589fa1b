! The least cycle mean of a small graph, and again after one cost has changed.
program example
    use cyclemean
    implicit none
    type(cyclemean_graph) :: graph
    type(cyclemean_result) :: best
    type(cyclemean_solver) :: solver

    ! Edges: 1 -> 2, 2 -> 1, 2 -> 3, 3 -> 1.
    graph = cyclemean_graph([1, 2, 4, 5], [2, 1, 3, 1], [4d0, 6d0, 1d0, 2.5d0])
    call cyclemean_solve(graph, best)
    print '(a, f0.2, a, *(1x, i0))', 'mean ', best%value, ', edges', best%cycle_edges

    call solver%init(graph)
    call solver%update(edges=[2], costs=[0.5d0])
    call solver%solve(best)
    print '(a, f0.2)', 'then ', best%value
    call solver%free()
end program
