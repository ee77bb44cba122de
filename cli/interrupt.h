// Putting off SIGINT, SIGTERM and SIGHUP until the files are whole.
#pragma once

#include <stdbool.h>

// From now on such a signal is only noted. The same one a second time acts at once.
void interrupt_defer(void);
bool interrupt_is_pending(void);
// Ends the process by the signal that was noted, if one was.
void interrupt_deliver(void);
