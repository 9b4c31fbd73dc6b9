/* JSON, for those who meet it inside a cell or a title. */
#ifndef OM_TABLE_FORMAT_JSON_H
#define OM_TABLE_FORMAT_JSON_H

#include "table/format/fields.h"

/* Splits a JSON array into its elements. */
void json_elements(struct fields *fields, struct text array);

#endif
