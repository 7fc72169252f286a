// The intervals of integers. An index loses its clamp by these, so they hold exactly.
#include <math.h>

#include "ir/bits.h"
#include "ir/interval.h"

// Below this a float holds every integer, and the rounding of a few steps stays under one.
#define EXACT 0x1p22

static const Interval anything = {-INFINITY, INFINITY, 0};

typedef struct {
  double low, high;
} Range;

static Range range_of_type(Scalar scalar) {
  if (scalar == SCALAR_UINT) return (Range){0, UINT32_MAX};
  return (Range){INT32_MIN, INT32_MAX};
}

// A bound that was rounded outwards may lie just beyond the type.
static Range operand_range(const IntervalSite *site, int index) {
  const Node *operand = node_at(site->graph, site->node->operands[index]);
  if (operand->op == OP_CONSTANT) return (Range){operand->value, operand->value};
  Range type = range_of_type(operand->scalar);
  return (Range){fmax(operand->interval.low, type.low), fmin(operand->interval.high, type.high)};
}

static Interval from_range(double low, double high) { return (Interval){(float)low, (float)high}; }

static double raised(double bound) {
  return ceil(fabs(bound) < EXACT ? bound : bound + fabs(bound) / EXACT);
}

Interval as_integer(Interval interval, Scalar scalar) {
  Range type = range_of_type(scalar);
  double low = -raised(-interval.low);
  double high = raised(interval.high);
  bool may_have_wrapped = !(low >= type.low && high <= type.high);
  return may_have_wrapped ? from_range(type.low, type.high) : from_range(low, high);
}

// A float's interval is that of its exact value, which rounding may pass a little.
Interval interval_truncation(const IntervalSite *site) {
  if (site->a.hazards) return anything;
  double slack = 1e-5 * fmaxf(-site->a.low, site->a.high);
  // Rounding never takes a value as far as -1 from 0.
  double low = site->a.low >= 0 ? fmax(site->a.low - slack, 0) : site->a.low - slack;
  return from_range(trunc(low), trunc(site->a.high + slack));
}

static bool may_be_zero(Range range) { return range.low <= 0 && range.high >= 0; }

// Of a function that only rises or only falls with each operand.
static Interval over_corners(double (*function)(double, double), Range a, Range b) {
  double p = function(a.low, b.low);
  double q = function(a.low, b.high);
  double r = function(a.high, b.low);
  double s = function(a.high, b.high);
  return from_range(fmin(fmin(p, q), fmin(r, s)), fmax(fmax(p, q), fmax(r, s)));
}

static double quotient(double a, double b) { return trunc(a / b); }
static double shifted_left(double a, double count) { return ldexp(a, (int)count); }
static double shifted_right(double a, double count) { return floor(ldexp(a, -(int)count)); }

// What a division by zero gives is up to the GPU.
Interval interval_integer_quotient(const IntervalSite *site) {
  Range divisor = operand_range(site, 1);
  if (may_be_zero(divisor)) return anything;
  return over_corners(quotient, operand_range(site, 0), divisor);
}

Interval interval_integer_remainder(const IntervalSite *site) {
  Range dividend = operand_range(site, 0);
  Range divisor = operand_range(site, 1);
  if (may_be_zero(divisor)) return anything;
  double most = fmax(-divisor.low, divisor.high) - 1;
  return from_range(fmax(fmin(dividend.low, 0), -most), fmin(fmax(dividend.high, 0), most));
}

Interval interval_shift(const IntervalSite *site) {
  Range count = operand_range(site, 1);
  if (count.high > 31) count = (Range){0, 31};
  bool is_left = site->node->op == OP_SHIFT_LEFT;
  return over_corners(is_left ? shifted_left : shifted_right, operand_range(site, 0), count);
}

Interval interval_bit_not(const IntervalSite *site) {
  Range a = operand_range(site, 0);
  double all_ones = site->node->scalar == SCALAR_UINT ? UINT32_MAX : -1.0;
  return from_range(all_ones - a.high, all_ones - a.low);
}

// Masking only clears bits, so a side that is not negative bounds the result.
Interval interval_bit_and(const IntervalSite *site) {
  double high = INFINITY;
  for (int i = 0; i < 2; i++) {
    Range side = operand_range(site, i);
    if (side.low >= 0) high = fmin(high, side.high);
  }
  return from_range(0, high);
}

// No bit is set above the highest of either side, and nothing carries.
Interval interval_bit_xor(const IntervalSite *site) {
  Range a = operand_range(site, 0);
  Range b = operand_range(site, 1);
  if (a.low < 0 || b.low < 0) return anything;
  int width;
  frexp(fmax(a.high, b.high), &width);
  return from_range(0, fmin(ldexp(1, width) - 1, a.high + b.high));
}

Interval interval_bit_or(const IntervalSite *site) {
  Interval interval = interval_bit_xor(site);
  if (interval.low == 0) interval.low = fmaxf(site->a.low, site->b.low);
  return interval;
}

// The positive floats are in the order of their bits.
Interval interval_bits_to_float(const IntervalSite *site) {
  Range bits = operand_range(site, 0);
  if (bits.high >= float_to_bits(INFINITY))
    return (Interval){-INFINITY, INFINITY, MAY_BE_INFINITE | MAY_BE_NAN};
  return from_range(bits_to_float(bits_of(bits.low)), bits_to_float(bits_of(bits.high)));
}

Interval interval_half(const IntervalSite *site) {
  (void)site;
  return (Interval){-INFINITY, INFINITY, MAY_BE_INFINITE | MAY_BE_NAN};
}
