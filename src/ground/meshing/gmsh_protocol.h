/* What the library and the mesher say to each other, over a stream socket that is the mesher's
 * standard input. Each request gets one reply. */
#pragma once

#include "talik.h"

#include <errno.h>
#include <sys/socket.h>

typedef enum {
  MESH_OWN_SCRIPT, /* the body is the script; the reply's is a mesher_cells and its arrays */
  MESH_USERS_FILE  /* the body is the script's path, a NUL, and the path of the mesh to write */
} mesher_task;

typedef struct {
  size_t length; /* of the body that follows */
  size_t code;   /* a request's mesher_task, or a reply's talik_status. A failure's body is its
                    message */
} mesher_header;

/* Then come the nodes' tags, their x, y and z, and the tags of each triangle's and each
 * quadrilateral's corners. Tags are size_t. */
typedef struct {
  size_t nodes, triangles, quadrilaterals;
} mesher_cells;

static inline bool send_all(int channel, const void *bytes, size_t length) {
  for (size_t done = 0; done < length;) {
    const ssize_t put = send(channel, (const char *)bytes + done, length - done, MSG_NOSIGNAL);
    if (put < 0 && errno != EINTR)
      return false;
    done += put > 0 ? (size_t)put : 0;
  }
  return true;
}

static inline bool receive_all(int channel, void *bytes, size_t length) {
  for (size_t done = 0; done < length;) {
    const ssize_t got = recv(channel, (char *)bytes + done, length - done, 0);
    if (got == 0 || (got < 0 && errno != EINTR))
      return false;
    done += got > 0 ? (size_t)got : 0;
  }
  return true;
}

static inline bool send_message(int channel, size_t code, const void *body, size_t length) {
  const mesher_header header = {length, code};
  return send_all(channel, &header, sizeof header) && send_all(channel, body, length);
}
