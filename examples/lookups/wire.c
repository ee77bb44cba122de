#include <sys/socket.h>

#include "parties.h"

// No signal is caught here, so a blocking call moves all the bytes unless the wire is cut.

bool wire_send(void *wire, const uint8_t *bytes, size_t size) {
    return send(*(int *)wire, bytes, size, MSG_NOSIGNAL) == (ssize_t)size;
}

bool wire_receive(void *wire, uint8_t *bytes, size_t size) {
    return size == 0 || recv(*(int *)wire, bytes, size, MSG_WAITALL) == (ssize_t)size;
}
