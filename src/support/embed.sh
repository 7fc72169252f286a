#!/bin/sh
# Writes the C source of a table for embedded.h.
#
#     embed.sh TABLE FOLDER [FILE...]
#
# A file's name in the table is its path without the folder.
set -eu
table=$1
folder=$2
shift 2
echo '#include "support/embedded.h"'
index=0
for path; do
  echo "static const unsigned char file_${index}[] = {"
  od -An -v -tu1 "$path" | sed 's/[0-9][0-9]*/&,/g'
  echo '0};'
  index=$((index + 1))
done
echo "const EmbeddedFile ${table}[] = {"
index=0
for path; do
  echo "{\"${path#"$folder"/}\", file_$index},"
  index=$((index + 1))
done
echo '{0, 0}};'
