#include "command/cli/deferred.h"

#include "base/machine.h"
#include "command/cli/cli.h"

#include <dlfcn.h>
#include <errno.h>
#include <stdio.h>
#include <unistd.h>

void *deferred_bind(deferred_function *function) {
  const int callers_errno = errno;
  void *library = dlopen(function->library, RTLD_LAZY | RTLD_GLOBAL);
  void *address = library ? dlsym(library, function->name) : NULL;
  if (!address) {
    talik_error remedy = {"Install the library"};
    memory_limit_advice(&remedy);
    fprintf(stderr, "talik: error: cannot load %s (%s). %s\n", function->library, dlerror(),
            remedy.message);
    _exit(EXIT_SYSTEM);
  }
  function->address = address;
  errno = callers_errno;
  return address;
}
