#include "input/formats/lock.h"

#include "input/formats/path.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
  const char *path;
  int descriptor;
} lock_file;

static bool means_no_locks(int cause) {
  enum { KERNELS_ENOTSUPP = 524 }; /* which Cray's file systems pass on, and libc has no name for */
  return cause == ENOLCK || cause == ENOSYS || cause == EOPNOTSUPP || cause == KERNELS_ENOTSUPP;
}

static int lock(const lock_file *file, int kind) {
  while (flock(file->descriptor, kind) != 0)
    if (errno != EINTR)
      return errno;
  return 0;
}

static bool is_in_place(const lock_file *file) {
  struct stat opened, named;
  return fstat(file->descriptor, &opened) == 0 && lstat(file->path, &named) == 0 &&
         opened.st_dev == named.st_dev && opened.st_ino == named.st_ino;
}

/* Whoever can hold it alone removes it. */
static void release(void *context) {
  const lock_file *file = context;
  if (file->descriptor < 0)
    return;
  const int cause = lock(file, LOCK_EX | LOCK_NB);
  if (cause != EWOULDBLOCK && is_in_place(file))
    unlink(file->path);
  lock(file, LOCK_UN); /* a forked process may still have the descriptor */
  close(file->descriptor);
}

/* Returns the cause of a failure, or 0. A holder may remove the file while this waits for it. */
static int open_and_lock(lock_file *file, int kind) {
  for (;;) {
    file->descriptor = open(file->path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file->descriptor >= 0) {
      fchmod(file->descriptor, 0666); /* for everyone who can write to the folder */
    } else if (errno == EEXIST) {
      file->descriptor = open(file->path, O_RDWR | O_NOFOLLOW | O_CLOEXEC);
      if (file->descriptor < 0 && (errno == ENOENT || errno == ESTALE))
        continue;
    }
    if (file->descriptor < 0)
      return errno;
    const int cause = lock(file, kind);
    if (cause != ESTALE && (cause || is_in_place(file)))
      return cause;
    close(file->descriptor);
  }
}

static talik_status take(arena *memory, const char *path, int kind, lock_file **taken, int *cause,
                         talik_error *error) {
  NEW(memory, *taken, 1);
  **taken = (lock_file){path, -1};
  TRY(arena_own(memory, release, *taken));
  TRY(arena_verdict(memory, TALIK_OK, error));
  *cause = open_and_lock(*taken, kind);
  if (*cause && *cause != EWOULDBLOCK && !means_no_locks(*cause))
    return path_failure(path, "lock the folder", *cause, error);
  return TALIK_OK;
}

talik_status folder_lock(arena *memory, const char *folder, bool *is_held, talik_error *error) {
  lock_file *file;
  int cause;
  TRY(take(memory, path_join(memory, folder, ".talik-lock"), LOCK_EX, &file, &cause, error));
  *is_held = cause == 0;
  return TALIK_OK;
}

/* A holder has a shared lock, and the file has its purpose. Newcomers come one at a time. */
static talik_status claim_in_turn(arena *memory, const char *path, uint64_t purpose,
                                  claim_outcome *outcome, talik_error *error) {
  lock_file *file;
  int cause;
  uint64_t stated;
  for (;;) {
    TRY(take(memory, path, LOCK_EX | LOCK_NB, &file, &cause, error));
    if (cause == 0 && (pwrite(file->descriptor, &purpose, sizeof purpose, 0) != sizeof purpose ||
                       fdatasync(file->descriptor) != 0))
      return path_failure(path, "write", errno, error);
    cause = lock(file, LOCK_SH);
    if (cause != ESTALE && (cause || is_in_place(file)))
      break; /* or else its last holder has just left */
  }
  if (cause)
    return path_failure(path, "lock the folder", cause, error);
  const bool is_same =
      pread(file->descriptor, &stated, sizeof stated, 0) == sizeof stated && stated == purpose;
  *outcome = is_same ? CLAIM_HELD : CLAIM_REFUSED;
  return TALIK_OK;
}

static talik_status claim_once(arena *memory, const char *folder, uint64_t purpose,
                               claim_outcome *outcome, talik_error *error) {
  arena *turn;
  bool has_locks = false;
  NEW_ARENA(memory, turn);
  *outcome = CLAIM_WITHOUT_LOCKS;
  talik_status status = folder_lock(turn, folder, &has_locks, error);
  if (has_locks)
    status =
        claim_in_turn(memory, path_join(memory, folder, ".talik-claim"), purpose, outcome, error);
  arena_free(turn);
  return status;
}

/* The workers of a sweep that has just been killed hold its claim until they are gone too. */
talik_status folder_claim(arena *memory, const char *folder, uint64_t purpose,
                          claim_outcome *outcome, talik_error *error) {
  enum { MOST_TRIES = 20, PAUSE_MICROSECONDS = 100000 };
  for (int tries = 1;; tries++) {
    arena *held;
    NEW_ARENA(memory, held);
    TRY(claim_once(held, folder, purpose, outcome, error));
    if (*outcome != CLAIM_REFUSED || tries == MOST_TRIES)
      return TALIK_OK;
    arena_free(held);
    usleep(PAUSE_MICROSECONDS);
  }
}
