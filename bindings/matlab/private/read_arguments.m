function [graph, options] = read_arguments(given)
%READ_ARGUMENTS Turn a call's arguments into the two structs that the MEX file takes.

if isempty(given)
    error('cyclemean:argument', 'A graph is needed: a square matrix, or the edge lists S, T and W.');
end
is_list = numel(given) > 1 && (isnumeric(given{2}) || islogical(given{2}));
if is_list && numel(given) < 3
    error('cyclemean:argument', 'An edge list needs S, T and W.');
end
options = read_options(given(2 + 2 * is_list:end));
if is_list
    graph = list_graph(given{1:3}, options);
elseif isa(given{1}, 'digraph')
    G = given{1};
    [s, t] = findedge(G);
    w = ones(size(s));
    if any(strcmp('Weight', G.Edges.Properties.VariableNames))
        w = G.Edges.Weight;
    end
    options.numvertices = numnodes(G);
    graph = list_graph(s, t, w, options);
else
    graph = matrix_graph(given{1}, options);
end
graph = with_one_weight_type(graph);
end

function graph = list_graph(s, t, w, options)
lists = {s, t, w};
names = {'S', 'T', 'W', 'Times'};
if isfield(options, 'times')
    lists{4} = options.times;
end
for k = 1:numel(lists)
    check_real(lists{k}, names{k});
    if numel(lists{k}) ~= numel(s) || ~(isvector(lists{k}) || isempty(lists{k}))
        error('cyclemean:size', '%s must be a vector with one entry for each of the %d edges.', names{k}, numel(s));
    end
    lists{k} = full(lists{k}(:));
end
for k = 1:2
    bad = find(lists{k} ~= fix(lists{k}) | lists{k} < 1 | double(lists{k}) > 2^31 - 1, 1);
    if ~isempty(bad)
        error('cyclemean:index', '%s(%d) is %g, but a vertex is an integer from 1 to 2^31 - 1.', ...
              names{k}, bad, lists{k}(bad));
    end
end
graph = struct('sources', int32(lists{1}), 'targets', int32(lists{2}), 'costs', lists{3});
graph.num_vertices = double(max([0; graph.sources; graph.targets]));
if isfield(options, 'numvertices')
    graph.num_vertices = options.numvertices;
end
if isfield(options, 'times')
    graph.times = lists{4};
end
end

function graph = matrix_graph(A, options)
check_real(A, 'A');
n = size(A, 1);
if ~isequal(size(A), [n n])
    error('cyclemean:size', 'A must be square, but it is %s.', mat2str(size(A)));
elseif isfield(options, 'numvertices') && options.numvertices ~= n
    error('cyclemean:size', 'NumVertices is %d, but A has %d rows.', options.numvertices, n);
elseif ~issparse(A) && n^2 > 2^31 - 1
    error('cyclemean:limit', 'A full A has at most 2^31 - 1 entries; use a sparse one.');
end
graph = struct('num_vertices', n);
if issparse(A)
    graph.costs = double(A);
else
    graph.costs = full(A);
    graph.sources = repmat(int32(1:n)', n, 1);
    graph.targets = reshape(repmat(int32(1:n), n, 1), [], 1);
end
if ~isfield(options, 'times')
    return
end
T = options.times;
check_real(T, 'Times');
if ~isequal(size(T), [n n])
    error('cyclemean:size', 'Times must be the size of A, but it is %s.', mat2str(size(T)));
elseif ~issparse(A)
    graph.times = full(T);
    graph.times(isinf(A)) = 0;
elseif ~issparse(T)
    graph.times = T(find(A));
else
    % Linear indices would overflow in a large matrix, so number the entries instead.
    times = nonzeros(T);
    graph.times = zeros(nnz(A), 1);
    graph.times(nonzeros(numbered(A) .* spones(T))) = times(nonzeros(numbered(T) .* spones(A)));
end
end

function K = numbered(A)
[i, j] = find(A);
K = sparse(i(:), j(:), (1:numel(i))', size(A, 1), size(A, 2));
end

function check_real(values, name)
if ~(isnumeric(values) || islogical(values))
    error('cyclemean:type', '%s must be numeric, but it is a %s.', name, class(values));
elseif ~isreal(values)
    error('cyclemean:complex', '%s must be real, but it is complex.', name);
end
end

function graph = with_one_weight_type(graph)
% Doubles hold every weight but a large 64-bit integer.
names = intersect({'costs', 'times'}, fieldnames(graph));
is_large = @(name) isinteger(graph.(name)) && any(abs(double(graph.(name)(:))) >= 2^53);
convert = @double;
if any(cellfun(is_large, names))
    convert = @as_int64;
end
for k = 1:numel(names)
    graph.(names{k}) = convert(graph.(names{k}));
end
end

function whole = as_int64(values)
fits = ~issparse(values);
if fits && isfloat(values)
    fits = all(values(:) == fix(values(:)) & values(:) >= -2^63 & values(:) < 2^63);
elseif isa(values, 'uint64')
    fits = all(values(:) <= uint64(intmax('int64')));
end
if ~fits
    error('cyclemean:type', 'With an integer weight of 2^53 or more, all costs and times must be full and fit int64.');
end
whole = int64(values);
end
