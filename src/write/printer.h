// What the files behind print.h share.
#pragma once
#include "write/print.h"

static inline void put(Printer *printer, const char *text) { text_add(printer->text, text); }

// print.c
// In parentheses if it binds less tightly than `lowest`.
void print_operand(Printer *printer, NodeId id, Precedence lowest);

// print_input.c
// `element` is the index into an array, or 0 if the node has it as a constant.
void print_input(Printer *printer, const Node *node, NodeId element);
bool is_swizzle(const Printer *printer, const NodeId *parts, int count);
void print_swizzle(Printer *printer, const NodeId *parts, int count);

// print_pattern.c
void print_pattern(Printer *printer, const char *pattern, const Node *node);
void print_texture(Printer *printer, const Spelling *spelling, const Node *node);
