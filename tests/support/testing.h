// What every test program needs: cmocka, memory that needs no freeing, and strings.
#pragma once
#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define CHECKS_FORMAT(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))
#define LENGTH_OF(array) ((int)(sizeof(array) / sizeof *(array)))

// Fails the running test. Outside a test it ends the program with a failure.
_Noreturn void fail_test(const char *format, ...) CHECKS_FORMAT(1);

// Zeroed memory. Everything that tests/support returns lives here, until pool_release.
void *pool_allocate(size_t size);
// For long runs: frees all that was allocated after pool_mark returned `mark`.
const void *pool_mark(void);
void pool_release(const void *mark);

char *printed(const char *format, ...) CHECKS_FORMAT(1);
char *printed_list(const char *format, va_list arguments);
// A copy of `text` with every `from` changed to `to`.
char *replaced(const char *text, const char *from, const char *to);
// The non-empty parts between any of the separators, and then a null.
const char **split_at(const char *text, const char *separators);
void assert_contains(const char *text, const char *part);
void assert_lacks(const char *text, const char *part);

// The whole number in an environment variable, or `otherwise` if it is not set.
long number_setting(const char *variable, long otherwise);
