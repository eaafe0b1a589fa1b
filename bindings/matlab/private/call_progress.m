function outcome = call_progress(progress, callback)
%CALL_PROGRESS Run the caller's Progress function. OUTCOME is true to stop, or its error.
%   Running this at all lets the interpreter see Ctrl-C.

outcome = false;
if nargin < 2
    return
end
try
    % Asked for no output, a function that has one still leaves it in ans.
    ans = false; %#ok<NOANS>
    callback(progress);
    stop = ans; %#ok<NOANS>
    if ~(isnumeric(stop) || islogical(stop)) || numel(stop) > 1
        error('cyclemean:argument', 'Progress must return true, false or nothing.');
    end
    outcome = ~isempty(stop) && stop ~= 0;
catch raised
    outcome = struct('message', raised.message, 'identifier', raised.identifier, 'stack', raised.stack);
end
end
