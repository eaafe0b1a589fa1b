function test_octave()
% The MATLAB and Octave interface.
A = [Inf 4 Inf; 6 Inf 1; 2 Inf Inf];
S = sparse([0 4 0; 6 0 1; 2 0 0]);
[value, cycle, info] = cyclemean(A);
assert({value, cycle, A(info.edges), info.status}, {7/3, [1 2 3], [4 1 2], 'ok'});
assert([info.numerator info.denominator], int64([7 3]));
[value, cycle, info] = cyclemean(S, 'OBJECTIVE', 'Max', 'algorithm', 'karp', 'Threads', 2, 'TimeLimit', 100);
assert({value, cycle, nonzeros(S)(info.edges)}, {5, [1 2], [4; 6]});
assert(cyclemean([0 1; 1 5], 'Algorithm', 'parametric'), 0);
assert(cyclemean([-Inf 1; 2 -Inf], 'Objective', 'max'), 1.5);
assert([cyclemean(single(A)), cyclemean(int8([3 1; 1 2])), cyclemean(S > 0), cyclemean(eye(2))], [7/3 1 1 0]);
assert([cyclemean([]), cyclemean(sparse(4, 4)), cyclemean([], [], []), cyclemean(5)], [Inf Inf Inf 5]);

T = sparse([7 1 0; 4 0 1; 0 0 0]);
for times = {T, full(T)}
    assert([cyclemean(S, 'Times', times{1}), cyclemean(A, 'Times', times{1})], [2 2]);
    assert(cyclemean(S, 'Times', times{1}, 'Objective', 'max'), 3.5);
end
[value, ~, info] = cyclemean(S, 'Times', sparse(3, 3), 'Objective', 'max', 'Certificate', true);
assert({value, info.status}, {Inf, 'unbounded'});
assert(cyclemean_verify(info, S, 'Times', sparse(3, 3), 'Objective', 'max'));
assert(cyclemean(sparse([1 1e6], [1e6 1], [3 4]), 'Times', sparse(1e6, 1, 2, 1e6, 1e6)), 3.5);

[~, cycle, info] = cyclemean([2 2], [2; 2], intmax('int64') - int64([0 1]), 'Times', [1 1]);
assert({cycle, info.edges, info.numerator}, {2, 2, intmax('int64') - 1});

[~, ~, info] = cyclemean(blkdiag(S, 0), 'Potentials', true, 'Policy', 1, 'CriticalEdges', true, 'Certificate', true);
assert({info.policy, info.critical_edges, info.vertex_values(4), info.potentials(2)}, {[3; 4; 2; 0], [2 3 4], Inf, -5/3});
assert(cyclemean_verify(info, blkdiag(S, 0)));
S(2, 1) = -5;
[proved, message, edge] = cyclemean_verify(info, blkdiag(S, 0));
assert({proved, message(1:23), edge}, {false, 'edge 1 breaks the proof', 1});
[cycle, info] = cyclemean_negative_cycle(S);
assert({cycle, info.value}, {[1 2], -1});
[cycle, info] = cyclemean_negative_cycle([1 2], [2 1], [-1 1], 'NumVertices', 3);
assert({numel(cycle), info.potentials}, {0, [0; 1; 0]});
cyclemean_write_mps('octave.mps', A);
assert(strncmp(fileread('octave.mps'), 'NAME', 4));

[~, ~, info] = cyclemean(A, 'Progress', @(progress) progress.elapsed >= 0);
assert(info.status, 'stopped');
refuses('user:own', A, 'Progress', @(progress) error('user:own', 'from the callback'));
refuses('cyclemean:argument');
refuses('cyclemean:complex', [1 1i; 1 1]);
refuses('cyclemean:complex', S, 'Times', 1i * T);
refuses('cyclemean:size', ones(2, 3));
refuses('cyclemean:size', ones(2, 2, 2));
refuses('cyclemean:size', S, 'Times', ones(2));
refuses('cyclemean:size', [1 2], [2 1], 5);
refuses('cyclemean:index', [1 1.5], [1 1], [1 1]);
refuses('cyclemean:index', 1, 0, 1);
refuses('cyclemean:index', NaN, 1, 1);
refuses('cyclemean:type', {1});
refuses('cyclemean:type', 1, 1, intmax('uint64'));
refuses('cyclemean:type', 1, 1, intmax('int64'), 'Times', 0.5);
refuses('cyclemean:argument', A, 'Objective', 'best');
refuses('cyclemean:argument', A, 'Colour', 1);
refuses('cyclemean:argument', A, 'Times');
refuses('cyclemean:argument', A, 'TimeLimit', -1);
refuses('cyclemean:argument', A, 'Algorithm', 'karp', 'Times', ones(3));
refuses('cyclemean:graph', [1 NaN; 1 1]);
assert(~isempty(strfind(lasterr(), 'costs(3) is NaN')));
assert(~isempty(strfind(get_help_text('cyclemean'), '''Objective''')));
end

function refuses(identifier, varargin)
try
    cyclemean(varargin{:});
catch raised
    assert(raised.identifier, identifier);
    return
end
error('no error where %s was expected', identifier);
end
