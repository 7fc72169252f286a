// --lsp
#pragma once
#include "warpc.h"

// Runs the language server's two halves on the standard streams, and ends the process.
_Noreturn void serve_editor(const WarpcOptions *options);
