#!/bin/sh
# Writes the C source that holds the given files, for embedded.h.
set -eu
echo '#include "support/embedded.h"'
index=0
for path; do
  echo "static const unsigned char file_${index}[] = {"
  od -An -v -tu1 "$path" | sed 's/[0-9][0-9]*/&,/g'
  echo '0};'
  index=$((index + 1))
done
echo 'const EmbeddedFile embedded_files[] = {'
index=0
for path; do
  echo "{\"$path\", file_$index},"
  index=$((index + 1))
done
echo '{0, 0}};'
