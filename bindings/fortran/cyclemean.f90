! cyclemean for Fortran 2008: the cycle of least or greatest mean, or cost-to-time ratio, in a directed graph.
! SPDX-License-Identifier: MIT OR Apache-2.0
!
!     call cyclemean_solve(cyclemean_graph(offsets, targets, costs), best)
!
! Every index counts from 1. cyclemean.h gives the meaning of each option and output. After an error, stat is
! a CYCLEMEAN_ERROR_ constant and errmsg says why; without stat the program stops, as after a failed allocate.
! This is one file, so that a program can compile it along with its own.

! The constants, structs and functions of cyclemean.h.
module cyclemean_c
    use, intrinsic :: iso_c_binding
    implicit none
    private

    integer(c_int32_t), parameter, public :: CYCLEMEAN_LAYOUT_CSR = 0
    integer(c_int32_t), parameter, public :: CYCLEMEAN_LAYOUT_CSC = 1
    integer(c_int32_t), parameter, public :: CYCLEMEAN_LAYOUT_EDGE_LIST = 2
    integer(c_int32_t), parameter, public :: CYCLEMEAN_INDEX_I32 = 0
    integer(c_int32_t), parameter, public :: CYCLEMEAN_INDEX_I64 = 1
    integer(c_int32_t), parameter, public :: CYCLEMEAN_WEIGHT_F64 = 0
    integer(c_int32_t), parameter, public :: CYCLEMEAN_WEIGHT_I64 = 1
    integer(c_int32_t), parameter, public :: CYCLEMEAN_WEIGHT_F32 = 2
    integer(c_int32_t), parameter, public :: CYCLEMEAN_WEIGHT_I32 = 3
    integer(c_int32_t), parameter, public :: CYCLEMEAN_MINIMIZE = 0
    integer(c_int32_t), parameter, public :: CYCLEMEAN_MAXIMIZE = 1
    integer(c_int32_t), parameter, public :: CYCLEMEAN_ALGORITHM_AUTO = 0
    integer(c_int32_t), parameter, public :: CYCLEMEAN_ALGORITHM_HOWARD = 1
    integer(c_int32_t), parameter, public :: CYCLEMEAN_ALGORITHM_BISECTION = 2
    integer(c_int32_t), parameter, public :: CYCLEMEAN_ALGORITHM_LP = 3
    integer(c_int32_t), parameter, public :: CYCLEMEAN_ALGORITHM_KARP = 4
    integer(c_int32_t), parameter, public :: CYCLEMEAN_ALGORITHM_PARAMETRIC = 5
    integer(c_int32_t), parameter, public :: CYCLEMEAN_OUTPUT_POTENTIALS = 1
    integer(c_int32_t), parameter, public :: CYCLEMEAN_OUTPUT_POLICY = 2
    integer(c_int32_t), parameter, public :: CYCLEMEAN_OUTPUT_CRITICAL = 4
    integer(c_int32_t), parameter, public :: CYCLEMEAN_OUTPUT_CERTIFICATE = 8
    integer(c_int32_t), parameter, public :: CYCLEMEAN_PROBLEM_OPTIMUM = 0
    integer(c_int32_t), parameter, public :: CYCLEMEAN_PROBLEM_NEGATIVE_CYCLE = 1
    integer(c_int32_t), parameter, public :: CYCLEMEAN_OK = 0
    integer(c_int32_t), parameter, public :: CYCLEMEAN_NO_CYCLE = 1
    integer(c_int32_t), parameter, public :: CYCLEMEAN_UNBOUNDED = 2
    integer(c_int32_t), parameter, public :: CYCLEMEAN_STOPPED = 3
    integer(c_int32_t), parameter, public :: CYCLEMEAN_ERROR_ARGUMENT = -1
    integer(c_int32_t), parameter, public :: CYCLEMEAN_ERROR_GRAPH = -2
    integer(c_int32_t), parameter, public :: CYCLEMEAN_ERROR_LIMIT = -3
    integer(c_int32_t), parameter, public :: CYCLEMEAN_ERROR_MEMORY = -4
    integer(c_int32_t), parameter, public :: CYCLEMEAN_ERROR_INTERNAL = -5
    integer(c_int32_t), parameter, public :: CYCLEMEAN_ERROR_PROOF = -6
    integer(c_int32_t), parameter, public :: CYCLEMEAN_ERROR_IO = -7

    type, bind(c), public :: cyclemean_progress
        real(c_double) :: best_value, lower_bound, upper_bound, elapsed
        integer(c_int64_t) :: work
    end type

    type, bind(c), public :: cyclemean_c_graph
        integer(c_size_t) :: struct_size = 0
        integer(c_int64_t) :: num_vertices = 0, num_edges = 0
        type(c_ptr) :: offsets = c_null_ptr, sources = c_null_ptr, targets = c_null_ptr
        type(c_ptr) :: costs = c_null_ptr, times = c_null_ptr
        integer(c_int32_t) :: layout = 0, index_type = 0, weight_type = 0, index_base = 0
    end type

    type, bind(c), public :: cyclemean_c_options
        integer(c_size_t) :: struct_size = 0
        integer(c_int32_t) :: objective = 0, algorithm = 0, outputs = 0, threads = 0
        real(c_double) :: time_limit = 0
        type(c_funptr) :: progress = c_null_funptr
        type(c_ptr) :: user_data = c_null_ptr
    end type

    type, bind(c), public :: cyclemean_c_result
        real(c_double) :: value = 0
        integer(c_int64_t) :: numerator = 0, denominator = 0, cycle_length = 0
        type(c_ptr) :: cycle_edges = c_null_ptr, cycle_vertices = c_null_ptr, potentials = c_null_ptr
        type(c_ptr) :: vertex_values = c_null_ptr, policy = c_null_ptr, bias = c_null_ptr
        integer(c_int64_t) :: num_critical_edges = 0
        type(c_ptr) :: critical_edges = c_null_ptr
        integer(c_int64_t) :: certificate_length = 0
        type(c_ptr) :: certificate = c_null_ptr
        real(c_double) :: lower_bound = 0, upper_bound = 0
        integer(c_int64_t) :: iterations = 0, repairs = 0, work = 0, num_vertices = 0
        integer(c_int32_t) :: status = 0, problem = 0
    end type

    public :: cyclemean_c_solve, cyclemean_c_negative_cycle, cyclemean_c_result_free, cyclemean_c_verify
    public :: cyclemean_c_write_mps, cyclemean_c_solver_new, cyclemean_c_solver_update, cyclemean_c_solver_solve
    public :: cyclemean_c_solver_free, cyclemean_c_last_error, cyclemean_c_version

    interface
        integer(c_int32_t) function cyclemean_c_solve(graph, options, answer) bind(c, name='cyclemean_solve')
            import
            type(cyclemean_c_graph), intent(in) :: graph
            type(cyclemean_c_options), intent(in) :: options
            type(c_ptr), intent(out) :: answer
        end function
        integer(c_int32_t) function cyclemean_c_negative_cycle(graph, options, answer) &
                bind(c, name='cyclemean_negative_cycle')
            import
            type(cyclemean_c_graph), intent(in) :: graph
            type(cyclemean_c_options), intent(in) :: options
            type(c_ptr), intent(out) :: answer
        end function
        subroutine cyclemean_c_result_free(answer) bind(c, name='cyclemean_result_free')
            import
            type(c_ptr), value :: answer
        end subroutine
        integer(c_int32_t) function cyclemean_c_verify(graph, options, claim, bad_edge) bind(c, name='cyclemean_verify')
            import
            type(cyclemean_c_graph), intent(in) :: graph
            type(cyclemean_c_options), intent(in) :: options
            type(cyclemean_c_result), intent(in) :: claim
            integer(c_int64_t), intent(out) :: bad_edge
        end function
        integer(c_int32_t) function cyclemean_c_write_mps(graph, options, path) bind(c, name='cyclemean_write_mps')
            import
            type(cyclemean_c_graph), intent(in) :: graph
            type(cyclemean_c_options), intent(in) :: options
            character(kind=c_char), intent(in) :: path(*)
        end function
        integer(c_int32_t) function cyclemean_c_solver_new(graph, solver) bind(c, name='cyclemean_solver_new')
            import
            type(cyclemean_c_graph), intent(in) :: graph
            type(c_ptr), intent(out) :: solver
        end function
        integer(c_int32_t) function cyclemean_c_solver_update(solver, num_edges, edges, costs, times) &
                bind(c, name='cyclemean_solver_update')
            import
            type(c_ptr), value :: solver, edges, costs, times
            integer(c_int64_t), value :: num_edges
        end function
        integer(c_int32_t) function cyclemean_c_solver_solve(solver, options, answer) &
                bind(c, name='cyclemean_solver_solve')
            import
            type(c_ptr), value :: solver
            type(cyclemean_c_options), intent(in) :: options
            type(c_ptr), intent(out) :: answer
        end function
        subroutine cyclemean_c_solver_free(solver) bind(c, name='cyclemean_solver_free')
            import
            type(c_ptr), value :: solver
        end subroutine
        type(c_ptr) function cyclemean_c_last_error() bind(c, name='cyclemean_last_error')
            import
        end function
        type(c_ptr) function cyclemean_c_version() bind(c, name='cyclemean_version')
            import
        end function
    end interface
