// Makes the functions of a random warp, and the statements that call them.
#pragma once
#include "random_steps.h"

// Makes a routine visible, and returns its text.
const char *add_routine(Maker *maker);
// Calls the routine, and keeps its result in a new variable. What it passes back may go to new
// variables too. Null if it may not be called here.
Step *call_step(Maker *maker, Place place, const Routine *routine);
