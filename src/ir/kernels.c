#include "ir/kernels.h"

#include <string.h>

#include "ir/formulas.h"

// Every x86-64 has SSE2, and most have AVX2, which is twice as wide and can round.
#ifdef __x86_64__
#define WIDE __attribute__((target("avx2")))
#define HAS_WIDE __builtin_cpu_supports("avx2")
#define WIDE_TWIN(name, ...) \
  WIDE static bool name##_wide PARAMETERS { __VA_ARGS__ }
#define BOTH(name) \
  { name, name##_wide }
#else
#define HAS_WIDE false
#define WIDE_TWIN(name, ...)
#define BOTH(name) \
  { name }
#endif

#define PARAMETERS                                                                \
  (Register *restrict to, const Register *restrict a, const Register *restrict b, \
   const Register *restrict c)
#define KERNEL(name, ...) static bool name PARAMETERS{__VA_ARGS__} WIDE_TWIN(name, __VA_ARGS__)
#define INLINE static inline __attribute__((always_inline))

// `from` and `into` are the registers' members.
#define LOOP(name, Type, from, into, formula)                         \
  KERNEL(                                                             \
      name, _Pragma("GCC unroll 4") for (int i = 0; i < LANES; i++) { \
        const Type x[] = {a->from[i], b->from[i], c->from[i]};        \
        to->into[i] = (formula);                                      \
      } return true;)

#define FLOAT_LOOP(op, name, formula) LOOP(name, float, floats, floats, (float)(formula))
PLAIN_FORMULAS(FLOAT_LOOP)

// Integers

// These are alike for both signs. `compute` has them for any number that a double can hold.
// clang-format off
#define BIT_FORMULAS(X) \
  X(OP_ADD,           wrapped_sum,        x[0] + x[1]) \
  X(OP_SUBTRACT,      wrapped_difference, x[0] - x[1]) \
  X(OP_MULTIPLY,      wrapped_product,    (x[0] * x[1])) \
  X(OP_BIT_AND,       bits_in_both,       (x[0] & x[1])) \
  X(OP_BIT_OR,        bits_in_either,     x[0] | x[1]) \
  X(OP_BIT_XOR,       bits_in_one,        x[0] ^ x[1]) \
  X(OP_SHIFT_LEFT,    shifted_left,       x[0] << x[1] % 32) \
  X(OP_AS_INT,        bits_as_int,        x[0]) \
  X(OP_AS_UINT,       bits_as_uint,       x[0]) \
  X(OP_FLOAT_TO_BITS, bits_of_float,      x[0])
#define BIT_LOOP(op, name, formula) LOOP(name, uint32_t, uints, uints, formula)
BIT_FORMULAS(BIT_LOOP)
LOOP(uint_shifted_right, uint32_t, uints,  uints,  x[0] >> x[1] % 32)
LOOP(uint_to_float,      uint32_t, uints,  floats, (float)x[0])
LOOP(int_to_float,       int32_t,  ints,   floats, (float)x[0])
LOOP(int_less,           int32_t,  ints,   floats, (float)(x[0] < x[1]))
LOOP(int_less_equal,     int32_t,  ints,   floats, (float)(x[0] <= x[1]))
LOOP(int_equal,          int32_t,  ints,   floats, (float)(x[0] == x[1]))
LOOP(bits_chosen,        uint32_t, uints,  uints,  x[0] ? x[1] : x[2])
// clang-format on

// Waves, angles, powers and logarithms
//
// These are series in doubles, good to some 1e-13, so nearly every result is the nearest float, as
// the C library's is.

static const double ROUNDER = 0x1.8p52; // a sum with it has a whole number in its last bits
static const double LN_2 = 0.6931471805599453;

INLINE uint64_t bits_in(double x) {
  uint64_t bits;
  memcpy(&bits, &x, sizeof bits);
  return bits;
}

INLINE double double_of(uint64_t bits) {
  double x;
  memcpy(&x, &bits, sizeof x);
  return x;
}

// The sine of x + shift * π, where `shift` is 0 or 1/2. π comes in two parts, of which the first
// has few enough bits for its multiples to be exact.
INLINE double sine(double x, double shift) {
  double turns = (x * 0.3183098861837907 + shift) + ROUNDER;
  double half_turns = (turns - ROUNDER) - shift;
  double r = (x - half_turns * 0x1.921fb544p1) - half_turns * 0x1.0b4611a626331p-33;
  double s = r * r, s2 = s * s;
  double low = (-1 / 6.0 + s * (1 / 120.0)) + s2 * (-1 / 5040.0 + s * (1 / 362880.0));
  double high = (-1 / 39916800.0 + s * (1 / 6227020800.0)) +
                s2 * (-1 / 1307674368000.0 + s * (1 / 355687428096000.0));
  double y = r * (1 + s * (low + s2 * s2 * high));
  return double_of(bits_in(y) ^ bits_in(turns) << 63);
}

// A float is zero or infinite long before the clamp.
INLINE double power_of_two(double x) {
  x = x < -200 ? -200 : x;
  x = x > 200 ? 200 : x;
  double whole = x + ROUNDER;
  double r = (x - (whole - ROUNDER)) * LN_2, s = r * r, s2 = s * s;
  double low = (1 + r) + s * (1 / 2.0 + r * (1 / 6.0));
  double middle = (1 / 24.0 + r * (1 / 120.0)) + s * (1 / 720.0 + r * (1 / 5040.0));
  double high = (1 / 40320.0 + r * (1 / 362880.0)) + s * (1 / 3628800.0 + r * (1 / 39916800.0));
  return (low + s2 * (middle + s2 * high)) * double_of((bits_in(whole) + 1023) << 52);
}

// With x = m * 2^e and m near 1, the logarithm of m is 2 atanh((m - 1) / (m + 1)).
INLINE double binary_logarithm(double x) {
  uint64_t exponent = (bits_in(x) + (bits_in(1) - bits_in(0.7071067811865476))) >> 52;
  double m = double_of(bits_in(x) - ((exponent - 1023) << 52));
  double e = double_of(bits_in(ROUNDER) + exponent) - (ROUNDER + 1023);
  double r = (m - 1) / (m + 1), s = r * r, s2 = s * s;
  double low = (1 + s * (1 / 3.0)) + s2 * (1 / 5.0 + s * (1 / 7.0));
  double high = (1 / 9.0 + s * (1 / 11.0)) + s2 * (1 / 13.0 + s * (1 / 15.0));
  return e + r * (2 / LN_2) * (low + s2 * s2 * high);
}

// The series is for tangents up to that of π/8, and symmetry gives the rest.
INLINE double angle(double y, double x) {
  enum { TERMS = 16 };
  double low = fabs(y) < fabs(x) ? fabs(y) : fabs(x);
  double high = fabs(y) < fabs(x) ? fabs(x) : fabs(y);
  bool is_steep = low > 0.41421356 * high;
  double t = (is_steep ? low - high : low) / (is_steep ? low + high : high);
  double s = t * t, even = 0, odd = 0;
  _Pragma("GCC unroll 8") for (int term = TERMS - 2; term >= 0; term -= 2) {
    even = even * (s * s) + 1.0 / (2 * term + 1);
    odd = odd * (s * s) + 1.0 / (2 * term + 3);
  }
  double turn = t * (even - s * odd) + (is_steep ? M_PI / 4 : 0);
  turn = fabs(y) < fabs(x) ? turn : M_PI / 2 - turn;
  return copysign(x < 0 ? M_PI - turn : turn, y);
}

INLINE double hyperbolic_tangent(double x) {
  double growth = power_of_two(x * (2 / LN_2));
  return fabs(x) < 1e-4 ? x : (growth - 1) / (growth + 1);
}

INLINE double other_leg(double x) { return sqrt((1 - x) * (1 + x)); }
INLINE bool is_small(float x) { return fabs(x) < 1e6F; }
INLINE bool is_positive(float x) { return (x > 0) & (x < INFINITY); }
INLINE bool has_usual_power(float x, float y) {
  return (x > 0) & (x < INFINITY) & (fabs(y) < 1e6F);
}

// clang-format off
#define SERIES(X) \
  X(OP_SIN,   sin_series,   is_small(p),                    sine(p, 0)) \
  X(OP_COS,   cos_series,   is_small(p),                    sine(p, 0.5)) \
  X(OP_TAN,   tan_series,   is_small(p),                    sine(p, 0) / sine(p, 0.5)) \
  X(OP_ASIN,  asin_series,  fabs(p) <= 1,                   angle(p, other_leg(p))) \
  X(OP_ACOS,  acos_series,  fabs(p) <= 1,                   angle(other_leg(p), p)) \
  X(OP_ATAN,  atan_series,  is_small(p),                    angle(p, 1)) \
  X(OP_ATAN2, atan2_series, is_positive(fabs(p) + fabs(q)), angle(p, q)) \
  X(OP_TANH,  tanh_series,  !isnan(p),                      hyperbolic_tangent(p)) \
  X(OP_EXP,   exp_series,   !isnan(p),                      power_of_two(p * (1 / LN_2))) \
  X(OP_EXP2,  exp2_series,  !isnan(p),                      power_of_two(p)) \
  X(OP_LOG,   log_series,   is_positive(p),                 binary_logarithm(p) * LN_2) \
  X(OP_LOG2,  log2_series,  is_positive(p),                 binary_logarithm(p)) \
  X(OP_POW,   pow_series,   has_usual_power(p, q),          power_of_two(q * binary_logarithm(p)))
// clang-format on

#define SERIES_LOOP(op, name, test, formula)                           \
  KERNEL(                                                              \
      name, int strays = 0; (void)c; for (int i = 0; i < LANES; i++) { \
        float p = a->floats[i];                                        \
        float q = b->floats[i];                                        \
        (void)q;                                                       \
        strays += !(test);                                             \
        to->floats[i] = (float)(formula);                              \
      } return !strays;)
SERIES(SERIES_LOOP)

bool is_within_kernel(Op op, float p, float q) {
#define TEST(own, name, test, formula) \
  if (op == (own)) return (test);
  SERIES(TEST)
  return true;
}

// The choice

typedef Kernel *const Twins[2];
#define ROW(op, name, ...) [op] = BOTH(name),

static Twins for_floats[OP_COUNT] = {PLAIN_FORMULAS(ROW) SERIES(ROW) ROW(OP_AND, min_of, 0)
                                         ROW(OP_OR, max_of, 0)};
static Twins for_bits[OP_COUNT] = {BIT_FORMULAS(ROW) ROW(OP_SELECT, bits_chosen, 0)};
static Twins for_ints[OP_COUNT] = {ROW(OP_TO_FLOAT, int_to_float, 0) ROW(OP_LESS, int_less, 0) ROW(
    OP_LESS_EQUAL, int_less_equal, 0) ROW(OP_EQUAL, int_equal, 0)};
static Twins for_uints[OP_COUNT] = {ROW(OP_TO_FLOAT, uint_to_float, 0) ROW(OP_EQUAL, int_equal, 0)
                                        ROW(OP_SHIFT_RIGHT, uint_shifted_right, 0)};

Kernel *kernel_for(const Step *step) {
  int twin = HAS_WIDE != 0;
  Op op = step->op;
  if (is_integer_scalar(step->scalar) && for_bits[op][twin]) return for_bits[op][twin];
  if (step->scalars[0] == SCALAR_INT) return for_ints[op][twin];
  if (step->scalars[0] == SCALAR_UINT) return for_uints[op][twin];
  return for_floats[op][twin];
}