end module

module cyclemean
    use, intrinsic :: iso_c_binding
    use, intrinsic :: iso_fortran_env, only: error_unit, int32, int64, real32, real64
    use cyclemean_c
    implicit none
    private

    public :: cyclemean_graph, cyclemean_progress, cyclemean_callback, cyclemean_version
    public :: cyclemean_solve, cyclemean_negative_cycle, cyclemean_verify, cyclemean_write_mps
    public :: CYCLEMEAN_LAYOUT_CSR, CYCLEMEAN_LAYOUT_CSC, CYCLEMEAN_LAYOUT_EDGE_LIST
    public :: CYCLEMEAN_ALGORITHM_AUTO, CYCLEMEAN_ALGORITHM_HOWARD, CYCLEMEAN_ALGORITHM_BISECTION
    public :: CYCLEMEAN_ALGORITHM_LP, CYCLEMEAN_ALGORITHM_KARP, CYCLEMEAN_ALGORITHM_PARAMETRIC, CYCLEMEAN_PROBLEM_OPTIMUM
    public :: CYCLEMEAN_PROBLEM_NEGATIVE_CYCLE, CYCLEMEAN_OK, CYCLEMEAN_NO_CYCLE
    public :: CYCLEMEAN_UNBOUNDED, CYCLEMEAN_STOPPED, CYCLEMEAN_ERROR_ARGUMENT
    public :: CYCLEMEAN_ERROR_GRAPH, CYCLEMEAN_ERROR_LIMIT, CYCLEMEAN_ERROR_MEMORY
    public :: CYCLEMEAN_ERROR_INTERNAL, CYCLEMEAN_ERROR_PROOF, CYCLEMEAN_ERROR_IO

    ! A contiguous copy of an array, widened to 64 bits.
    type :: column
        integer(c_int64_t), allocatable :: whole(:)
        real(c_double), allocatable :: reals(:)
        integer(c_int64_t) :: length = 0
        integer :: stat = CYCLEMEAN_OK
    end type

    ! Holds a copy of the arrays. They are checked by the call that uses them.
    type :: cyclemean_graph
        private
        type(column) :: from, to, costs, times
        integer :: layout = CYCLEMEAN_LAYOUT_CSR
        integer(c_int64_t) :: num_vertices = 0
    end type

    ! from and to are offsets and targets for CYCLEMEAN_LAYOUT_CSR, the default; sources and offsets for
    ! CYCLEMEAN_LAYOUT_CSC; and sources and targets for CYCLEMEAN_LAYOUT_EDGE_LIST. Only an edge list uses
    ! num_vertices, whose default is the highest vertex listed.
    interface cyclemean_graph
        module procedure graph_int32_real64, graph_int32_real32, graph_int32_int64, graph_int32_int32
        module procedure graph_int64_real64, graph_int64_real32, graph_int64_int64, graph_int64_int32
    end interface

    abstract interface
        ! Return .true. to stop.
        logical function cyclemean_callback(progress)
            import
            type(cyclemean_progress), intent(in) :: progress
        end function
    end interface

    type, public :: cyclemean_options
        logical :: maximize = .false.
        integer :: algorithm = CYCLEMEAN_ALGORITHM_AUTO
        logical :: potentials = .false., policy = .false., critical_edges = .false., certificate = .false.
        integer :: threads = 0
        real(real64) :: time_limit = 0
        procedure(cyclemean_callback), pointer, nopass :: progress => null()
    end type

    ! An array is allocated if the call gave it. policy is 0 where no cycle is reachable.
    type, public :: cyclemean_result
        integer :: status = CYCLEMEAN_ERROR_ARGUMENT, problem = CYCLEMEAN_PROBLEM_OPTIMUM
        real(real64) :: value = 0, lower_bound = 0, upper_bound = 0
        integer(int64) :: numerator = 0, denominator = 0, iterations = 0, repairs = 0, work = 0
        integer(int64), allocatable :: cycle_edges(:), cycle_vertices(:), policy(:), critical_edges(:), certificate(:)
        real(real64), allocatable :: potentials(:), vertex_values(:), bias(:)
    end type

    ! Owns a copy of a graph, takes new weights, and solves again from its last state.
    type, public :: cyclemean_solver
        private
        type(c_ptr) :: handle = c_null_ptr
        logical :: is_whole = .false.
        integer(c_int64_t) :: num_edges = 0
    contains
        procedure :: init => solver_init
        procedure :: update => solver_update
        procedure :: solve => solver_solve
        procedure :: free => solver_free
        procedure, private :: solver_assign
        generic :: assignment(=) => solver_assign
        final :: solver_final
    end type

