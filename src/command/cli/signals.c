#include "command/cli/signals.h"

#include <pthread.h>

static volatile sig_atomic_t caught;
static sigset_t termination;

static void note_signal(int number) {
  caught = number;
}

static void *await_termination(void *unused) {
  int number;
  if (sigwait(&termination, &number) == 0)
    caught = number;
  return unused;
}

/* METIS takes the handler of SIGTERM while it works, and would take the signal for an error of its
 * own. So all threads block it, and one waits for it. A second one changes nothing, since `timeout`
 * and schedulers send it both to a process and to its group. A second Ctrl-C ends the process. */
interrupt_flag signals_catch(void) {
  enum { STACK = 256 << 10 };
  const struct sigaction action = {.sa_handler = note_signal,
                                   .sa_flags = (int)(SA_RESETHAND | SA_RESTART)};
  pthread_attr_t attributes;
  pthread_t waiter;
  sigaction(SIGINT, &action, NULL);
  sigemptyset(&termination);
  sigaddset(&termination, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &termination, NULL);
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, STACK);
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  if (pthread_create(&waiter, &attributes, await_termination, NULL) != 0) {
    sigaction(SIGTERM, &action, NULL);
    pthread_sigmask(SIG_UNBLOCK, &termination, NULL);
  }
  pthread_attr_destroy(&attributes);
  return &caught;
}

void signals_pass_on(void) {
  if (!caught)
    return;
  signal(SIGTERM, SIG_DFL);
  pthread_sigmask(SIG_UNBLOCK, &termination, NULL);
  raise(caught);
}
