#define _GNU_SOURCE /* NOLINT: this reserved name is how a program asks for F_SETPIPE_SZ */

#include "io/output.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/lock.h"
#include "io/signals.h"
#include "number/format.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum { OUTPUT_BLOCK = 1 << 17 };

struct output output = {.separator = '\t'};

static struct buffer buffer; /* its length is only kept up to date across a flush */
static const char *failure_mark;
static bool is_terminal;
static const char *(*write_earlier)(void *context);
static void *earlier_context;

bool write_all(int fd, struct text text)
{
    while (text.length > 0) {
        const ssize_t written = write(fd, text.at, text.length);
        if (written >= 0)
            text = text_from(text, (size_t)written);
        else if (errno == EAGAIN)
            poll(&(struct pollfd){.fd = fd, .events = POLLOUT}, 1, -1);
        else if (errno != EINTR)
            return false;
    }
    return true;
}

void pipe_widen(int fd)
{
#ifdef F_SETPIPE_SZ
    fcntl(fd, F_SETPIPE_SZ, 1 << 20);
#else
    (void)fd;
#endif
}

static void find_free_part(void)
{
    output.at = buffer.bytes + buffer.length;
    output.left = buffer.room - buffer.length;
}

/* A terminal would obey the control codes in a name or an id, so it gets them as \x1b and so on. */
static bool write_to_terminal(struct text text)
{
    struct text plain = {text.at, 0};

    if (text.length > 0)
        status_wipe();
    while (text.length > 0) {
        const uint32_t code = text_character(&text);
        char escape[sizeof "\\x00"];

        if (code == '\t' || code == '\n' || (code >= ' ' && code < 0x7F) || code >= 0xA0) {
            plain = text_between(plain.at, text.at);
            continue;
        }
        snprintf(escape, sizeof escape, "\\x%02x", (unsigned)code);
        if (!write_all(STDOUT_FILENO, plain) || !write_all(STDOUT_FILENO, text_of(escape)))
            return false;
        plain = (struct text){text.at, 0};
    }
    return write_all(STDOUT_FILENO, plain);
}

/* Writes the whole lines and keeps the start of an unfinished one. */
static bool write_lines(void)
{
    if (!buffer.bytes)
        return true;
    const size_t used = (size_t)(output.at - buffer.bytes);
    size_t whole = used;
    while (whole > 0 && buffer.bytes[whole - 1] != '\n')
        whole--;

    const struct text lines = {buffer.bytes, whole};
    const bool written = is_terminal ? write_to_terminal(lines) : write_all(STDOUT_FILENO, lines);
    buffer.length = used - whole;
    memmove(buffer.bytes, buffer.bytes + whole, buffer.length);
    find_free_part();
    return written;
}

/* Before a failing program exits, writes its finished lines and then any failure mark. */
static void flush_on_failure(const char *message)
{
    char line[4200];

    signal(SIGPIPE, SIG_IGN); /* standard error has yet to get the message */
    if (write_earlier && write_earlier(earlier_context))
        output.at = buffer.bytes; /* the earlier write failed, so drop the lines that follow it */
    signals_last_act();
    if (write_lines() && failure_mark && !is_terminal) {
        snprintf(line, sizeof line, "%s\t%.4096s\n", failure_mark, message);
        write_all(STDOUT_FILENO, text_of(line));
    }
}

void out_open(void)
{
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        if (fcntl(fd, F_GETFD) < 0)
            open("/dev/null", fd == STDIN_FILENO ? O_WRONLY : O_RDONLY);
    is_terminal = isatty(STDOUT_FILENO);
    on_failure = flush_on_failure;
    signal(SIGXFSZ, SIG_IGN); /* a file size limit is then a failed write like any other */
    pipe_widen(STDOUT_FILENO);
}

void out_mark_failure(const char *mark)
{
    failure_mark = mark;
}

static _Noreturn void write_failed(void)
{
    if (errno == EPIPE)
        signals_die_of(SIGPIPE);
    die("cannot write standard output: %s", strerror(errno));
}

void out_write_after(const char *(*earlier)(void *context), void *context)
{
    earlier_context = context;
    write_earlier = earlier;
}

bool out_is_file(const char *name)
{
    struct stat out, file;
    return fstat(STDOUT_FILENO, &out) == 0 && S_ISREG(out.st_mode) && stat(name, &file) == 0 &&
           is_same_file(&out, &file);
}

void out_flush(void)
{
    const char *const failure = write_earlier ? write_earlier(earlier_context) : NULL;

    if (failure)
        die("%s", failure);
    if (!write_lines())
        write_failed();
}

void out_close(void)
{
    status_wipe();
    out_flush();
    if (close(STDOUT_FILENO) != 0 && errno != EINTR)
        write_failed();
}

void out_make_room(size_t most)
{
    out_flush();
    const size_t needed = buffer.length + most;
    buffer.bytes =
        grow(buffer.bytes, &buffer.room, needed > OUTPUT_BLOCK ? needed : OUTPUT_BLOCK, 1);
    find_free_part();
}

static char *put_text(struct text text)
{
    char *const out = out_reserve(text.length + 1);
    if (text.length > 0)
        memcpy(out, text.at, text.length);
    return out + text.length;
}

void out_format(const char *format, ...)
{
    char *const out = out_reserve(8192);
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(out, 8192, format, arguments);
    va_end(arguments);
    out_commit(out + strlen(out));
}

void out_raw_text(struct text text)
{
    out_commit(put_text(text));
}

void out_text(struct text text)
{
    out_field_end(put_text(text));
}

void out_string(const char *string)
{
    out_text(text_of(string));
}

void out_count(uint64_t count)
{
    out_field_end(format_count(out_reserve(FORMAT_ROOM), count));
}

void out_value(double value)
{
    out_field_end(format_general(out_reserve(FORMAT_ROOM), value, VALUE_DIGITS));
}

void out_exact(double value)
{
    out_field_end(format_exact(out_reserve(FORMAT_ROOM), value));
}

void out_ratio(double ratio)
{
    if (isnan(ratio))
        out_string("-");
    else
        out_field_end(format_ratio(out_reserve(FORMAT_ROOM), ratio));
}
