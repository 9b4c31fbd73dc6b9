/* The key=value words of an #om line. */
#ifndef OM_STREAM_SETTINGS_H
#define OM_STREAM_SETTINGS_H

#include "base/memory.h"

/* The value of a key; its `at` is NULL if there is none. */
struct text setting(struct text settings, const char *key);

/* These add a tab and a setting. More can be added to its value afterwards. */
void set_string(struct buffer *settings, const char *key, const char *value);
void set_count(struct buffer *settings, const char *key, uint64_t count);
void set_exact(struct buffer *settings, const char *key, double value);

/* Users' names stand in settings with %XX for each blank, control byte, comma, = and %. */
void add_encoded(struct buffer *buffer, struct text name);
const char *decoded(struct arena *arena, struct text name);
void set_name(struct buffer *settings, const char *key, const char *name); /* unless it is NULL */

#endif
