#!/usr/bin/env bash
# Prints the man page, made from the help of the command that is given.
set -euo pipefail
talik=$1

verbatim() {
  echo .nf
  sed 's/\\/\\e/g; s/-/\\-/g; s/^/\\\&/'
  echo .fi
}

cat <<END
.\" -*- coding: UTF-8 -*-
.TH TALIK 1 "" "$("$talik" --version)"
.SH NAME
talik \- how far frozen ground is from collapse
.SH SYNOPSIS
.B talik
.IR COMMAND " ..."
.SH DESCRIPTION
Every analysis is a YAML case file. Results go to standard output and to an HDF5 file; progress and
warnings go to standard error.
.SH COMMANDS
END
for command in $("$talik" --help | sed -n 's/^  \([a-z][a-z]*\)  .*/\1/p'); do
  echo ".SS $command"
  "$talik" "$command" --help | verbatim
done
cat <<END
.SH EXIT STATUS
0 an answer, which collapse is; 1 the system failed; 2 wrong input; 3 undecided.
.SH ENVIRONMENT
.TP
.B TALIK_MATERIALS
Folders of material files, between colons, that are searched before the library.
.SH FILES
.TP
.IR PREFIX /share/talik
The manual (README.md and docs), the material library, examples and meshes.
END
