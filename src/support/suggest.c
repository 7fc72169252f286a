#include "support/suggest.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

// A change of case counts for less than a change of letter.
enum { LONGEST = 48, CASE_COST = 1, EDIT_COST = 4 };

static int smaller(int a, int b) { return a < b ? a : b; }

static int change_cost(char a, char b) {
  return a == b                                                   ? 0
         : tolower((unsigned char)a) == tolower((unsigned char)b) ? CASE_COST
                                                                  : EDIT_COST;
}

// Damerau-Levenshtein distance.
static int edit_distance(const char *a, int a_length, const char *b, int b_length) {
  int costs[LONGEST + 1][LONGEST + 1];
  for (int i = 0; i <= LONGEST; i++) costs[i][0] = costs[0][i] = i * EDIT_COST;
  for (int i = 1; i <= a_length; i++)
    for (int j = 1; j <= b_length; j++) {
      int cost = smaller(costs[i - 1][j], costs[i][j - 1]) + EDIT_COST;
      cost = smaller(cost, costs[i - 1][j - 1] + change_cost(a[i - 1], b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        cost = smaller(cost, costs[i - 2][j - 2] + EDIT_COST);
      costs[i][j] = cost;
    }
  return costs[a_length][b_length];
}

Suggestion suggestion_for(const char *typed) {
  int edits = (int)strnlen(typed, LONGEST) / 3;
  return (Suggestion){typed, NULL, edits * EDIT_COST + EDIT_COST};
}

void suggestion_offer(Suggestion *suggestion, const char *name) {
  int typed_length = (int)strnlen(suggestion->typed, LONGEST + 1),
      length = (int)strnlen(name, LONGEST + 1);
  if (typed_length > LONGEST || length > LONGEST) return;
  if (abs(typed_length - length) * EDIT_COST >= suggestion->distance) return;
  int distance = edit_distance(suggestion->typed, typed_length, name, length);
  if (distance && distance < suggestion->distance)
    *suggestion = (Suggestion){suggestion->typed, name, distance};
}
