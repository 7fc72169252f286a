// What the stages have said, as the library's callers get it: in reading order, with lines and
// columns, and with notes on the macros and includes through which the text came.
#pragma once
#include "support/context.h"

typedef LIST(WarpcDiagnostic) Diagnostics;

Diagnostics list_diagnostics(Context *context);
