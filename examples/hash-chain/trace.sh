#!/bin/sh
# Reads one word a line, and writes a step for each: the word, on all 128 rows.
exec awk 'BEGIN { print "m" } NF { for (row = 0; row < 128; row++) print }'
