// Finds the name that was probably meant.
#pragma once

typedef struct {
  const char *typed;
  const char *best; // null until a near enough name is offered
  int distance;
} Suggestion;

Suggestion suggestion_for(const char *typed);
void suggestion_offer(Suggestion *suggestion, const char *name);
