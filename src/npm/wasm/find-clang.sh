#!/bin/sh
# Prints the command that emcc runs to compile C. emcc takes longer to start than most of our files
# take to compile, so the Makefile runs that command itself.
set -eu
words=$(emcc --cflags)
# Only some versions put the compiler first.
case $words in
-*) echo "$(em-config LLVM_ROOT)/clang $words" ;;
*) echo "$words" ;;
esac
