// Cuts what the editor sends into messages.
#pragma once
#include "editor/server.h"
#include "support/text.h"

typedef struct {
  Text bytes;
  int used;          // by the messages that have been taken
  size_t to_discard; // what is still to come of a message that is too large
} Inbox;

typedef enum { MESSAGE_NONE, MESSAGE_WHOLE, MESSAGE_TOO_LARGE } Taking;

// Gives what `receive` gave.
int fill_inbox(Inbox *inbox, const Connection *connection, bool waits);
// The body lasts until the inbox is filled again.
Taking take_message(Inbox *inbox, const char **body, int *length);
