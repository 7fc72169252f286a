#pragma once
float once(float x) { return sin(x); }
