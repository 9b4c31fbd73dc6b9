/* A request says which columns a caller wants. A layout says how one file provides them. */
#ifndef OM_TABLE_DETECT_LAYOUT_H
#define OM_TABLE_DETECT_LAYOUT_H

#include "table/detect/delimiter.h"

/* A column that the caller wants. Zeroed, it is one that is not wanted. */
struct pick {
    const char *chosen; /* the user's choice: a name, or a number from 1; if NULL, these apply: */
    const char *name;   /* its name in a header */
    size_t number;      /* its number where there is no header, or 0 */
    const char *advice; /* added to the message if the column is not found */
    bool misspelt;      /* if so, not finding it is a usage error, and the advice is the message */
    bool needed, numeric, counts;
    const char *alias; /* another name in a header, or NULL */
    bool may_be_cut;   /* a row may end before this column, which then reads as empty */
    bool optional;     /* the file may lack this column, or its records this key */
    bool in_full_rows; /* only rows that are not brief need it, so only those show that it lacks */
};

/*
 * A file is recognized by the first pick. It usually holds numbers, which tell rows from headers.
 */
struct request {
    struct pick picks[MOST_PICKS];
    size_t count;
    struct dialect dialect;
    bool lenient;        /* misshapen rows are marked and passed on, not refused */
    const char *way_out; /* what the refusal of a misshapen row advises */
    bool short_rows;     /* it is usual for a row to leave out its last cells */
    bool text_rows;      /* rows may be all words, and a header need not name the picks */
    bool each_line;      /* a caller awaits an answer to each line, so none is a total or a gap */
    bool continues;      /* this resumes a run, whose earlier rows may have shown a decimal mark */
    size_t numbers; /* the pick with the main numbers, if another must stand first; or else 0 */

    /* If not NULL, this says from the cell of the pick `kind` whether a row is a brief one. */
    bool (*is_brief)(struct text cell);
    size_t kind;

    /* For text rows: which lines are headers though they are not words above numbers. */
    bool (*is_header)(const struct fields *line, const struct fields *below);
};

enum heading {
    HEADING_NONE,
    HEADING_COMMENT, /* a comment such as #id,size */
    HEADING_FIELDS,  /* a #Fields line */
    HEADING_LINE,
    HEADING_FORMAT, /* the format names the cells, or each record does */
};

/* Starts zeroed. */
struct layout {
    struct syntax syntax; /* its width is the header's, or else the first row's */
    enum heading heading;
    bool stream; /* om's own, where nothing is guessed */
    bool ruled;  /* lines of dashes are part of the table, and are skipped */
    enum {
        NO_HEX,
        HEX,
        HEX_AND_EMPTY
    } escapes; /* \xHH in web server logs; also (empty) in Zeek's */
    size_t columns[MOST_PICKS];
    struct notation notations[MOST_PICKS];

    struct place place;  /* of the header */
    struct buffer line;  /* the header as it stood */
    struct fields names; /* its cells */
    struct buffer rule;
    struct text keys[MOST_PICKS];
};

/* The column that the user chose by number, or NO_COLUMN. */
size_t pick_column(const struct pick *pick);

/* The name to look for, or NULL. */
const char *pick_name(const struct pick *pick);

/* Whether an option chose the column, and by its name. */
static inline bool pick_is_named(const struct pick *pick)
{
    return pick->chosen && pick_name(pick);
}

/* Whether the file must have the column. */
static inline bool pick_is_required(const struct pick *pick)
{
    return (pick->needed || pick->chosen) && !pick->optional;
}

/*
 * Whether a header must name it. A file of brief rows may lack a column that only full ones need.
 */
static inline bool pick_needs_heading(const struct pick *pick)
{
    return pick_is_required(pick) && !pick->in_full_rows;
}

/* Without a header or a choice of column, only a constant width shows that rows are read right. */
static inline bool layout_has_fixed_width(const struct layout *layout,
                                          const struct request *request)
{
    return layout->heading <= HEADING_COMMENT && !request->picks[0].chosen && !request->text_rows;
}

/* Whether rows such as "Total" are skipped. Not in a likely stream, where an id is any word. */
static inline bool layout_has_totals(const struct layout *layout, const struct request *request)
{
    return !request->dialect.keep_totals && !request->each_line &&
           (layout->heading == HEADING_LINE ||
            (layout->heading == HEADING_COMMENT && !layout->stream && layout->columns[0] > 0));
}

/* Takes a line for the header. Its names start at `skip`, and `syntax` splits them. */
void layout_head(struct layout *layout, enum heading heading, struct syntax syntax,
                 struct text line, size_t skip, struct place place);

/* Sets the rows' delimiter alone: CloudFront has blanks between names, but tabs between cells. */
void layout_part_cells(struct layout *layout, char delimiter);

/* Finds the picks, once the syntax and any header are known. Refuses one that is not there. */
void layout_locate(struct layout *layout, const struct request *request, struct place place);

/* Ends the program, saying that no column has the pick's name, and listing those that there are. */
_Noreturn void refuse_name(struct place place, const struct pick *pick, const struct fields *names);

/* A list of quoted names for a message, cut after `enough` bytes. Other members start zeroed. */
struct name_list {
    size_t enough;
    char text[1024];
    size_t length, left_out;
};
void list_name(struct name_list *list, struct text name);

/* The same, unless the list has the name already, or is full. */
void list_new_name(struct name_list *list, struct text name);

void layout_free(struct layout *layout);

#endif
