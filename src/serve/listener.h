/* The Unix socket on which om-serve listens. */
#ifndef OM_SERVE_LISTENER_H
#define OM_SERVE_LISTENER_H

#include <sys/stat.h>

struct listener {
    const char *name;
    int fd;             /* -1 once it is closed */
    struct stat status; /* of the file that this program has made */
};

/* Replaces a socket that nobody listens on, and refuses any other file of that name. */
void listener_open(struct listener *listener, const char *name);

/* Closes the socket, and removes its file unless another has taken the name. It may be repeated. */
void listener_close(struct listener *listener);

#endif
