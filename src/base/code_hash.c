#include "base/code_hash.h"

const char code_hash[] = TALIK_CODE_HASH;
