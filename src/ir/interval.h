// Interval arithmetic, so that a guard is added only where a value can really be singular.
//
// In `sqrt(2 + sin(t))` the sine is in [-1, 1] and the sum in [1, 3], so the root needs no guard.
// In `sqrt(1 + sin(t))` the sum reaches 0, so the root's slope gets one.
#pragma once
#include "ir/graph.h"

Interval interval_of(const Graph *graph, const Node *node);
// How large an input is taken to be. Only the choice of guards rests on this.
Interval interval_of_input(int index, Scalar scalar);
// Of a value about which nothing is known.
Interval widest_interval(Scalar scalar);
// Whether the value is finite, with room to spare for a transform.
bool is_bounded(const Graph *graph, NodeId id);

// The rules that the table of operations names.
IntervalRule interval_given, interval_first, interval_second, interval_anything, interval_unbounded,
    interval_unit, interval_fraction, interval_negation, interval_sum, interval_difference,
    interval_product, interval_quotient, interval_monotonic, interval_arc, interval_angle,
    interval_exponential, interval_cosh, interval_acosh, interval_atanh, interval_logarithm,
    interval_power, interval_root, interval_lift, interval_safe_rsqrt, interval_inverse_root,
    interval_magnitude, interval_remainder, interval_minimum, interval_maximum, interval_clamp,
    interval_blend, interval_choice, interval_dot, interval_texel, interval_texture_size;

// integer_interval.c
IntervalRule interval_truncation, interval_integer_quotient, interval_integer_remainder,
    interval_shift, interval_bit_not, interval_bit_and, interval_bit_or, interval_bit_xor,
    interval_bits_to_float, interval_half;
// Makes the bounds whole, and allows for their rounding and for wrap-around.
Interval as_integer(Interval interval, Scalar scalar);
