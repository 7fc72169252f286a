// Makes the loops of a random warp. Each has a counter that only rises and that its body cannot
// change, and a bound that cannot pass a small number, so each ends whatever else is NaN.
#pragma once
#include "random_steps.h"

Step *random_loop(Maker *maker, Place place);
