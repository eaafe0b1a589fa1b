// LEMON and Boost, each on its fastest graph type, and the stand-in for Gaubert's code.
#pragma once

#include "measure.hpp"

// A peer that passes the limit counts as taking just that long, and its value is NaN.
template <class W> Timing time_lemon(const Problem<W> &problem, unsigned limit_seconds);
template <class W> Timing time_boost(const Problem<W> &problem, unsigned limit_seconds, double tolerance);
template <class W> Timing time_stand_in(const Problem<W> &problem, unsigned limit_seconds);

// Runs `measure` in a child process, which may hang, crash or be stopped by its own alarm.
Timing in_child(const std::function<Timing()> &measure, Timing if_killed);
