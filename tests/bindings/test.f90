! The Fortran interface.
module checks
    use cyclemean
    implicit none
contains
    subroutine check(holds, what)
        logical, intent(in) :: holds
        character(*), intent(in) :: what
        if (holds) return
        print '(2a)', 'failed: ', what
        error stop 1
    end subroutine

    logical function is(answer, numerator, denominator)
        type(cyclemean_result), intent(in) :: answer
        integer, intent(in) :: numerator, denominator
        is = answer%status == CYCLEMEAN_OK .and. answer%numerator == numerator .and. answer%denominator == denominator
    end function

    logical function stop_at_once(progress)
        type(cyclemean_progress), intent(in) :: progress
        stop_at_once = progress%best_value > huge(1d0)
    end function
end module

program test
    use, intrinsic :: iso_fortran_env, only: int64
    use checks
    implicit none
    integer, parameter :: offsets(4) = [1, 2, 4, 5], targets(4) = [2, 1, 3, 1], costs(4) = [4, 6, 1, 2]
    call check_kinds_and_layouts()
    call check_outputs()
    call check_solver()
    call check_errors()
contains
    subroutine check_kinds_and_layouts()
        type(cyclemean_result) :: best
        integer :: ends(2, 4)
        real :: weights(2, 4)
        call cyclemean_solve(cyclemean_graph(offsets, targets, costs), best)
        call check(is(best, 7, 3) .and. all(best%cycle_edges == [1, 3, 4]) .and. .not. allocated(best%bias), 'CSR')
        call cyclemean_solve(cyclemean_graph(targets, offsets, dble(costs), layout=CYCLEMEAN_LAYOUT_CSC), best)
        call check(is(best, 7, 3) .and. all(best%cycle_vertices == [1, 3, 2]), 'CSC')
        call cyclemean_solve(cyclemean_graph([1_int64, 3_int64], [1_int64, 1_int64], huge(1_int64) - [0, 1]), best)
        call check(best%numerator == huge(1_int64) - 1, 'int64')

        ends = reshape([1, 2, 2, 1, 2, 3, 3, 1], [2, 4])
        weights = reshape([4, 1, 6, 4, 1, 1, 2, 0], [2, 4])
        call cyclemean_solve(cyclemean_graph(ends(1, 4:1:-1), ends(2, 4:1:-1), weights(1, 4:1:-1), weights(2, 4:1:-1), &
                                             layout=CYCLEMEAN_LAYOUT_EDGE_LIST), best, &
                             cyclemean_options(maximize=.true., algorithm=CYCLEMEAN_ALGORITHM_PARAMETRIC))
        call check(is(best, 7, 2) .and. all(best%cycle_edges == [4, 2, 1]), 'strided sections')
        call cyclemean_solve(cyclemean_graph(offsets(:0), targets(:0), costs(:0)), best)
        call check(best%status == CYCLEMEAN_NO_CYCLE .and. size(best%cycle_edges) == 0, 'an empty graph')
    end subroutine

    subroutine check_outputs()
        type(cyclemean_graph) :: graph
        type(cyclemean_options) :: options
        type(cyclemean_result) :: best
        integer(int64) :: edge
        integer :: stat
        graph = cyclemean_graph([offsets, 5], targets, costs)
        options = cyclemean_options(algorithm=CYCLEMEAN_ALGORITHM_KARP, potentials=.true., policy=.true., &
                                    critical_edges=.true., certificate=.true., threads=2, time_limit=1d3)
        call cyclemean_solve(graph, best, options)
        call check(all(best%policy == [1, 3, 4, 0]) .and. all(best%critical_edges == [1, 3, 4]), 'policy')
        call check(abs(best%potentials(2) + 5d0/3) < 1d-15 .and. best%vertex_values(4) > huge(1d0), 'potentials')
        call cyclemean_verify(graph, best)
        graph = cyclemean_graph([offsets, 5], targets, [4, -5, 1, 2])
        call cyclemean_verify(graph, best, bad_edge=edge, stat=stat)
        call check(stat == CYCLEMEAN_ERROR_PROOF .and. edge == 2, 'a changed cost')
        call cyclemean_negative_cycle(graph, best)
        call check(is(best, -1, 1), 'a negative cycle')
        call cyclemean_write_mps(graph, 'fortran.mps  ')
        open (10, file='fortran.mps', status='old')
        close (10, status='delete')
        options%progress => stop_at_once
        call cyclemean_solve(graph, best, options, stat)
        call check(stat == 0 .and. best%status == CYCLEMEAN_STOPPED, 'progress')
    end subroutine

    subroutine check_solver()
        type(cyclemean_solver) :: solver, other
        type(cyclemean_result) :: best
        integer :: stat, table(2, 2)
        call solver%init(cyclemean_graph(offsets, targets, costs, [1, 4, 1, 0]))
        table = reshape([2, 9, 4, 1], [2, 2])
        call solver%update(edges=table(1, :), times=table(2, :))
        call solver%solve(best)
        call check(is(best, 1, 1), 'new times')
        call solver%update(costs=-costs)
        call solver%update(edges=[1], costs=[0.5], stat=stat)
        call check(stat == CYCLEMEAN_ERROR_ARGUMENT, 'reals for a solver of integers')
        other = solver
        call other%solve(best, stat=stat)
        call check(stat == CYCLEMEAN_ERROR_ARGUMENT, 'a copy of a solver')
        call solver%solve(best)
        call check(is(best, -7, 3), 'new costs')
    end subroutine

    subroutine check_errors()
        type(cyclemean_result) :: best
        character(80) :: errmsg
        integer :: stat
        call cyclemean_solve(cyclemean_graph(offsets, [2, 1, 4, 1], costs), best, stat=stat, errmsg=errmsg)
        call check(stat == CYCLEMEAN_ERROR_GRAPH .and. errmsg == 'targets(3) is 4, but vertices run from 1 to 3', errmsg)
        call cyclemean_solve(cyclemean_graph(offsets, targets, costs, [1]), best, stat=stat, errmsg=errmsg)
        call check(stat == CYCLEMEAN_ERROR_ARGUMENT .and. errmsg == 'times has 1 entries, but 4 are needed', errmsg)
        call cyclemean_solve(cyclemean_graph(offsets, targets(:3), costs), best, stat=stat)
        call check(stat == CYCLEMEAN_ERROR_ARGUMENT .and. best%status < 0, 'too few targets')
    end subroutine
end program
