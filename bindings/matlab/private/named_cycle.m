function cycle = named_cycle(info, names)
%NAMED_CYCLE The cycle's vertices, as names if the caller gave names.

cycle = info.vertices;
if ~isempty(names)
    cycle = reshape(names(cycle), 1, []);
end
end
