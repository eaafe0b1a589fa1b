! A loop of three operations, whose last result is needed two rounds later.
program schedule
    use cyclemean
    implicit none
    type(cyclemean_graph) :: loop
    type(cyclemean_plan) :: plan

    loop = cyclemean_graph([1, 2, 3], [2, 3, 1], [2, 4, 1], times=[0, 0, 2], layout=CYCLEMEAN_LAYOUT_EDGE_LIST)
    call cyclemean_schedule(loop, plan, whole=.true.)
    print '(a, i0, a, *(1x, i0))', 'period ', plan%numerator, ', starts', nint(plan%earliest)

    call cyclemean_schedule(loop, plan, whole=.true., not_after=[5d0])
    if (plan%status == CYCLEMEAN_INFEASIBLE) print '(a, i0)', 'by 5: infeasible, over by ', nint(plan%conflict(1)%cost)
end program
