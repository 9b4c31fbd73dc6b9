/* om-bound: what Theorem 2 guarantees for a base. */
#include "io/output.h"
#include "number/number.h"
#include "online/bound.h"
#include "stream/header.h"

#include <math.h>

static const struct flag flags[] = {
    {"best", 0, NULL, "find the base with the highest guarantee"},
    {0},
};

static const struct command command = {
    .name = "om-bound",
    .operands = "[C]...",
    .summary = "Print the guarantee of doubling for each base C, or for bases on standard input.",
    .example = "  om-bound 3 4\n"
               "  om-bound --best\n",
    .common = {"best"},
    .flags = {flags},
};

#define NOT_A_BASE "'%s' is not a base; give a number above 1, up to 1e150"

static bool parse_base(struct text text, double *c)
{
    return number_parse(text, c) && *c > 1;
}

static void write_row(double c)
{
    const struct bound bound = bound_for(c);

    out_exact(c);
    out_ratio(bound.first);
    out_ratio(bound.h);
    out_ratio(bound.guarantee);
    out_end_line();
}

static void read_bases(void)
{
    static struct lines lines;
    double c;

    lines_open(&lines, NULL, 0);
    for (struct text line; lines_next(&lines, &line);) {
        pass_on_failure(text_trim(line), lines.place);
        for (struct text word; (word = text_word(&line)).length > 0 && word.at[0] != '#';) {
            if (!parse_base(word, &c))
                die_at(lines.place, NOT_A_BASE, SHOW(word));
            write_row(c);
        }
    }
    lines_close(&lines);
}

int main(int argc, char **argv)
{
    const struct options options = options_parse(&command, argc, argv);
    const bool best = option(&options, "best") != NULL;
    double c;

    if (best && options.operand_count > 0)
        die_usage("--best finds its own base; drop the operands");
    for (size_t i = 0; i < options.operand_count; i++)
        if (strcmp(options.operands[i], "-") != 0 && !parse_base(text_of(options.operands[i]), &c))
            die_usage(NOT_A_BASE, options.operands[i]);

    out_format("#c\tfirst\th\tguarantee\n");
    if (best)
        write_row(round(bound_best_c() * 1e5) / 1e5); /* more digits change no result */
    else if (options.operand_count == 0)
        read_bases();
    for (size_t i = 0; i < options.operand_count; i++) {
        if (parse_base(text_of(options.operands[i]), &c))
            write_row(c);
        else
            read_bases();
    }
    out_close();
    return 0;
}
