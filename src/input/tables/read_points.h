/* The points of a line in a section, typed or from a survey's file. */
#pragma once

#include "input/formats/reader.h"

/* x and y in metres, or no rows after a problem. The caller rewrites the node with those that it
 * keeps. */
table read_points(reader *in, node *at);
