// Looks for cells of a machine's circuit that nothing constrains.
#pragma once

#include "gadget/rows.h"

// Fills the circuit from the machine, and changes each cell that this writes, in turn.
// A gate or a lookup must notice each. All copies of the cell change with it, and a word's limbs
// follow the word, so that neither a copy nor a range check hides a cell that is otherwise free.
// Gives how many changes it made.
size_t assert_cells_are_bound(const machine_circuit *c, const machine *m);
