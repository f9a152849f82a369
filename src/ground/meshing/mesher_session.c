#include "ground/meshing/mesher_session.h"

#include "ground/meshing/scratch_file.h"

#include <dlfcn.h>
#include <gmshc.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define TEXT_OF(number) #number
#define VERSIONED(major, minor) "libgmsh.so." TEXT_OF(major) "." TEXT_OF(minor)

/* Calls a function of the SDK by its name, with the type that the header gives it. */
#define GMSH(name) ((__typeof__(gmsh##name) *)dlsym(library, "gmsh" #name))

enum {
  TRIANGLE = 2,
  QUADRILATERAL = 3,
  TRIANGLE_6 = 9,
  QUADRILATERAL_9 = 10,
  QUADRILATERAL_8 = 16
};

static void *library;
static int reply_channel;
static const char *mesh_path; /* NULL if the cells are to be sent */

bool send_failure(int channel, talik_status status, const char *format, ...) {
  talik_error error;
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(error.message, sizeof error.message, format, arguments);
  va_end(arguments);
  return send_message(channel, status, error.message, strlen(error.message));
}

/* Gmsh asks FLTK about tooltips even without a window. FLTK would then create its preference files
 * in the home folder and in /etc, unless Fl::options_read_ says that it has read them. */
static void spare_preferences(void) {
  unsigned char *are_read = dlsym(library, "_ZN2Fl13options_read_E");
  if (are_read)
    *are_read = true;
}

/* Most of the load is the search for symbols through ninety libraries. One that is loaded alone
 * searches only those that it needs, which saves a quarter. A failure shows when Gmsh is loaded. */
static void load_dependencies(void) {
  char names[] = TALIK_GMSH_NEEDS;
  for (char *space; (space = strrchr(names, ' ')); *space = '\0')
    dlopen(space + 1, RTLD_LAZY);
}

const char *session_open(void) {
  int failed = 0;
  load_dependencies();
  library = dlopen(VERSIONED(GMSH_API_VERSION_MAJOR, GMSH_API_VERSION_MINOR), RTLD_LAZY);
  if (!library)
    return dlerror();
  spare_preferences();
  /* No configuration file is read, since those are scripts too. */
#if GMSH_API_VERSION_MAJOR == 4 && GMSH_API_VERSION_MINOR < 9
  GMSH(Initialize)(0, NULL, 0, &failed);
#else
  GMSH(Initialize)(0, NULL, 0, 0, &failed);
#endif
  if (failed)
    return "it did not initialise";
  GMSH(OptionSetNumber)("General.Terminal", 0, &failed);
  GMSH(OptionSetNumber)("General.NumThreads", 1, &failed);
  GMSH(OptionSetNumber)("General.AbortOnError", 1, &failed); /* stop meshing, without throwing */
  return NULL;
}

static void end_if_failed(int failed) {
  int ignored = 0;
  char *cause = NULL;
  GMSH(LoggerGetLastError)(&cause, &ignored);
  const bool has_cause = cause && *cause;
  if (!failed && !has_cause)
    return;
  if (!has_cause && errno == ENOMEM)
    send_message(reply_channel, TALIK_OUT_OF_MEMORY, "", 0);
  else
    send_failure(
        reply_channel, TALIK_BAD_INPUT,
        "Gmsh could not mesh it (%s). Check it, also for slivers and lines that nearly meet",
        has_cause ? cause : "it gave no reason");
  _exit(0);
}

static size_t cells_of(int type, size_t **corners) {
  size_t *tags = NULL, count = 0, corner_count = 0;
  int failed = 0;
  GMSH(ModelMeshGetElementsByType)(type, &tags, &count, corners, &corner_count, -1, 0, 1, &failed);
  end_if_failed(failed);
  return count;
}

static bool has_surface_cells(void) {
  size_t *corners;
  return cells_of(TRIANGLE, &corners) || cells_of(QUADRILATERAL, &corners) ||
         cells_of(TRIANGLE_6, &corners) || cells_of(QUADRILATERAL_9, &corners) ||
         cells_of(QUADRILATERAL_8, &corners);
}

