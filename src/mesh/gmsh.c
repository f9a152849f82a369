#include "mesh/gmsh.h"

#include <dlfcn.h>
#include <gmshc.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define TEXT_OF(number) #number
#define VERSIONED(major, minor) "libgmsh.so." TEXT_OF(major) "." TEXT_OF(minor)

/* Calls a function of the SDK by its name, with the type that the header gives it. */
#define GMSH(name) ((__typeof__(gmsh##name) *)dlsym(library, "gmsh" #name))

/* Gmsh holds one model for the whole process. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static void *library;

static talik_status begin(talik_error *error) {
  int failed = 0;
  if (!library)
    library = dlopen(VERSIONED(GMSH_API_VERSION_MAJOR, GMSH_API_VERSION_MINOR), RTLD_LAZY);
  if (!library)
    return FAIL_SYSTEM(error, "cannot load Gmsh, which meshing needs: %s. Install libgmsh-dev",
                       dlerror());
    /* No configuration file is read, since those are scripts too. */
#if GMSH_API_VERSION_MAJOR == 4 && GMSH_API_VERSION_MINOR < 9
  GMSH(Initialize)(0, NULL, 0, &failed);
#else
  GMSH(Initialize)(0, NULL, 0, 0, &failed);
#endif
  GMSH(OptionSetNumber)("General.Terminal", 0, &failed);
  GMSH(OptionSetNumber)("General.NumThreads", 1, &failed);
  GMSH(OptionSetNumber)("General.AbortOnError", 1, &failed); /* stop meshing, without throwing */
  return TALIK_OK;
}

static size_t count_cells(int type, size_t **nodes) {
  size_t *tags = NULL, count = 0, node_count = 0;
  int failed = 0;
  *nodes = NULL;
  GMSH(ModelMeshGetElementsByType)(type, &tags, &count, nodes, &node_count, -1, 0, 1, &failed);
  GMSH(Free)(tags);
  return failed ? 0 : count;
}

static bool has_surface_cells(void) {
  static const int types[] = {2, 3, 9, 10, 16};
  size_t count = 0, *nodes;
  for (int i = 0; i < COUNT_OF(types); i++) {
    count += count_cells(types[i], &nodes);
    GMSH(Free)(nodes);
  }
  return count > 0;
}

static talik_status verdict_of(int failed, talik_error *error) {
  int ignored = 0;
  char *cause = NULL;
  GMSH(LoggerGetLastError)(&cause, &ignored);
  const bool has_cause = cause && *cause;
  if (failed || has_cause)
    error_set(error,
              "Gmsh could not mesh it (%s). Check it, also for slivers and lines that nearly meet",
              has_cause ? cause : "it gave no reason");
  GMSH(Free)(cause);
  return failed || has_cause ? TALIK_BAD_INPUT : TALIK_OK;
}

/* Opens the script, and meshes it unless it has done so itself. */
static talik_status run_script(const char *path, talik_error *error) {
  int failed = 0;
  GMSH(Open)(path, &failed);
  TRY(verdict_of(failed, error));
  if (!has_surface_cells())
    GMSH(ModelMeshGenerate)(2, &failed);
  return verdict_of(failed, error);
}

static talik_status end(talik_status status) {
  int failed = 0;
  if (library) {
    GMSH(Clear)(&failed);
    GMSH(Finalize)(&failed);
  }
  pthread_mutex_unlock(&lock);
  return status;
}

static void release(void *given) {
  GMSH(Free)(given);
}

/* A node's index is its tag, so the list has unused nodes. */
static talik_status take_cells(arena *memory, cell_list *cells) {
  size_t *tags = NULL, count = 0, coordinate_count = 0, unused_count = 0;
  double *coordinates = NULL, *unused = NULL;
  int failed = 0;
  GMSH(ModelMeshGetNodes)
  (&tags, &count, &coordinates, &coordinate_count, &unused, &unused_count, -1, -1, 0, 0, &failed);
  GMSH(Free)(unused);
  const talik_status owned = arena_own(memory, release, tags);
  TRY(arena_own(memory, release, coordinates));
  TRY(owned);
  for (size_t n = 0; n < count; n++)
    cells->node_count = (int)tags[n] >= cells->node_count ? (int)tags[n] + 1 : cells->node_count;
  NEW(memory, cells->nodes, cells->node_count);
  for (size_t n = 0; n < count; n++)
    COPY(cells->nodes[tags[n]], coordinates + 3 * n, 3);
  for (int corners = 3; corners <= 4; corners++) {
    size_t *nodes;
    count = count_cells(corners - 1, &nodes);
    TRY(arena_own(memory, release, nodes));
    for (size_t c = 0; c < count; c++) {
      cell item = {.tag = cells->cell_count + 1, .dimension = 2, .node_count = corners};
      for (int k = 0; k < corners; k++)
        item.nodes[k] = (int)*nodes++;
      APPEND(memory, cells->cells, cells->cell_count, item);
    }
  }
  return TALIK_OK;
}

static talik_status mesh_from_memory(arena *memory, int file, const char *script, cell_list *cells,
                                     talik_error *error) {
  char path[40];
  snprintf(path, sizeof path, "/proc/self/fd/%d", file);
  TRY(begin(error));
  if (file < 0 || write(file, script, strlen(script)) != (ssize_t)strlen(script))
    return FAIL_SYSTEM(error, "cannot hand the geometry to Gmsh. Check free memory");
  TRY(run_script(path, error));
  return take_cells(memory, cells);
}

talik_status gmsh_mesh_script(arena *memory, const char *script, cell_list *cells,
                              talik_error *error) {
  const int file = memfd_create("geometry", MFD_CLOEXEC);
  pthread_mutex_lock(&lock);
  const talik_status status = end(mesh_from_memory(memory, file, script, cells, error));
  if (file >= 0)
    close(file);
  return status;
}

static talik_status mesh_from_file(const char *script_path, const char *mesh_path,
                                   talik_error *error) {
  int failed = 0;
  TRY(begin(error));
  GMSH(OptionSetNumber)("Mesh.RecombineAll", 1, &failed); /* the script may say otherwise */
  TRY(error_place(run_script(script_path, error), error, script_path));
  GMSH(Write)(mesh_path, &failed);
  return failed ? FAIL_SYSTEM(error, "%s: cannot write. Check the disk", mesh_path) : TALIK_OK;
}

talik_status gmsh_mesh_file(const char *script_path, const char *mesh_path, talik_error *error) {
  pthread_mutex_lock(&lock);
  return end(mesh_from_file(script_path, mesh_path, error));
}
