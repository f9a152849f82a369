#include "study/workers.h"

#include "linear/suitesparse.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct {
  pid_t process; /* 0 while the slot is free */
  int task;
  worker_report report;
} slot;

static bool start(const worker_plan *plan, slot *free_slot, int task) {
  const pid_t parent = getpid();
  *free_slot = (slot){.task = task};
  const pid_t child = fork();
  if (child == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() == parent)
      plan->work(plan->context, task, &free_slot->report);
    _exit(0);
  }
  free_slot->process = child > 0 ? child : 0;
  return child > 0;
}

static bool finish_one(const worker_plan *plan, slot *slots, int workers) {
  int status = 0;
  const pid_t ended = wait(&status);
  for (slot *at = slots; ended > 0 && at < slots + workers; at++) {
    if (at->process != ended)
      continue;
    if (status != 0) {
      at->report.code = -1;
      error_set(&at->report.error, "the process ended early (%s). Check free memory and run again",
                WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "it exited");
    }
    at->process = 0;
    plan->finish(plan->context, at->task, &at->report);
    return true;
  }
  return false;
}

talik_status workers_run(const worker_plan *plan, const int *tasks, int count, int workers,
                         talik_error *error) {
  const size_t size = (size_t)workers * sizeof(slot);
  slot *slots = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (slots == MAP_FAILED)
    return TALIK_OUT_OF_MEMORY;
  blas_use_one_thread();    /* or every child would start OpenBLAS's threads anew */
  signal(SIGCHLD, SIG_DFL); /* an inherited "ignore" would hide the children's ends */
  fflush(NULL);
  int started = 0, running = 0;
  while (started < count || running > 0) {
    slot *free_slot = slots;
    while (running < workers && free_slot->process)
      free_slot++;
    if (started < count && running < workers && start(plan, free_slot, tasks[started])) {
      started++;
      running++;
    } else if (running > 0) {
      running -= finish_one(plan, slots, workers);
    } else {
      break;
    }
  }
  const int cause = errno;
  munmap(slots, size);
  if (started < count)
    return FAIL_SYSTEM(error, "cannot start a process: %s. Check free memory", strerror(cause));
  return TALIK_OK;
}
