// What this process may use of the machine.
#pragma once

// The cores that it may run on, or fewer where its control group has a quota of CPU time.
unsigned limits_cores(void);

// The bytes of memory that the machine, its control group and its resource limits allow.
double limits_memory(void);
