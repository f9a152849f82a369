/* A material's keys for thaw and salt. */
#pragma once

#include "ground/material/material.h"
#include "input/formats/reader.h"

/* Reads them last, since salt shifts all the laws that have been read. */
void read_thaw(reader *in, node *at, material *laws);
