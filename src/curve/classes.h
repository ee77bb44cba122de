// An MSM whose scalars come in classes.
#pragma once

#include "curve/msm.h"

MUST_CHECK origami_status msm_by_class(const g1_affine *bases, const msm_scalars *scalars, g1 *sum,
                                       origami_error *err);
