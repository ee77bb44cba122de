// Dividing a run among the ranks, and proving it.
#pragma once

#include "mpi/ranks.h"

// Every rank calls this. The others do not learn of a failure: end the job with ranks_abort.
origami_status share_prove(job *work, const ranks *all, origami_error *err);
