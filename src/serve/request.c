#include "serve/request.h"

#include "stream/event.h"
#include "table/format/formats.h"

static const struct syntax json = {.format = &json_format};

/* A CR or a NUL could make the next reader see other lines than this one has. */
static bool has_control_byte(struct text line)
{
    for (size_t i = 0; i < line.length; i++)
        if ((unsigned char)line.at[i] < ' ' && line.at[i] != '\t')
            return true;
    return false;
}

/* om-assign splits the line with the same code, so the two cannot disagree. */
const char *request_flaw(struct text line, struct fields *scratch)
{
    if (line.length > LONGEST_REQUEST)
        return "the line is longer than 64 KiB";
    if (text_trim(line).length == 0)
        return "the line is blank";
    if (has_control_byte(line))
        return "the line has a control character that is not escaped";
    if (!json_format.claims(line))
        return "the line is not an object of JSON";
    split(scratch, line, &json, NULL);
    return scratch->fault ? "the line is not one whole object of JSON, at most 100 deep" : NULL;
}

bool request_is_event(struct text line, const char *key, struct fields *scratch)
{
    if (!key)
        return false;
    const struct text keys[] = {text_of(key)};

    split(scratch, line, &(struct syntax){.format = &json_format, .keys = keys, .key_count = 1},
          NULL);
    return event_named(text_trim(fields_raw(scratch, scratch->found[0]))) != NO_EVENT;
}

void request_refuse(struct buffer *answers, const char *flaw)
{
    buffer_add_string(answers, "{\"error\":");
    add_quoted(answers, text_of(flaw), ESCAPED);
    buffer_add_string(answers, "}\n");
}

void request_decline(struct buffer *answers, struct text line)
{
    struct buffer own = {0};

    buffer_set(&own, line);
    json_format.append(&own, &json, (struct addition){.key = LITERAL("machine")});
    json_format.append(&own, &json, (struct addition){LITERAL("gain"), LITERAL("0"), true});
    buffer_add(answers, buffer_text(&own));
    buffer_add_byte(answers, '\n');
    buffer_free(&own);
}
