#include "serve/caller.h"

#include "io/channel.h"
#include "serve/request.h"

#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

/* No line is taken from a caller that is owed so many bytes. Its socket holds some more. */
enum { MOST_OWED = 1 << 16 };

/* Of a longer line only so much is kept. It is still too long if a CR is taken off its end. */
enum { KEPT_OF_LINE = LONGEST_REQUEST + 2 };

struct caller *caller_new(int fd)
{
    struct caller *const caller = allocate(1, sizeof *caller);

    channel_prepare(fd);
    caller->fd = fd;
    return caller;
}

static bool has_line(const struct caller *caller)
{
    return caller->taken < caller->whole;
}

static bool has_room_to_read(const struct caller *caller)
{
    return !has_line(caller) || caller->input.length - caller->taken < LONGEST_REQUEST;
}

struct pollfd caller_watch(const struct caller *caller)
{
    const int events = (!caller->ended && has_room_to_read(caller) ? POLLIN : 0) |
                       (caller->output.length > 0 ? POLLOUT : 0);

    return (struct pollfd){.fd = events ? caller->fd : -1, .events = (short)events};
}

/*
 * A caller may close only its own direction, and still read. Some systems report that as POLLHUP.
 */
static bool has_left(struct pollfd result)
{
    return result.revents & (POLLHUP | POLLERR) && send(result.fd, "", 0, 0) < 0;
}

static void read_block(struct caller *caller)
{
    struct buffer *const input = &caller->input;

    channel_drop(input, caller->taken);
    caller->whole -= caller->taken;
    caller->taken = 0;

    const size_t before = input->length;
    caller->ended = !channel_read(caller->fd, input);
    if (caller->ended && input->length > caller->whole)
        buffer_add_byte(input, '\n');
    size_t end = input->length;
    while (end > before && input->bytes[end - 1] != '\n')
        end--;
    if (end > before)
        caller->whole = end;
    if (input->length - caller->whole > KEPT_OF_LINE)
        input->length = caller->whole + KEPT_OF_LINE;
}

void caller_receive(struct caller *caller, struct pollfd result, double now)
{
    caller->gone = caller->gone || has_left(result);
    if (!(result.events & POLLIN)) {
        caller->behind = true;
    } else if (!(result.revents & ~POLLOUT)) {
        caller->behind = false;
    } else {
        if (!has_line(caller) && !caller->behind)
            caller->since = now;
        read_block(caller);
    }
}

void caller_send(struct caller *caller)
{
    caller->gone = caller->gone || !channel_write(caller->fd, &caller->output);
    if (caller->gone)
        caller->output.length = 0;
}

bool caller_peek(const struct caller *caller, struct text *line)
{
    if (!has_line(caller) || caller->asked == MOST_ASKED ||
        caller->asked_bytes + caller->output.length >= MOST_OWED)
        return false;
    struct text rest = text_from(buffer_text(&caller->input), caller->taken);

    *line = text_cut(&rest, '\n');
    line->length -= text_ends(*line, text_of("\r"));
    return true;
}

void caller_pass(struct caller *caller, struct text line)
{
    caller->taken += line.length + (line.at[line.length] == '\r') + 1;
}

void caller_await(struct caller *caller, struct text line)
{
    caller->asked++;
    caller->asked_bytes += line.length;
    caller_pass(caller, line);
}

/* The bytes are counted until all are answered, which errs on the safe side and needs no list. */
void caller_answer(struct caller *caller, struct text answer)
{
    if (--caller->asked == 0)
        caller->asked_bytes = 0;
    buffer_add(&caller->output, answer);
}

bool caller_is_done(const struct caller *caller)
{
    return caller->ended && !has_line(caller) && caller->asked == 0 && caller->output.length == 0;
}

void caller_free(struct caller *caller)
{
    close(caller->fd);
    buffer_free(&caller->input);
    buffer_free(&caller->output);
    free(caller);
}
