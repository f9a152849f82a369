/* The mesher: a program that the library starts, so that Gmsh never enters the host's process. It
 * loads Gmsh once and forks for each request, so no mesh depends on those before it. */
#include "ground/meshing/mesher_session.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

static void close_above_standard(void) {
#ifdef SYS_close_range
  if (syscall(SYS_close_range, STDERR_FILENO + 1, ~0U, 0) == 0)
    return;
#endif
  enum { KERNELS_USUAL_LIMIT = 1 << 20 };
  const long limit = sysconf(_SC_OPEN_MAX);
  for (int file = STDERR_FILENO + 1; file < limit && file < KERNELS_USUAL_LIMIT; file++)
    close(file);
}

/* Keeps none of the host's files open but the channel, which it returns. */
static int leave_hosts_files(void) {
  close_above_standard();
  const int channel = fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  const int nothing = open("/dev/null", O_RDWR);
  for (int standard = STDIN_FILENO; nothing >= 0 && standard <= STDERR_FILENO; standard++)
    dup2(nothing, standard);
  return channel;
}

/* Ends the mesher if the host leaves meanwhile. The worker dies with it. */
static char *await_reply(int host, int worker, mesher_header *header) {
  struct pollfd watched[] = {{.fd = worker, .events = POLLIN}, {.fd = host, .events = POLLIN}};
  while (poll(watched, 2, -1) < 0 && errno == EINTR)
    ;
  if (watched[1].revents)
    _exit(0);
  char *body = receive_all(worker, header, sizeof *header) ? malloc(header->length + 1) : NULL;
  if (body && receive_all(worker, body, header->length))
    return body;
  free(body);
  return NULL;
}

static bool tell_of_death(int host, int status) {
  const bool is_killed = WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL;
  return send_failure(host, TALIK_SYSTEM_ERROR, "Gmsh ended without a mesh (%s). %s",
                      WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "it exited",
                      is_killed
                          ? "Check free memory"
                          : "Check the geometry, also for slivers and lines that nearly meet");
}

/* The reply passes through here, so that the host never gets half of one. */
static bool delegate(int host, mesher_header request, const char *body) {
  int ends[2], status = 0;
  const pid_t mesher = getpid();
  const pid_t worker = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) ? -1 : fork();
  if (worker < 0) {
    send_failure(host, TALIK_SYSTEM_ERROR,
                 "cannot start a process for Gmsh: %s. Check the limits on processes and memory",
                 strerror(errno));
    return false;
  }
  if (worker == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != mesher)
      _exit(0);
    session_serve((mesher_task)request.code, body, request.length, ends[1]);
  }
  close(ends[1]);
  mesher_header header;
  char *reply = await_reply(host, ends[0], &header);
  const bool has_reply = reply != NULL;
  const bool is_sent = has_reply && send_message(host, header.code, reply, header.length);
  free(reply);
  close(ends[0]);
  waitpid(worker, &status, 0);
  return has_reply ? is_sent : tell_of_death(host, status);
}

int main(void) {
  signal(SIGINT, SIG_IGN); /* these reach the whole group, and are the host's to act on */
  signal(SIGTERM, SIG_IGN);
  signal(SIGCHLD, SIG_DFL);
  prctl(PR_SET_NAME, "talik-mesher");
  setenv("OMP_NUM_THREADS", "1", true); /* a fork keeps no threads */
  setenv("OPENBLAS_NUM_THREADS", "1", true);
  const int host = leave_hosts_files();
  const char *failure = session_open();
  mesher_header request;
  for (bool goes_on = true; goes_on && receive_all(host, &request, sizeof request);) {
    char *body = calloc(request.length + 1, 1);
    goes_on = body && receive_all(host, body, request.length) &&
              (failure ? send_failure(host, TALIK_SYSTEM_ERROR,
                                      "cannot load Gmsh, which meshing needs: %s. Check that "
                                      "Gmsh's library is installed",
                                      failure)
                       : delegate(host, request, body));
    free(body);
  }
  _exit(0); /* Gmsh's destructors have nothing to save */
}
