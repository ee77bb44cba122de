// A statement for people to read, and as JSON.
#pragma once

#include "base/bytes.h"
#include "fold/statement.h"

// A screen or so, however long the run and its vectors are. It says when it leaves values out.
void statement_write_text(const origami_statement *statement, writer *out);
// All of it.
void statement_write_json(const origami_statement *statement, writer *out);
