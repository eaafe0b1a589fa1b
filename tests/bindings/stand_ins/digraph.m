classdef digraph
    % A stand-in for MATLAB's class, with as much as cyclemean uses. Like the original, it sorts its edges.
    properties
        Edges
        Nodes
        ends
    end

    methods
        function G = digraph(s, t, names, varargin)
            [G.ends, order] = sortrows([s(:) t(:)]);
            G.Edges.Properties.VariableNames = [{'EndNodes'}, varargin(1:2:end)];
            for k = 1:2:numel(varargin)
                G.Edges.(varargin{k}) = reshape(varargin{k + 1}(order), [], 1);
            end
            G.Nodes = struct('Name', {names(:)}, 'Properties', struct('VariableNames', {{'Name'}}));
        end

        function [s, t] = findedge(G)
            s = G.ends(:, 1);
            t = G.ends(:, 2);
        end

        function count = numnodes(G)
            count = numel(G.Nodes.Name);
        end
    end
end
