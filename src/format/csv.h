// Columns of numbers in CSV files, as programs and spreadsheets save them.
#pragma once

#include "field/fr.h"

// The column that the header calls `name`, down to its last value. More than `most` are refused.
MUST_CHECK origami_status csv_read_column(const char *path, const char *name, size_t most,
                                          arena *owner, fr **values, size_t *count,
                                          origami_error *err);
