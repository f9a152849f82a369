/* A container's limits, from files laid out as the kernel shows them. */
#include "base/control_group.h"
#include "input/formats/file.h"
#include "support.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>

static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *place) {
  (void)facts, (void)kind, (void)place;
  return remove(path);
}

static void remove_tree(void *root) {
  nftw(root, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

static const char *new_root(arena *memory) {
  text_buffer root = {.memory = memory};
  text_add(&root, "/tmp/talik-groups-XXXXXX");
  assert_non_null(mkdtemp(root.data));
  assert_ok(arena_own(memory, remove_tree, root.data));
  return root.data;
}

static void put(arena *memory, const char *root, const char *name, const char *text) {
  const char *path = path_join(memory, root, name);
  assert_ok(folder_create(memory, path_folder(memory, path), &test_error));
  FILE *file = fopen(path, "we");
  assert_non_null(file);
  fputs(text, file);
  fclose(file);
}

static void version_2_takes_the_tightest_group_above(void **state) {
  const char *root = new_root(*state);
  assert_true(isinf(control_group_cores(root)));
  put(*state, root, "cgroup", "0::/job/step\n");
  put(*state, root, "mountinfo",
      text_format(*state,
                  "21 1 0:20 / /proc rw - proc proc rw\n"
                  "30 1 0:26 / %s/fs rw shared:4 - cgroup2 cgroup2 rw\n",
                  root));
  put(*state, root, "fs/job/step/cpu.max", "max 100000\n");
  put(*state, root, "fs/job/step/memory.max", "max\n");
  assert_true(isinf(control_group_cores(root)) && isinf(control_group_memory(root)));
  put(*state, root, "fs/job/cpu.max", "75000 50000\n");
  put(*state, root, "fs/cpu.max", "400000 100000\n");
  put(*state, root, "fs/job/memory.max", "8589934592\n");
  put(*state, root, "cpu.max", "1000 100000\n"); /* above the mount, so no group's */
  assert_near(control_group_cores(root), 1.5, 0);
  assert_near(control_group_memory(root), 8589934592.0, 0);
}

static void version_1_in_a_container_that_sees_only_its_own_group(void **state) {
  const char *root = new_root(*state);
  put(*state, root, "cgroup",
      "5:cpuset:/other\n4:cpuacct,cpu:/docker/a1\n3:memory:/docker/a1\n0::/\n");
  put(*state, root, "mountinfo",
      text_format(*state,
                  "30 1 0:26 / %s/set rw - cgroup cgroup rw,cpuset\n"
                  "31 1 0:27 /docker/a1 %s/cpu rw - cgroup cgroup rw,cpuacct,cpu\n"
                  "32 1 0:28 /docker %s/memory rw - cgroup cgroup rw,memory\n",
                  root, root, root));
  put(*state, root, "cpu/cpu.cfs_period_us", "100000\n");
  put(*state, root, "cpu/cpu.cfs_quota_us", "-1\n");
  assert_true(isinf(control_group_cores(root)));
  put(*state, root, "cpu/cpu.cfs_quota_us", "300000\n");
  put(*state, root, "memory/a1/memory.limit_in_bytes", "536870912\n");
  assert_near(control_group_cores(root), 3, 0);
  assert_near(control_group_memory(root), 536870912, 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {TEST(version_2_takes_the_tightest_group_above),
                                     TEST(version_1_in_a_container_that_sees_only_its_own_group)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
