function version = cyclemean_version()
%CYCLEMEAN_VERSION The library's version, as 'major.minor.patch'.
%
%   See also CYCLEMEAN.

version = gateway('version', [], {});
end
