/* Which code this is. */
#pragma once

/* A hash of the sources and the material library, made by the build. */
extern const char code_hash[];
