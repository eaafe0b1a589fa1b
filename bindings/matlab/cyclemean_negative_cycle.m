function [cycle, info] = cyclemean_negative_cycle(varargin)
%CYCLEMEAN_NEGATIVE_CYCLE A cycle of negative cost, or proof that there is none.
%   [CYCLE, INFO] = CYCLEMEAN_NEGATIVE_CYCLE(...) takes a graph and options as
%   CYCLEMEAN does, and ignores times. With 'Objective', 'max' it looks for a
%   cycle of positive cost.
%
%   If there is such a cycle, CYCLE lists its vertices and INFO.value is its
%   total cost. Otherwise CYCLE is empty, and p = INFO.potentials has
%   p(i) - p(j) <= cost on every edge from i to j (>= when maximizing).
%
%   See also CYCLEMEAN.

[graph, options] = read_arguments(varargin);
info = cyclemean_mex('negative_cycle', graph, options);
cycle = info.vertices;
end
