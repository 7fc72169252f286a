#include "support/encoding.h"

#include <iconv.h>
#include <string.h>
#include <utf8proc.h>

#define UTF8_MARK "\xEF\xBB\xBF"
#define REPLACEMENT "\xEF\xBF\xBD"

typedef struct {
  const char *name;
  const char *mark; // one code unit
  size_t unit_size;
} Encoding;

// The mark of UTF-32LE starts with that of UTF-16LE, so it comes first.
static const Encoding wide_encodings[] = {{"UTF-32LE", "\xFF\xFE\0\0", 4},
                                          {"UTF-32BE", "\0\0\xFE\xFF", 4},
                                          {"UTF-16LE", "\xFF\xFE", 2},
                                          {"UTF-16BE", "\xFE\xFF", 2}};

static const Encoding *marked_encoding(const char *bytes, size_t length) {
  for (int i = 0; i < COUNT_OF(wide_encodings); i++) {
    const Encoding *encoding = &wide_encodings[i];
    size_t size = encoding->unit_size;
    if (length >= size && memcmp(bytes, encoding->mark, size) == 0) return encoding;
  }
  return NULL;
}

// Gives UTF-8. A comment may hold anything, so a unit that is no character becomes U+FFFD.
static const char *convert(Arena *arena, const Encoding *encoding, const char *bytes,
                           size_t *length) {
  size_t left = *length;
  size_t room = left / 2 * 3 + sizeof REPLACEMENT;
  char *converted = arena_allocate(arena, room);
  char *from = (char *)bytes;
  char *to = converted;
  iconv_t converter = iconv_open("UTF-8", encoding->name);
  if (converter == (iconv_t)-1) return bytes; // NOLINT(performance-no-int-to-ptr): as POSIX has it
  while (iconv(converter, &from, &left, &to, &room) == (size_t)-1) {
    size_t skipped = left < encoding->unit_size ? left : encoding->unit_size;
    from += skipped;
    left -= skipped;
    to = stpcpy(to, REPLACEMENT);
    room -= strlen(REPLACEMENT);
  }
  iconv_close(converter);
  *length = to - converted;
  return converted;
}

// A byte that starts no UTF-8 character is one of Latin-1.
static uint32_t read_code_point(const char **at, ptrdiff_t available) {
  const uint8_t *bytes = (const uint8_t *)*at;
  int32_t code_point;
  ptrdiff_t length = utf8proc_iterate(bytes, available, &code_point);
  *at += length > 0 ? length : 1;
  return length > 0 ? (uint32_t)code_point : bytes[0];
}

uint32_t next_code_point(const char **at) {
  return read_code_point(at, (ptrdiff_t)strnlen(*at, 4));
}

Text decode_text(Arena *arena, const char *bytes, size_t length) {
  const Encoding *encoding = marked_encoding(bytes, length);
  if (encoding) bytes = convert(arena, encoding, bytes, &length);
  const char *at = bytes;
  const char *end = bytes + length;
  if (length >= strlen(UTF8_MARK) && starts_with(at, UTF8_MARK)) at += strlen(UTF8_MARK);

  Text text = text_in(arena);
  RESERVE(arena, text, (int)length + 2);
  while (at < end) {
    // Most of any file needs no decoding.
    const char *plain = at;
    while (at < end && (unsigned char)*at < 0x80 && *at != '\r') at++;
    text_add_bytes(&text, plain, at - plain);
    if (at == end) break;
    uint32_t code_point = read_code_point(&at, end - at);
    if (code_point == '\r' && at < end && *at == '\n') continue;
    text_add_code_point(&text, code_point == '\r' ? '\n' : code_point);
  }
  return text;
}
