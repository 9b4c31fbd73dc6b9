/*
 * Times in the form that --time-format names: with the conversions of strptime(3), or `excel`.
 *
 * strptime itself is not used. What it takes differs between C libraries, it reads 26 as a year of
 * the first century, and it knows no fractions of a second.
 */
#ifndef OM_TIME_TIME_FORMAT_H
#define OM_TIME_TIME_FORMAT_H

#include "time/time.h"

/* What is wrong with the format, to follow it in a message; or NULL. */
const char *time_format_flaw(const char *format);

/* Reads a time that has the format. It must be all of the text. */
bool time_format_parse(struct text text, const char *format, struct moment *moment);

/* For a number that was read as this Unix time: a format under which it is a date, or NULL. */
const char *time_format_suspected(struct text number, int64_t time);

#endif
