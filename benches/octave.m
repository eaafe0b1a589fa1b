% The cost of a call from Octave. `make bench-octave` runs this.
A = rand(3000);
tic; for k = 1:5, least = min(min(A)); end; pass = toc / 5;
times = zeros(1, 9);
for k = 1:9, tic; cyclemean(A); times(k) = toc; end
fprintf('3000 x 3000: %.1f ms, or %.1f passes of min(min(A))\n', 1e3 * median(times), median(times) / pass);
A = rand(5);
tic; for k = 1:5000, value = cyclemean(A); end
fprintf('5 x 5: %.0f us\n', toc / 5e-3);
tic; for k = 1:5000, [value, cycle] = cyclemean(A, 'Objective', 'max'); end
fprintf('5 x 5 with an option and the cycle: %.0f us\n', toc / 5e-3);
