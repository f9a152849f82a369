#include "command/study/workers.h"

#include "ground/meshing/gmsh_process.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum { NO_TASK = -1 };

/* A worker takes one task after another, which spares each the cost of fresh memory. */
typedef struct {
  pid_t process; /* 0 if there is none */
  int task;
} worker;

static _Noreturn void serve(const worker_plan *plan, int channel, pid_t parent) {
  int task;
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  while (getppid() == parent && recv(channel, &task, sizeof task, 0) == sizeof task &&
         task != NO_TASK) {
    worker_report report = {0};
    plan->work(plan->context, task, &report);
    send(channel, &report, sizeof report, MSG_NOSIGNAL);
  }
  gmsh_process_end();
  _exit(0);
}

static bool hire(const worker_plan *plan, worker *hired, struct pollfd *channel) {
  int ends[2];
  const pid_t parent = getpid();
  if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0)
    return false;
  const pid_t child = fork();
  if (child == 0)
    serve(plan, ends[1], parent);
  close(ends[1]);
  if (child < 0) {
    close(ends[0]);
    return false;
  }
  hired->process = child;
  *channel = (struct pollfd){.fd = ends[0], .events = POLLIN};
  return true;
}

/* Returns how the process ended. */
static int dismiss(worker *leaving, struct pollfd *channel) {
  const int task = NO_TASK;
  int status = 0;
  send(channel->fd, &task, sizeof task, MSG_NOSIGNAL);
  close(channel->fd);
  waitpid(leaving->process, &status, 0);
  leaving->process = 0;
  channel->fd = -1;
  return status;
}

static void take_report(const worker_plan *plan, worker *from, struct pollfd *channel) {
  worker_report report;
  if (recv(channel->fd, &report, sizeof report, 0) != sizeof report) {
    const int status = dismiss(from, channel);
    report = (worker_report){.code = -1};
    error_set(&report.error, "the process ended early (%s). Check free memory and run again",
              WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "it exited");
  }
  plan->finish(plan->context, from->task, &report);
  from->task = NO_TASK;
}

talik_status workers_run(arena *memory, const worker_plan *plan, const int *tasks, int count,
                         int workers, talik_error *error) {
  worker *staff;
  struct pollfd *channels;
  NEW(memory, staff, workers);
  NEW(memory, channels, workers);
  for (int w = 0; w < workers; w++)
    staff[w].task = channels[w].fd = NO_TASK;
  fflush(NULL);
  int started = 0, running = 0;
  do {
    const int ready = running > 0 ? poll(channels, (nfds_t)workers, -1) : 0;
    for (int w = 0; w < workers; w++) {
      if (ready > 0 && channels[w].revents) {
        take_report(plan, &staff[w], &channels[w]);
        running--;
      }
      if (staff[w].task != NO_TASK)
        continue;
      if (started < count && (staff[w].process || hire(plan, &staff[w], &channels[w]))) {
        staff[w].task = tasks[started++];
        send(channels[w].fd, &staff[w].task, sizeof(int), MSG_NOSIGNAL);
        running++;
      } else if (staff[w].process) {
        dismiss(&staff[w], &channels[w]);
      }
    }
  } while (running > 0);
  if (started < count)
    return FAIL_SYSTEM(error, "cannot start a process: %s. Check free memory", strerror(errno));
  return TALIK_OK;
}
