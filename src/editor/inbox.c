#include "editor/inbox.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { READ_SIZE = 1 << 16, LONGEST_HEADER = 1 << 12, LARGEST_MESSAGE = 64 << 20 };

int fill_inbox(Inbox *inbox, const Connection *connection, bool waits) {
  Text *bytes = &inbox->bytes;
  bytes->count -= inbox->used;
  if (inbox->used) memmove(bytes->items, bytes->items + inbox->used, bytes->count);
  inbox->used = 0;
  RESERVE(bytes->arena, *bytes, bytes->count + READ_SIZE + 1);
  int count = connection->receive(bytes->items + bytes->count, READ_SIZE, waits);
  if (count > 0) bytes->count += count;
  bytes->items[bytes->count] = '\0';
  return count;
}

static void discard(Inbox *inbox) {
  size_t held = inbox->bytes.count - inbox->used;
  size_t count = held < inbox->to_discard ? held : inbox->to_discard;
  inbox->used += (int)count;
  inbox->to_discard -= count;
}

// Bytes before a Content-Length are skipped, so a wrong length costs one message and no more.
static const char *find_header(Inbox *inbox, const char **digits) {
  static const char name[] = "Content-Length:";
  for (; inbox->bytes.count - inbox->used >= (int)strlen(name); inbox->used++) {
    const char *at = inbox->bytes.items + inbox->used;
    if (strncasecmp(at, name, strlen(name)) != 0) continue;
    *digits = at + strlen(name);
    int held = inbox->bytes.count - inbox->used;
    for (int i = 0; i < held && i < LONGEST_HEADER; i++)
      if (starts_with(at + i, "\r\n\r\n")) return at + i + 4;
    if (held < LONGEST_HEADER) break;
  }
  return NULL;
}

Taking take_message(Inbox *inbox, const char **body, int *length) {
  discard(inbox);
  const char *digits;
  if (inbox->to_discard || !(*body = find_header(inbox, &digits))) return MESSAGE_NONE;
  long stated = strtol(digits, NULL, 10);
  int start = (int)(*body - inbox->bytes.items);
  if (stated > LARGEST_MESSAGE) {
    inbox->used = start;
    inbox->to_discard = stated;
    return MESSAGE_TOO_LARGE;
  }
  *length = stated < 0 ? 0 : (int)stated;
  if (inbox->bytes.count - start < *length) return MESSAGE_NONE;
  inbox->used = start + *length;
  return MESSAGE_WHOLE;
}
