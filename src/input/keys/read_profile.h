/* Temperature against depth, typed or from a borehole's file. */
#pragma once

#include "input/formats/reader.h"

table read_profile(reader *in, node *at);
