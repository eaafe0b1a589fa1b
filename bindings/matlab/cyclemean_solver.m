classdef cyclemean_solver < handle
    %CYCLEMEAN_SOLVER A graph that changes, and is solved again from its last state.
    %   SOLVER = CYCLEMEAN_SOLVER(...) copies a graph, given as to CYCLEMEAN, with
    %   any 'Times' and 'NumVertices'. Edges are numbered as in INFO.edges, and
    %   new vertices and edges come after the others.
    %
    %     [VALUE, CYCLE, INFO] = SOLVER.solve(...)  takes the options of CYCLEMEAN
    %     SOLVER.update(EDGES, W, TIMES)            EDGES may be ':'; [] keeps W or TIMES
    %     SOLVER.add_vertices(COUNT)
    %     SOLVER.add_edges(S, T, W, TIMES)          TIMES only if the graph has them
    %
    %   Vertices are always numbers here. The solver is not saved with a workspace.
    %
    %   Example:
    %     solver = cyclemean_solver([1 2], [2 1], [3 4]);
    %     solver.add_edges(2, 2, 1);
    %     solver.solve()
    %
    %   See also CYCLEMEAN.

    properties (Access = private, Transient)
        number = 0;
    end

    methods
        function solver = cyclemean_solver(varargin)
            solver.number = gateway('new_solver', [], varargin);
        end

        function [value, cycle, info] = solve(solver, varargin)
            info = gateway('solver_solve', solver.number, varargin);
            value = info.value;
            cycle = info.vertices;
        end

        function update(solver, edges, costs, times)
            if nargin < 4
                times = [];
            end
            gateway('solver_update', solver.number, {edges, costs, times});
        end

        function add_vertices(solver, count)
            gateway('solver_add_vertices', solver.number, {count});
        end

        function add_edges(solver, sources, targets, costs, times)
            if nargin < 5
                times = [];
            end
            gateway('solver_add_edges', solver.number, {sources, targets, costs, times});
        end

        function delete(solver)
            gateway('solver_free', solver.number, {});
        end
    end
end
