function options = read_options(pairs)
%READ_OPTIONS Check name-value pairs. The library checks the numbers' ranges.

options = struct('objective', 0, 'algorithm', 0, 'timelimit', 0, 'threads', 0, 'potentials', 0, 'policy', 0, ...
                 'criticaledges', 0, 'certificate', 0, 'progress', @never_stop);
if mod(numel(pairs), 2) == 1
    error('cyclemean:argument', 'Options come in pairs of a name and a value.');
end
for k = 1:2:numel(pairs)
    name = text_of(pairs{k});
    value = pairs{k + 1};
    is_number = (isnumeric(value) || islogical(value)) && isscalar(value) && isreal(value) && ~isnan(value);
    switch lower(name)
        case 'objective'
            value = choice(name, value, {'min', 'max'});
        case 'algorithm'
            value = choice(name, value, {'auto', 'howard', 'bisection', 'lp', 'karp', 'parametric'});
        case 'timelimit'
            require(is_number, name, 'a number of seconds');
        case {'threads', 'numvertices'}
            require(is_number && value == fix(value) && abs(double(value)) < 2^31, name, 'an integer below 2^31');
        case {'potentials', 'policy', 'criticaledges', 'certificate'}
            require(is_number && (value == 0 || value == 1), name, 'true or false');
        case 'progress'
            require(isa(value, 'function_handle'), name, 'a function handle');
        case 'times'
            options.times = value;
            continue
        otherwise
            error('cyclemean:argument', 'There is no option ''%s''; see "help cyclemean".', name);
    end
    if is_number
        value = full(double(value));
    end
    options.(lower(name)) = value;
end
end

function stop = never_stop(~)
% Running this lets the interpreter see Ctrl-C.
stop = false;
end

function text = text_of(value)
text = ['<' class(value) '>'];
if (ischar(value) && isrow(value)) || (isstring(value) && isscalar(value))
    text = char(value);
end
end

function code = choice(name, value, choices)
code = find(strcmpi(text_of(value), choices)) - 1;
require(~isempty(code), name, ['one of ' strjoin(choices, ', ')]);
end

function require(holds, name, rule)
if ~holds
    error('cyclemean:argument', '%s must be %s.', name, rule);
end
end
