// Models of optimal control. A vertex is a state, perhaps at an hour, and an edge is a decision.
#pragma once

#include "families.hpp"

namespace control {

constexpr double tau = 6.283185307179586;

// The least mean action of a driven pendulum, with eleven speeds.
inline void pendulum(Builder &b, int32_t m) {
    b.n = m / 11;
    for (int32_t place = 0; place < b.n; place++)
        for (int step = -5; step <= 5; step++) {
            double speed = 0.6 * step, action = speed * speed / 2 - 1.5 * speed + 1 - std::cos(tau * place / b.n);
            b.add(place, (place + step + b.n) % b.n, std::llround(1e9 * action), 1);
        }
}

// The ground state of a Frenkel-Kontorova chain.
inline void atoms(Builder &b, int32_t m) {
    b.n = m / 21;
    for (int32_t place = 0; place < b.n; place++)
        for (int step = -10; step <= 10; step++) {
            double energy = (step - 3.3) * (step - 3.3) / 2 + 4 * std::cos(tau * place / b.n);
            b.add(place, (place + step + b.n) % b.n, std::llround(1e9 * energy), 1);
        }
}

// Three units are sold each day. An order has a fixed cost.
inline void inventory(Builder &b, int32_t m) {
    b.n = m / 10;
    for (int32_t stock = 0; stock < b.n; stock++)
        for (int order = 0; order < 10; order++) {
            int32_t after = std::clamp(stock + order - 3, 0, b.n - 1);
            b.add(stock, after, 5000 * (order > 0) + 200 * order + std::abs(after - b.n / 2), 1);
        }
}

// Twenty levels of charge, through a long season of hourly prices that repeats.
inline void battery(Builder &b, int32_t m) {
    int32_t hours = m / 60;
    b.n = 20 * hours;
    for (int32_t hour = 0; hour < hours; hour++) {
        // Twelve uniform numbers sum to a nearly normal one, here with a deviation of 500.
        double price = 5000 + 2000 * std::sin(tau * hour / 24);
        for (int term = 0; term < 12; term++) price += b.random(-250, 250);
        for (int level = 0; level < 20; level++)
            for (int after = std::max(level - 1, 0); after <= std::min(level + 1, 19); after++)
                b.add(20 * hour + level, (hour + 1) % hours * 20 + after,
                      std::llround(price * (after > level ? 1 : 0.9 * (after - level))), 1);
    }
}

// Twenty ports, unrolled over time. A ship waits, or takes one of three routes.
inline void ferries(Builder &b, int32_t m) {
    struct Route {
        int32_t goal, length, fare;
    } routes[20][3];
    for (auto &port : routes)
        for (auto &route : port) route = {b.random(0, 19), b.random(1, 12), b.random(1, 100)};
    int32_t hours = m / 80;
    b.n = 20 * hours;
    for (int32_t state = 0; state < b.n; state++) {
        int32_t hour = state / 20, port = state % 20;
        b.add(state, (hour + 1) % hours * 20 + port, 10, 1);
        for (auto [goal, length, fare] : routes[port])
            b.add(state, (hour + length) % hours * 20 + goal, std::llround(fare + 20 * std::sin(tau * hour / hours + port)), length);
    }
}

// Ergodic optimisation of a cosine under the doubling map.
inline void doubling(Builder &b, int32_t m) {
    b.n = m / 2;
    for (int32_t edge = 0; edge < 2 * b.n; edge++)
        b.add(edge / 2, edge % b.n, std::llround(1e9 * std::cos(tau * (double(edge) / m - 0.3))), 1);
}

// The sparsest dominating set of a strip of the square grid. A state is two columns.
inline void strip(Builder &b, int32_t m) {
    int rows = int(std::log2(m)) / 3 + 1, full = (1 << rows) - 1;
    b.n = 1 << 2 * rows;
    for (int32_t state = 0; state < b.n; state++)
        for (int next = 0, middle = state >> rows; next <= full; next++)
            if (((state | middle | middle << 1 | middle >> 1 | next) & full) == full)
                b.add(state, middle | next << rows, __builtin_popcount(next), 1);
}

// Loops within loops, numbered at random.
inline void nested(Builder &b, int32_t m) {
    b.n = int32_t(int64_t(m) * 2 / 3);
    for (int32_t step = 0; step + 1 < b.n; step++) b.add(step, step + 1, b.random(1, 100), 0);
    for (int32_t loop = 0; loop < b.n / 2; loop++) b.add(b.n - 1 - loop, loop, 0, b.n / 2 - loop);
    b.shuffle();
}

} // namespace control

inline const std::vector<Model> control_models = {
    {{"pendulum", control::pendulum}, false}, {{"atoms", control::atoms}, false},
    {{"inventory", control::inventory}, false}, {{"battery", control::battery}, false},
    {{"ferries", control::ferries}, true},    {{"doubling", control::doubling}, false},
    {{"strip", control::strip}, false},       {{"nested", control::nested}, true},
};
