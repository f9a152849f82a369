/* The mesher is carried in the library, so no install can part the two. It is
 * started by posix_spawn, which unlike fork is safe in a host with threads. */
#include "ground/meshing/gmsh_process.h"

#include "base/machine.h"
#include "ground/meshing/scratch_file.h"

#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#ifndef MFD_EXEC
#define MFD_EXEC 0x10U /* since Linux 6.3 */
#endif

static const unsigned char mesher[] = {
#include "mesher.inc"
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pid_t parent, child; /* 0 while there is none */
static int channel;
static _Atomic int keepers;

/* After a fork the process is the other side's, which goes on using it. */
static void end_process(void) {
  if (!child)
    return;
  if (parent == getpid()) {
    shutdown(channel, SHUT_RDWR);
    while (waitpid(child, NULL, 0) < 0 && errno == EINTR)
      ;
  }
  close(channel);
  child = 0;
}

void gmsh_process_end(void) {
  pthread_mutex_lock(&lock);
  end_process();
  pthread_mutex_unlock(&lock);
}

static void release(void *unused) {
  (void)unused;
  if (--keepers == 0)
    gmsh_process_end();
}

talik_status gmsh_process_keep(arena *memory) {
  keepers++;
  return arena_own(memory, release, NULL);
}

/* A host may have closed its standard descriptors, which the child's are about to replace. */
static int above_standard(int descriptor) {
  if (descriptor < 0 || descriptor > STDERR_FILENO)
    return descriptor;
  const int moved = fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  close(descriptor);
  return moved;
}

/* These return the cause of a failure, or 0. */
static int spawn(const char *path, int childs_end) {
  char name[] = "talik-mesher", *const arguments[] = {name, NULL};
  posix_spawn_file_actions_t actions;
  int cause = posix_spawn_file_actions_init(&actions);
  if (cause)
    return cause;
  cause = posix_spawn_file_actions_adddup2(&actions, childs_end, STDIN_FILENO);
  cause = cause ? cause : posix_spawn(&child, path, &actions, NULL, arguments, environ);
  posix_spawn_file_actions_destroy(&actions);
  return cause;
}

static int start_from(const char *path) {
  int ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
    return errno;
  channel = above_standard(ends[0]);
  const int cause = channel < 0 ? errno : spawn(path, ends[1]);
  close(ends[1]);
  if (cause) {
    close(channel);
    child = 0;
  }
  parent = getpid();
  return cause;
}

static int start_from_memory(void) {
  char path[PATH_MAX];
  int program = memfd_create("talik-mesher", MFD_CLOEXEC | MFD_EXEC);
  if (program < 0 && errno == EINVAL)
    program = memfd_create("talik-mesher", MFD_CLOEXEC);
  program = above_standard(program);
  if (program < 0)
    return errno;
  int cause = memory_file_fill(program, mesher, sizeof mesher, path);
  cause = cause ? cause : start_from(path);
  close(program);
  return cause;
}

static int start_from_folder(const char *folder) {
  enum { MOST_TRIES = 100, PAUSE_MICROSECONDS = 10000 };
  char path[PATH_MAX];
  int cause = scratch_file_create(folder, mesher, sizeof mesher, path);
  if (cause)
    return cause;
  /* If another thread forked while the file was written, its child holds it open until it execs. */
  for (int tries = 1; (cause = start_from(path)) == ETXTBSY && tries < MOST_TRIES; tries++)
    usleep(PAUSE_MICROSECONDS);
  unlink(path);
  return cause;
}

/* A program in memory may be forbidden, and has no path without /proc. */
static talik_status start_process(talik_error *error) {
  char words[128];
  int cause = start_from_memory();
  for (int i = 0; cause && i < SCRATCH_FOLDERS; i++)
    if (scratch_folder(i))
      cause = start_from_folder(scratch_folder(i));
  if (!cause)
    return TALIK_OK;
  return FAIL_SYSTEM(error,
                     "cannot start the process for Gmsh: %s. Set TMPDIR to a folder where you may "
                     "write and run programs, check the limits on processes, files and memory, or "
                     "give the case a mesh file",
                     strerror_r(cause, words, sizeof words));
}

/* False if it is interrupted first. */
static bool await_reply(interrupt_flag interrupt) {
  enum { MILLISECONDS = 100 };
  struct pollfd watched = {.fd = channel, .events = POLLIN};
  while (!interrupt_is_set(interrupt)) {
    const int ready = poll(&watched, 1, MILLISECONDS);
    if (ready > 0 || (ready < 0 && errno != EINTR))
      return true;
  }
  return false;
}

static bool exchange_headers(mesher_task task, const char *body, size_t length,
                             interrupt_flag interrupt, mesher_header *reply) {
  if (child && parent == getpid() && send_message(channel, task, body, length) &&
      await_reply(interrupt) && receive_all(channel, reply, sizeof *reply))
    return true;
  end_process();
  return false;
}

static talik_status fail_of_system(const char *message, talik_error *error) {
  talik_error limit = {""};
  const bool is_limited = memory_limit_advice(&limit);
  return FAIL_SYSTEM(error, "%s%s%s", message, is_limited ? ". " : "", limit.message);
}

static talik_status ask(arena *memory, mesher_task task, const char *body, size_t length,
                        interrupt_flag interrupt, const void **reply, talik_error *error) {
  static const char ended[] = "the process for Gmsh ended early. Check free memory";
  mesher_header header;
  if (!exchange_headers(task, body, length, interrupt, &header)) {
    if (interrupt_is_set(interrupt))
      return fail_interrupted(error);
    TRY(start_process(error));
    if (!exchange_headers(task, body, length, interrupt, &header))
      return interrupt_is_set(interrupt) ? fail_interrupted(error) : fail_of_system(ended, error);
  }
  char *bytes = arena_array(memory, header.length + 1, 1);
  if (!bytes || !receive_all(channel, bytes, header.length)) {
    end_process();
    return bytes ? fail_of_system(ended, error) : TALIK_OUT_OF_MEMORY;
  }
  *reply = bytes;
  if (header.code == TALIK_SYSTEM_ERROR)
    return fail_of_system(bytes, error);
  if (header.code == TALIK_BAD_INPUT)
    return FAIL_INPUT(error, "%s", bytes);
  return (talik_status)header.code;
}

talik_status gmsh_process_ask(arena *memory, mesher_task task, const char *body, size_t length,
                              interrupt_flag interrupt, const void **reply, talik_error *error) {
  TRY(gmsh_process_keep(memory));
  pthread_mutex_lock(&lock);
  const talik_status status = ask(memory, task, body, length, interrupt, reply, error);
  pthread_mutex_unlock(&lock);
  return status;
}
