/* The attributes that networkx writes after an edge, as a Python dictionary: a x {'weight': 3}. */
#ifndef OM_GRAPH_NETWORKX_H
#define OM_GRAPH_NETWORKX_H

#include "base/text.h"

/* Where a dictionary starts, if the line ends with one. Otherwise NULL. */
const char *dictionary_in(struct text line);

/* The value of a key in the dictionary that starts the text. It is empty if there is none. */
struct text dictionary_value(struct text dictionary, struct text key);

#endif
