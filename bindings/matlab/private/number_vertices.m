function [s, t, names] = number_vertices(s, t, known)
%NUMBER_VERTICES Numbers for names. New ones follow the KNOWN in their order of first mention, as digraph has them.

if numel(s) ~= numel(t)
    error('cyclemean:size', 'S has %d names, but T has %d.', numel(s), numel(t));
end
mentions = [s(:)'; t(:)'];
mentions = mentions(:);
[sorted, first] = unique(mentions(~ismember(mentions, known)), 'first');
[~, order] = sort(first);
names = [known(:); reshape(sorted(order), [], 1)];
[~, s] = ismember(s(:), names);
[~, t] = ismember(t(:), names);
end
