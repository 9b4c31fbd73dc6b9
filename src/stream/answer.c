#include "stream/answer.h"

bool answer_names_choice(const struct answer *answer, const struct fleet *fleet)
{
    return text_is(answer->machine, "-") ||
           names_find(&fleet->machine_names, answer->machine) != NO_NAME;
}

/* The next field, whose `at` is NULL after the last. A space stands for any run of blanks. */
static struct text take_field(struct text *rest, char separator)
{
    if (!rest->at)
        return *rest;
    if (separator == ' ') {
        const struct text word = text_word(rest);
        return word.length > 0 ? word : (struct text){0};
    }
    const struct text field = text_trim(text_cut(rest, separator));
    const bool quoted =
        field.length >= 2 && text_starts(field, "\"") && text_ends(field, text_of("\""));
    return quoted ? (struct text){field.at + 1, field.length - 2} : field;
}

/* The machine is last, unless there are fields enough for a gain to follow it. */
static struct answer split_answer(struct text line, char separator, size_t width)
{
    struct text first[2] = {{0}}, before_last = {0}, last = text_of("");
    size_t count = 0;

    while (line.length > 0 && line.at[line.length - 1] == separator)
        line.length--; /* as a spreadsheet may have left */
    for (struct text field; (field = take_field(&line, separator)).at; count++) {
        if (count < COUNT(first))
            first[count] = field;
        before_last = last;
        last = field;
    }
    if (count <= 2)
        return (struct answer){count, .id = count == 2 ? first[0] : (struct text){0},
                               .machine = last};
    return (struct answer){count, first[0], first[1], count >= width + 2 ? before_last : last};
}

/* A name may have blanks in it. And awk's print $0, machine puts a blank after fields with tabs. */
struct answer answer_parse(struct text line, size_t width, const struct fleet *fleet)
{
    struct answer likeliest = {1, .machine = text_trim(line)};

    if (answer_names_choice(&likeliest, fleet))
        return likeliest;
    for (const char *separator = "\t,; "; *separator; separator++) {
        if (!text_has(line, *separator))
            continue;
        const struct answer answer = split_answer(line, *separator, width);
        if (answer_names_choice(&answer, fleet))
            return answer;
        if (likeliest.fields == 1)
            likeliest = answer;
    }
    return likeliest;
}

const char *answer_apply(const struct answer *answer, const struct fleet *fleet, struct job *job)
{
    const uint32_t machine = names_find(&fleet->machine_names, answer->machine);

    job->machine = NO_MACHINE;
    if (text_is(answer->machine, "-"))
        return NULL;
    if (machine == NO_NAME)
        return "is unknown";
    if (job->bad)
        return NULL;
    if (fleet->machines[machine].market != job->market)
        return "belongs to another market";
    if (job->offer.audience &&
        audience_find(job->offer.audience, fleet_rank(fleet, machine)) == NO_MACHINE)
        return "is not eligible for that job";
    job->machine = machine;
    return NULL;
}