static void send_cells(void) {
  size_t *tags = NULL, *triangles = NULL, *quadrilaterals = NULL, length, unused_length;
  double *coordinates = NULL, *unused = NULL;
  mesher_cells counts = {0, cells_of(TRIANGLE, &triangles),
                         cells_of(QUADRILATERAL, &quadrilaterals)};
  int failed = 0;
  GMSH(ModelMeshGetNodes)
  (&tags, &counts.nodes, &coordinates, &length, &unused, &unused_length, -1, -1, 0, 0, &failed);
  end_if_failed(failed);
  const struct {
    const void *bytes;
    size_t length;
  } parts[] = {{&counts, sizeof counts},
               {tags, counts.nodes * sizeof *tags},
               {coordinates, 3 * counts.nodes * sizeof *coordinates},
               {triangles, 3 * counts.triangles * sizeof *triangles},
               {quadrilaterals, 4 * counts.quadrilaterals * sizeof *quadrilaterals}};
  mesher_header header = {0, TALIK_OK};
  for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
    header.length += parts[i].length;
  send_all(reply_channel, &header, sizeof header);
  for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
    send_all(reply_channel, parts[i].bytes, parts[i].length);
}

/* MSH 2.2 would lose the groups of a script that sets Mesh.SaveAll. */
static void write_mesh(void) {
  int failed = 0;
  GMSH(OptionSetNumber)("Mesh.MshFileVersion", 4.1, &failed);
  GMSH(Write)(mesh_path, &failed);
  if (failed)
    send_failure(reply_channel, TALIK_SYSTEM_ERROR, "%s: cannot write. Check the disk", mesh_path);
  else
    send_message(reply_channel, TALIK_OK, "", 0);
}

/* Meshes, unless the script has done so itself. */
static _Noreturn void finish(void) {
  int failed = 0;
  if (!has_surface_cells())
    GMSH(ModelMeshGenerate)(2, &failed);
  end_if_failed(failed);
  if (mesh_path)
    write_mesh();
  else
    send_cells();
  _exit(0);
}

/* Gmsh runs only files. One in memory leaves nothing behind, but has no path without /proc. */
static void run_script(void (*run)(const char *, int *), const char *script, size_t length,
                       int *failed) {
  char path[PATH_MAX];
  const int file = memfd_create("script", MFD_CLOEXEC);
  const bool is_in_memory = file >= 0 && memory_file_fill(file, script, length, path) == 0;
  bool is_held = is_in_memory;
  for (int i = 0; !is_held && i < SCRATCH_FOLDERS; i++)
    is_held =
        scratch_folder(i) && scratch_file_create(scratch_folder(i), script, length, path) == 0;
  if (!is_held) {
    send_failure(reply_channel, TALIK_SYSTEM_ERROR,
                 "cannot hand the script to Gmsh. Check free memory, or set TMPDIR to a folder "
                 "where you may write");
    _exit(0);
  }
  errno = 0;
  run(path, failed);
  if (!is_in_memory)
    unlink(path);
}

/* `Exit;` calls exit() while the script is still open. Until its end, only a script can mesh. */
static void finish_after_exit(void) {
  static const char command[] = "Mesh 2;\n";
  int failed = 0;
  end_if_failed(failed);
  if (!has_surface_cells())
    run_script(GMSH(Merge), command, strlen(command), &failed);
  end_if_failed(failed);
  finish();
}

void session_serve(mesher_task task, const char *body, size_t length, int channel) {
  int failed = 0;
  reply_channel = channel;
  if (task == MESH_USERS_FILE) {
    mesh_path = body + strlen(body) + 1;
    GMSH(OptionSetNumber)("Mesh.RecombineAll", 1, &failed); /* the script may say otherwise */
    atexit(finish_after_exit);
    errno = 0;
    GMSH(Open)(body, &failed);
  } else {
    run_script(GMSH(Open), body, length, &failed);
  }
  end_if_failed(failed);
  finish();
}
