function period = cyclemean_demo()
%CYCLEMEAN_DEMO Plot a railway timetable's graph with its critical cycle.
%   An edge says that one departure waits for another: so many minutes, with so
%   many trains on the way. The greatest ratio of minutes to trains round a
%   cycle is the shortest PERIOD that the timetable can have.

stations = {'Harbour', 'Central', 'Airport', 'Hills', 'Lake'};
from = [1 2 2 3 4 4 5 5 3];
to = [2 1 3 4 2 5 4 1 1];
minutes = [38 41 52 27 66 19 23 74 95];
trains = [1 1 1 0 2 1 1 1 2];
[period, cycle, info] = cyclemean(from, to, minutes, 'Times', trains, 'Objective', 'max');
fprintf('Shortest period %g minutes, set by %s\n', period, strjoin(stations(cycle), ' -> '));

% Points of the plane are complex numbers here. Each edge bends to its right.
place = exp(2i * pi * (0:4) / 5);
along = linspace(0.1, 0.9, 30);
figure;
hold on;
for k = 1:numel(from)
    step = place(to(k)) - place(from(k));
    arc = place(from(k)) + step * (along - 0.4i * along .* (1 - along));
    head = arc(end) - 0.07 * sign(arc(end) - arc(end - 1)) * [1 + 0.4i, 0, 1 - 0.4i];
    style = {'Color', [0.55 0.55 0.55], 'LineWidth', 1};
    if any(info.edges == k)
        style = {'Color', [0.8 0.1 0.1], 'LineWidth', 3};
    end
    plot(real(arc), imag(arc), style{:});
    plot(real(head), imag(head), style{:});
    label = arc(10) - 0.1i * sign(step);
    text(real(label), imag(label), sprintf('%d/%d', minutes(k), trains(k)), 'HorizontalAlignment', 'center');
end
text(1.1 * real(place), 1.1 * imag(place), stations, 'HorizontalAlignment', 'center', 'FontWeight', 'bold');
title({sprintf('Critical cycle: a period of %g minutes', period), 'Edges show minutes/trains'});
axis([-1.2 1.3 -1.2 1.2], 'equal', 'off');
hold off;
end
