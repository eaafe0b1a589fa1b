// Draws the speed-ups as an SVG chart: a line of marks for each graph, on a logarithmic axis.
#pragma once

#include <array>
#include <cmath>
#include <fstream>
#include <stdexcept>
#include <string>
#include <vector>

struct ChartLine {
    std::string name;
    std::array<double, 2> speedups; // with integers, and with doubles; NaN where no peer is right
};

inline void draw_chart(const std::vector<ChartLine> &lines, const std::string &path) {
    const char *labels[] = {"int64", "double"};
    const int top = 62, step = 22, bottom = top + step * int(lines.size());
    auto x_of = [](double speedup) { return int(170 + 135 * std::log10(speedup)); };
    std::ofstream svg(path);
    auto text = [&](int x, int y, const char *anchor, const std::string &words) {
        svg << "<text x='" << x << "' y='" << y << "' text-anchor='" << anchor << "'>" << words << "</text>\n";
    };
    auto line = [&](int x1, int y1, int x2, int y2, const char *colour) {
        svg << "<path d='M" << x1 << ' ' << y1 << 'L' << x2 << ' ' << y2 << "' stroke='" << colour << "'/>\n";
    };
    auto mark = [&](int x, int y, int kind) {
        const char *colour = kind == 0 ? "#0b63b6" : "#d9650b";
        svg << "<circle cx='" << x << "' cy='" << y << "' r='4.5' stroke-width='1.5' stroke='" << colour
            << "' fill='" << (kind % 2 ? "none" : colour) << "'/>\n";
    };
    svg << "<svg xmlns='http://www.w3.org/2000/svg' width='740' height='" << bottom + 30
        << "' font-family='sans-serif' font-size='13'>\n<rect width='100%' height='100%' fill='white'/>\n";
    text(170, 22, "start", "How many times faster than the fastest right peer, on one thread");
    for (int kind = 0; kind < 2; kind++)
        mark(175 + 90 * kind, 41, kind), text(185 + 90 * kind, 45, "start", labels[kind]);
    for (int speedup : {1, 3, 10, 30, 100, 300, 1000, 3000, 10000}) {
        line(x_of(speedup), top, x_of(speedup), bottom, speedup == 1 ? "black" : "#ddd");
        text(x_of(speedup), bottom + 18, "middle", std::to_string(speedup));
    }
    int y = top + step / 2;
    for (auto &[name, speedups] : lines) {
        text(160, y + 4, "end", name);
        line(170, y, 710, y, "#eee");
        for (int kind = 0; kind < 2; kind++)
            if (!std::isnan(speedups[kind])) mark(x_of(speedups[kind]), y, kind);
        if (std::isnan(speedups[0]) && std::isnan(speedups[1])) text(180, y + 4, "start", "no peer is right");
        y += step;
    }
    if (!(svg << "</svg>\n" << std::flush)) throw std::runtime_error("cannot write " + path);
}
