/* Ctrl-C and SIGTERM, which end a run in good order. */
#pragma once

#include "base/progress.h"

/* Call it before any thread starts. The flag becomes the number of the signal. */
interrupt_flag signals_catch(void);

/* Dies of the signal, if one came, which tells a calling script to stop too. */
void signals_pass_on(void);