contains

    recursive subroutine cyclemean_solve(graph, answer, options, stat, errmsg)
        type(cyclemean_graph), intent(in), target :: graph
        type(cyclemean_result), intent(out) :: answer
        type(cyclemean_options), intent(in), optional, target :: options
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        type(cyclemean_c_graph) :: described
        type(c_ptr) :: raw
        if (.not. describe(graph, described, stat, errmsg)) return
        answer%status = cyclemean_c_solve(described, settings(options), raw)
        call take(raw, answer, stat, errmsg)
    end subroutine

    recursive subroutine cyclemean_negative_cycle(graph, answer, options, stat, errmsg)
        type(cyclemean_graph), intent(in), target :: graph
        type(cyclemean_result), intent(out) :: answer
        type(cyclemean_options), intent(in), optional, target :: options
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        type(cyclemean_c_graph) :: described
        type(c_ptr) :: raw
        if (.not. describe(graph, described, stat, errmsg)) return
        answer%status = cyclemean_c_negative_cycle(described, settings(options), raw)
        call take(raw, answer, stat, errmsg)
    end subroutine

    ! A claim that its certificate does not prove is the error CYCLEMEAN_ERROR_PROOF.
    recursive subroutine cyclemean_verify(graph, claim, options, bad_edge, stat, errmsg)
        type(cyclemean_graph), intent(in), target :: graph
        type(cyclemean_result), intent(in), target :: claim
        type(cyclemean_options), intent(in), optional, target :: options
        integer(int64), intent(out), optional :: bad_edge
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        type(cyclemean_c_graph) :: described
        type(cyclemean_c_result) :: raw
        integer(c_int64_t) :: edge, num_listed
        if (present(bad_edge)) bad_edge = -1
        if (.not. describe(graph, described, stat, errmsg)) return
        raw = cyclemean_c_result(value=claim%value, numerator=claim%numerator, denominator=claim%denominator, &
                                 status=claim%status, problem=claim%problem)
        call point(claim%cycle_edges, raw%cycle_edges, raw%cycle_length)
        call point(claim%cycle_vertices, raw%cycle_vertices, num_listed)
        call point(claim%certificate, raw%certificate, raw%certificate_length)
        if (num_listed /= raw%cycle_length) then
            call fail(CYCLEMEAN_ERROR_PROOF, 'cycle_edges and cycle_vertices differ in size', stat, errmsg)
            return
        end if
        call conclude(cyclemean_c_verify(described, settings(options), raw, edge), stat, errmsg)
        if (present(bad_edge)) bad_edge = edge
    end subroutine

    recursive subroutine cyclemean_write_mps(graph, path, options, stat, errmsg)
        type(cyclemean_graph), intent(in), target :: graph
        character(*), intent(in) :: path
        type(cyclemean_options), intent(in), optional, target :: options
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        type(cyclemean_c_graph) :: described
        if (.not. describe(graph, described, stat, errmsg)) return
        call conclude(cyclemean_c_write_mps(described, settings(options), trim(path)//c_null_char), stat, errmsg)
    end subroutine

    function cyclemean_version() result(version)
        character(:), allocatable :: version
        version = trim(from_c(cyclemean_c_version()))
    end function

    subroutine solver_init(solver, graph, stat, errmsg)
        class(cyclemean_solver), intent(inout) :: solver
        type(cyclemean_graph), intent(in), target :: graph
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        type(cyclemean_c_graph) :: described
        call solver%free()
        if (.not. describe(graph, described, stat, errmsg)) return
        solver%is_whole = allocated(graph%costs%whole)
        solver%num_edges = described%num_edges
        call conclude(cyclemean_c_solver_new(described, solver%handle), stat, errmsg)
    end subroutine

    ! Gives edges(i) the cost costs(i) and the time times(i). Without edges, every edge gets new weights.
    ! The weights are integers if the graph's are, and otherwise reals.
    subroutine solver_update(solver, edges, costs, times, stat, errmsg)
        class(cyclemean_solver), intent(inout) :: solver
        class(*), intent(in), optional :: edges(:), costs(:), times(:)
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        type(column), target :: listed, new_costs, new_times
        integer(c_int64_t) :: length
        length = solver%num_edges
        if (present(edges)) length = size(edges, kind=c_int64_t)
        if (present(edges)) call copy(listed, edges)
        if (present(costs)) call copy(new_costs, costs)
        if (present(times)) call copy(new_times, times)
        if (.not. fits(listed, 'edges', .true., length, stat, errmsg)) return
        if (.not. fits(new_costs, 'costs', solver%is_whole, length, stat, errmsg)) return
        if (.not. fits(new_times, 'times', solver%is_whole, length, stat, errmsg)) return
        call conclude(cyclemean_c_solver_update(solver%handle, length, address(listed), address(new_costs), &
                                                address(new_times)), stat, errmsg)
    end subroutine

    recursive subroutine solver_solve(solver, answer, options, stat, errmsg)
        class(cyclemean_solver), intent(inout) :: solver
        type(cyclemean_result), intent(out) :: answer
        type(cyclemean_options), intent(in), optional, target :: options
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        type(c_ptr) :: raw
        answer%status = cyclemean_c_solver_solve(solver%handle, settings(options), raw)
        call take(raw, answer, stat, errmsg)
    end subroutine

    subroutine solver_free(solver)
        class(cyclemean_solver), intent(inout) :: solver
        call cyclemean_c_solver_free(solver%handle)
        solver%handle = c_null_ptr
    end subroutine

    impure elemental subroutine solver_final(solver)
        type(cyclemean_solver), intent(inout) :: solver
        call solver%free()
    end subroutine

    ! A solver has one owner, so assigning another to it leaves it empty.
    impure elemental subroutine solver_assign(solver, other)
        class(cyclemean_solver), intent(inout) :: solver
        class(cyclemean_solver), intent(in) :: other
        if (.not. c_associated(solver%handle, other%handle)) call solver%free()
    end subroutine

    function graph_int32_real64(from, to, costs, times, layout, num_vertices) result(graph)
        integer(int32), intent(in) :: from(:), to(:)
        real(real64), intent(in) :: costs(:)
        real(real64), intent(in), optional :: times(:)
        integer, intent(in), optional :: layout, num_vertices
        type(cyclemean_graph) :: graph
        call fill(graph, from, to, costs, layout, num_vertices)
        if (present(times)) call copy(graph%times, times)
    end function

    function graph_int32_real32(from, to, costs, times, layout, num_vertices) result(graph)
        integer(int32), intent(in) :: from(:), to(:)
        real(real32), intent(in) :: costs(:)
        real(real32), intent(in), optional :: times(:)
        integer, intent(in), optional :: layout, num_vertices
        type(cyclemean_graph) :: graph
        call fill(graph, from, to, costs, layout, num_vertices)
        if (present(times)) call copy(graph%times, times)
    end function

    function graph_int32_int64(from, to, costs, times, layout, num_vertices) result(graph)
        integer(int32), intent(in) :: from(:), to(:)
        integer(int64), intent(in) :: costs(:)
        integer(int64), intent(in), optional :: times(:)
        integer, intent(in), optional :: layout, num_vertices
        type(cyclemean_graph) :: graph
        call fill(graph, from, to, costs, layout, num_vertices)
        if (present(times)) call copy(graph%times, times)
    end function

    function graph_int32_int32(from, to, costs, times, layout, num_vertices) result(graph)
        integer(int32), intent(in) :: from(:), to(:)
        integer(int32), intent(in) :: costs(:)
        integer(int32), intent(in), optional :: times(:)
        integer, intent(in), optional :: layout, num_vertices
        type(cyclemean_graph) :: graph
        call fill(graph, from, to, costs, layout, num_vertices)
        if (present(times)) call copy(graph%times, times)
    end function

    function graph_int64_real64(from, to, costs, times, layout, num_vertices) result(graph)
        integer(int64), intent(in) :: from(:), to(:)
        real(real64), intent(in) :: costs(:)
        real(real64), intent(in), optional :: times(:)
        integer, intent(in), optional :: layout, num_vertices
        type(cyclemean_graph) :: graph
        call fill(graph, from, to, costs, layout, num_vertices)
        if (present(times)) call copy(graph%times, times)
    end function

    function graph_int64_real32(from, to, costs, times, layout, num_vertices) result(graph)
        integer(int64), intent(in) :: from(:), to(:)
        real(real32), intent(in) :: costs(:)
        real(real32), intent(in), optional :: times(:)
        integer, intent(in), optional :: layout, num_vertices
        type(cyclemean_graph) :: graph
        call fill(graph, from, to, costs, layout, num_vertices)
        if (present(times)) call copy(graph%times, times)
    end function

    function graph_int64_int64(from, to, costs, times, layout, num_vertices) result(graph)
        integer(int64), intent(in) :: from(:), to(:)
        integer(int64), intent(in) :: costs(:)
        integer(int64), intent(in), optional :: times(:)
        integer, intent(in), optional :: layout, num_vertices
        type(cyclemean_graph) :: graph
        call fill(graph, from, to, costs, layout, num_vertices)
        if (present(times)) call copy(graph%times, times)
    end function

    function graph_int64_int32(from, to, costs, times, layout, num_vertices) result(graph)
        integer(int64), intent(in) :: from(:), to(:)
        integer(int32), intent(in) :: costs(:)
        integer(int32), intent(in), optional :: times(:)
        integer, intent(in), optional :: layout, num_vertices
        type(cyclemean_graph) :: graph
        call fill(graph, from, to, costs, layout, num_vertices)
        if (present(times)) call copy(graph%times, times)
    end function

    subroutine fill(graph, from, to, costs, layout, num_vertices)
        type(cyclemean_graph), intent(inout) :: graph
        class(*), intent(in) :: from(:), to(:), costs(:)
        integer, intent(in), optional :: layout, num_vertices
        call copy(graph%from, from)
        call copy(graph%to, to)
        call copy(graph%costs, costs)
        if (present(layout)) graph%layout = layout
        if (graph%layout == CYCLEMEAN_LAYOUT_CSR) then
            graph%num_vertices = max(graph%from%length - 1, 0_c_int64_t)
        else if (graph%layout == CYCLEMEAN_LAYOUT_CSC) then
            graph%num_vertices = max(graph%to%length - 1, 0_c_int64_t)
        else if (present(num_vertices)) then
            graph%num_vertices = num_vertices
        else if (allocated(graph%from%whole) .and. allocated(graph%to%whole)) then
            graph%num_vertices = max(maxval(graph%from%whole), maxval(graph%to%whole), 0_c_int64_t)
        end if
    end subroutine

    subroutine copy(into, values)
        type(column), intent(out) :: into
        class(*), intent(in) :: values(:)
        into%length = size(values, kind=c_int64_t)
        select type (values)
        type is (integer(int32))
            allocate (into%whole(into%length), stat=into%stat)
            if (into%stat == 0) into%whole(:) = values
        type is (integer(int64))
            allocate (into%whole(into%length), stat=into%stat)
            if (into%stat == 0) into%whole(:) = values
        type is (real(real32))
            allocate (into%reals(into%length), stat=into%stat)
            if (into%stat == 0) into%reals(:) = values
        type is (real(real64))
            allocate (into%reals(into%length), stat=into%stat)
            if (into%stat == 0) into%reals(:) = values
        class default
            into%stat = CYCLEMEAN_ERROR_ARGUMENT
        end select
        if (into%stat > 0) into%stat = CYCLEMEAN_ERROR_MEMORY
    end subroutine

    ! Whether a column is absent, or has the right type and length.
    logical function fits(values, name, is_whole, length, stat, errmsg)
        type(column), intent(in) :: values
        character(*), intent(in) :: name
        logical, intent(in) :: is_whole
        integer(c_int64_t), intent(in) :: length
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        character(100) :: message
        fits = .false.
        if (values%stat == CYCLEMEAN_ERROR_MEMORY) then
            call fail(values%stat, 'out of memory', stat, errmsg)
        else if (values%stat /= 0 .or. merge(allocated(values%reals), allocated(values%whole), is_whole)) then
            message = name//' must be '//trim(merge('integers', 'reals   ', is_whole))//' of 32 or 64 bits'
            call fail(CYCLEMEAN_ERROR_ARGUMENT, trim(message), stat, errmsg)
        else if ((allocated(values%whole) .or. allocated(values%reals)) .and. values%length /= length) then
            write (message, '(2a, i0, a, i0, a)') name, ' has ', values%length, ' entries, but ', length, ' are needed'
            call fail(CYCLEMEAN_ERROR_ARGUMENT, trim(message), stat, errmsg)
        else
            fits = .true.
        end if
    end function

    type(c_ptr) function address(values)
        type(column), intent(in), target :: values
        address = c_null_ptr
        if (values%length > 0 .and. allocated(values%whole)) address = c_loc(values%whole)
        if (values%length > 0 .and. allocated(values%reals)) address = c_loc(values%reals)
    end function

    subroutine point(values, start, length)
        integer(int64), allocatable, intent(in), target :: values(:)
        type(c_ptr), intent(out) :: start
        integer(c_int64_t), intent(out) :: length
        integer(c_int64_t), target, save :: nothing = 0
        start = c_null_ptr
        length = 0
        if (.not. allocated(values)) return
        length = size(values, kind=c_int64_t)
        start = c_loc(nothing)
        if (length > 0) start = c_loc(values)
    end subroutine

    logical function describe(graph, described, stat, errmsg)
        type(cyclemean_graph), intent(in), target :: graph
        type(cyclemean_c_graph), intent(out) :: described
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        logical :: is_whole, is_csr, is_csc
        integer(c_int64_t) :: m
        m = graph%costs%length
        is_whole = allocated(graph%costs%whole)
        is_csr = graph%layout == CYCLEMEAN_LAYOUT_CSR
        is_csc = graph%layout == CYCLEMEAN_LAYOUT_CSC
        describe = fits(graph%costs, 'costs', is_whole, m, stat, errmsg)
        if (describe) describe = fits(graph%times, 'times', is_whole, m, stat, errmsg)
        if (describe) describe = fits(graph%from, 'sources', .true., merge(graph%from%length, m, is_csr), stat, errmsg)
        if (describe) describe = fits(graph%to, 'targets', .true., merge(graph%to%length, m, is_csc), stat, errmsg)
        described = cyclemean_c_graph(c_sizeof(described), graph%num_vertices, m, address(graph%from), &
                                      address(graph%from), address(graph%to), address(graph%costs), &
                                      address(graph%times), graph%layout, CYCLEMEAN_INDEX_I64, &
                                      merge(CYCLEMEAN_WEIGHT_I64, CYCLEMEAN_WEIGHT_F64, is_whole), 1)
        if (is_csc) described%offsets = address(graph%to)
    end function

    type(cyclemean_c_options) function settings(options)
        type(cyclemean_options), intent(in), optional, target :: options
        settings%struct_size = c_sizeof(settings)
        if (.not. present(options)) return
        settings%objective = merge(CYCLEMEAN_MAXIMIZE, CYCLEMEAN_MINIMIZE, options%maximize)
        settings%algorithm = options%algorithm
        settings%outputs = sum([CYCLEMEAN_OUTPUT_POTENTIALS, CYCLEMEAN_OUTPUT_POLICY, CYCLEMEAN_OUTPUT_CRITICAL, &
                                CYCLEMEAN_OUTPUT_CERTIFICATE], &
                               mask=[options%potentials, options%policy, options%critical_edges, options%certificate])
        settings%threads = options%threads
        settings%time_limit = options%time_limit
        if (associated(options%progress)) settings%progress = c_funloc(report)
        settings%user_data = c_loc(options)
    end function

    recursive integer(c_int32_t) function report(progress, user_data) bind(c, name='')
        type(cyclemean_progress), intent(in) :: progress
        type(c_ptr), value :: user_data
        type(cyclemean_options), pointer :: options
        call c_f_pointer(user_data, options)
        report = merge(1, 0, options%progress(progress))
    end function

    ! Copies a result of the library and frees it.
    subroutine take(raw, answer, stat, errmsg)
        type(c_ptr), intent(in) :: raw
        type(cyclemean_result), intent(inout) :: answer
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        type(cyclemean_c_result), pointer :: c
        integer :: failed
        call conclude(min(answer%status, CYCLEMEAN_OK), stat, errmsg)
        if (answer%status < 0) return
        call c_f_pointer(raw, c)
        answer = cyclemean_result(c%status, c%problem, c%value, c%lower_bound, c%upper_bound, c%numerator, &
                                  c%denominator, c%iterations, c%repairs, c%work)
        failed = 0
        call take_indices(c%cycle_edges, c%cycle_length, answer%cycle_edges)
        call take_indices(c%cycle_vertices, c%cycle_length, answer%cycle_vertices)
        call take_indices(c%policy, c%num_vertices, answer%policy)
        call take_indices(c%critical_edges, c%num_critical_edges, answer%critical_edges)
        call take_indices(c%certificate, c%certificate_length, answer%certificate)
        call take_reals(c%potentials, answer%potentials)
        call take_reals(c%vertex_values, answer%vertex_values)
        call take_reals(c%bias, answer%bias)
        call cyclemean_c_result_free(raw)
        if (failed == 0) return
        answer = cyclemean_result(CYCLEMEAN_ERROR_MEMORY)
        call fail(CYCLEMEAN_ERROR_MEMORY, 'out of memory', stat, errmsg)
    contains
        subroutine take_indices(start, length, values)
            type(c_ptr), intent(in) :: start
            integer(c_int64_t), intent(in) :: length
            integer(int64), allocatable, intent(out) :: values(:)
            integer(c_int64_t), pointer :: borrowed(:)
            if (failed /= 0 .or. .not. c_associated(start)) return
            call c_f_pointer(start, borrowed, [length])
            allocate (values, source=borrowed, stat=failed)
        end subroutine

        subroutine take_reals(start, values)
            type(c_ptr), intent(in) :: start
            real(real64), allocatable, intent(out) :: values(:)
            real(c_double), pointer :: borrowed(:)
            if (failed /= 0 .or. .not. c_associated(start)) return
            call c_f_pointer(start, borrowed, [c%num_vertices])
            allocate (values, source=borrowed, stat=failed)
        end subroutine
    end subroutine

    subroutine conclude(status, stat, errmsg)
        integer(c_int32_t), intent(in) :: status
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        if (present(stat)) stat = status
        if (status /= CYCLEMEAN_OK) call fail(status, trim(from_one(from_c(cyclemean_c_last_error()))), stat, errmsg)
    end subroutine

    subroutine fail(status, message, stat, errmsg)
        integer, intent(in) :: status
        character(*), intent(in) :: message
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        if (present(errmsg)) errmsg = message
        if (present(stat)) then
            stat = status
        else
            write (error_unit, '(2a)') 'cyclemean: ', message
            error stop 1
        end if
    end subroutine

    character(512) function from_c(start)
        type(c_ptr), intent(in) :: start
        character(kind=c_char), pointer :: characters(:)
        integer :: at
        call c_f_pointer(start, characters, [len(from_c)])
        from_c = ''
        do at = 1, len(from_c)
            if (characters(at) == c_null_char) exit
            from_c(at:at) = characters(at)
        end do
    end function

    ! Rewrites the C subscripts in a message, such as costs[0], as Fortran's: costs(1).
    character(512) function from_one(message)
        character(*), intent(in) :: message
        character(20) :: digits
        integer(int64) :: position
        integer :: left, right
        from_one = message
        do
            left = index(from_one, '[')
            right = left + verify(from_one(left + 1:), '0123456789')
            if (left == 0 .or. right <= left + 1 .or. right > left + 12) return
            read (from_one(left + 1:right - 1), *) position
            write (digits, '(i0)') position + 1
            from_one = from_one(:left - 1)//'('//trim(digits)//')'//from_one(right + 1:)
        end do
    end function
end module
