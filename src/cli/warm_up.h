// Lets the validator prepare its built-ins on a second thread while the warp compiles.
#pragma once
#include <pthread.h>

#include "warpc.h"

typedef struct {
  pthread_t thread;
  bool is_running;
  WarpcValidator *validate;
  WarpcShader shader;
} WarmUp;

// Does nothing if the options have no validator.
void start_warm_up(WarmUp *warm_up, const WarpcOptions *options);
// May be called more than once.
void finish_warm_up(WarmUp *warm_up);
