! Prints the four optima of a DIMACS file on standard input.
program optima
    use cyclemean
    implicit none
    call print_optima()
contains
    subroutine print_optima()
        type(cyclemean_graph) :: graph
        type(cyclemean_result) :: best
        character(100) :: tag, name
        integer, allocatable :: table(:, :)
        integer :: n, m, k
        read *, tag, name, n, m
        allocate (table(4, m))
        read *, (tag, table(:, k), k=1, m)
        graph = cyclemean_graph(table(1, :), table(2, :), table(3, :), layout=CYCLEMEAN_LAYOUT_EDGE_LIST, num_vertices=n)
        do k = 0, 3
            if (k == 2) graph = cyclemean_graph(table(1, :), table(2, :), table(3, :), table(4, :), CYCLEMEAN_LAYOUT_EDGE_LIST)
            call cyclemean_solve(graph, best, cyclemean_options(maximize=mod(k, 2) == 1))
            print '(i0, "/", i0)', best%numerator, best%denominator
        end do
    end subroutine
end program
