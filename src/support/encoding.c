#include "support/encoding.h"

#include <string.h>

enum { REPLACEMENT = 0xFFFD, MARK = 0xFEFF };

typedef struct {
  const unsigned char *at, *end;
  int unit_size; // 1, 2 or 4 bytes
  bool big_endian;
} Decoder;

static bool is_scalar_value(uint32_t code) {
  return code <= 0x10FFFF && (code & ~0x7FFU) != 0xD800;
}

static uint32_t read_utf8(const unsigned char **at, ptrdiff_t available) {
  static const uint32_t smallest[] = {0, 0x80, 0x800, 0x10000};
  const unsigned char *bytes = (*at)++;
  int tail = (*bytes >= 0xC0) + (*bytes >= 0xE0) + (*bytes >= 0xF0);
  if (!tail || tail >= available) return *bytes;
  uint32_t code = *bytes & (0x7F >> tail);
  for (int i = 1; i <= tail; i++) {
    if ((bytes[i] & 0xC0) != 0x80) return *bytes;
    code = code << 6 | (bytes[i] & 0x3F);
  }
  if (code < smallest[tail] || !is_scalar_value(code)) return *bytes;
  *at += tail;
  return code;
}

uint32_t next_code_point(const char **at) {
  const unsigned char *bytes = (const unsigned char *)*at;
  uint32_t code = read_utf8(&bytes, 4);
  *at = (const char *)bytes;
  return code;
}

static uint32_t peek_unit(const Decoder *decoder) {
  if (decoder->end - decoder->at < decoder->unit_size) return REPLACEMENT;
  uint32_t unit = 0;
  for (int i = 0; i < decoder->unit_size; i++)
    unit = unit << 8 | decoder->at[decoder->big_endian ? i : decoder->unit_size - 1 - i];
  return unit;
}

static uint32_t read_unit(Decoder *decoder) {
  uint32_t unit = peek_unit(decoder);
  bool whole = decoder->end - decoder->at >= decoder->unit_size;
  decoder->at = whole ? decoder->at + decoder->unit_size : decoder->end;
  return unit;
}

static uint32_t read_character(Decoder *decoder) {
  if (decoder->unit_size == 1) return read_utf8(&decoder->at, decoder->end - decoder->at);
  uint32_t code = read_unit(decoder);
  if ((code & ~0x3FFU) == 0xD800 && (peek_unit(decoder) & ~0x3FFU) == 0xDC00)
    code = 0x10000 + ((code & 0x3FF) << 10 | (read_unit(decoder) & 0x3FF));
  return is_scalar_value(code) ? code : REPLACEMENT;
}

static Decoder choose_decoder(const unsigned char *bytes, size_t length) {
  for (int unit_size = 4; unit_size > 1; unit_size /= 2)
    for (int big_endian = 0; big_endian < 2; big_endian++) {
      Decoder decoder = {bytes, bytes + length, unit_size, big_endian};
      if (read_unit(&decoder) == MARK) return decoder;
    }
  bool marked = length >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0;
  return (Decoder){bytes + (marked ? 3 : 0), bytes + length, 1, false};
}

// Most of any file needs no decoding.
static void copy_plain_run(Decoder *decoder, Text *text) {
  const unsigned char *start = decoder->at;
  while (decoder->at < decoder->end && *decoder->at < 0x80 && *decoder->at != '\r') decoder->at++;
  text_add_bytes(text, (const char *)start, decoder->at - start);
}

Text decode_text(Arena *arena, const char *bytes, size_t length) {
  Decoder decoder = choose_decoder((const unsigned char *)bytes, length);
  Text text = text_in(arena);
  RESERVE(arena, text, (int)length + 2);
  for (uint32_t previous = 0, code; decoder.at < decoder.end; previous = code) {
    if (decoder.unit_size == 1 && previous != '\r') copy_plain_run(&decoder, &text);
    if (decoder.at == decoder.end) break;
    code = read_character(&decoder);
    if (code == '\r')
      text_add_char(&text, '\n');
    else if (code != '\n' || previous != '\r')
      text_add_code_point(&text, code);
  }
  return text;
}

int code_point_width(uint32_t code_point) {
  static const struct {
    uint32_t first, last;
    int width;
  } ranges[] = {{0x0300, 0x036F, 0},   {0x1100, 0x115F, 2},  {0x200B, 0x200F, 0},
                {0x2060, 0x2064, 0},   {0x2E80, 0xA4CF, 2},  {0xAC00, 0xD7A3, 2},
                {0xF900, 0xFAFF, 2},   {0xFE00, 0xFE0F, 0},  {0xFE30, 0xFE6F, 2},
                {MARK, MARK, 0},       {0xFF00, 0xFF60, 2},  {0xFFE0, 0xFFE6, 2},
                {0x1F300, 0x1FAFF, 2}, {0x20000, 0x3FFFD, 2}};
  for (int i = 0; i < COUNT_OF(ranges); i++)
    if (code_point >= ranges[i].first && code_point <= ranges[i].last) return ranges[i].width;
  return 1;
}
