// An MSM whose scalars come in classes.
#pragma once

#include "msm/msm.h"

// Puts scalars that are not in classes yet in classes, most equal ones together. 0 gets none.
MUST_CHECK origami_status msm_find_classes(msm_scalars *scalars, arena *owner, origami_error *err);

MUST_CHECK origami_status msm_by_class(const g1_affine *bases, const msm_scalars *scalars, g1 *sum,
                                       origami_error *err);
