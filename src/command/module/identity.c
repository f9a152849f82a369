#include "base/code_hash.h"
#include "command/cli/figures_module.h"

const char *talik_figures_code_hash(void) {
  return code_hash;
}
