function cyclemean_build()
%CYCLEMEAN_BUILD Compile the MEX file for this MATLAB or Octave.
%   Run it once in the folder that `make matlab` leaves. It needs a C++17
%   compiler, and links the library statically.

here = fileparts(mfilename('fullpath'));
source = fullfile(here, 'source');
previous = cd(source);
restore = onCleanup(@() cd(previous));
if ispc
    libraries = {'cyclemean.lib', '-lntdll', '-luserenv', '-lws2_32'};
else
    libraries = {'-L.', '-lcyclemean', '-lpthread', '-ldl'};
end
if exist('OCTAVE_VERSION', 'builtin')
    [printed, failed] = mkoctfile('--mex', '-std=c++17', '-I.', 'cyclemean_mex.cpp', libraries{:});
    if failed
        error('cyclemean:build', 'The MEX file did not compile. %s', printed);
    end
else
    mex('-largeArrayDims', 'CXXFLAGS=$CXXFLAGS -std=c++17', 'COMPFLAGS=$COMPFLAGS /std:c++17', '-I.', ...
        'cyclemean_mex.cpp', libraries{:});
end
movefile(['cyclemean_mex.' mexext], fullfile(here, 'private'), 'f');
end
