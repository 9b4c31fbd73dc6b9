#include "io/decode.h"

#include "base/text.h"

enum { RAW_BLOCK = 1 << 14 };

static void refuse_binary(const struct source *source, struct text start)
{
    static const struct {
        struct text magic;
        const char *what;
    } kinds[] = {
        {{"\x1f\x8b", 2}, "gzip data; pipe it through zcat"},
        {{"\x28\xb5\x2f\xfd", 4}, "zstd data; pipe it through zstdcat"},
        {{"\xfd\x37zXZ", 5}, "xz data; pipe it through xzcat"},
        {{"BZh91AY", 7}, "bzip2 data; pipe it through bzcat"},
        {{"PK\3\4", 4}, "a zip archive or a workbook; unzip it, or export it as CSV"},
        {{"\xd0\xcf\x11\xe0", 4}, "a workbook; export it as CSV"},
        {{"\xff\xfe\0\0", 4}, "UTF-32; convert it with iconv -f UTF-32 -t UTF-8"},
    };
    for (size_t i = 0; i < COUNT(kinds); i++) {
        const struct text magic = kinds[i].magic;
        if (start.length >= magic.length && memcmp(start.at, magic.at, magic.length) == 0)
            die_at(source_place(source), "this is binary, not text: %s", kinds[i].what);
    }
}

static uint32_t unit_at(const struct decoder *decoder, const unsigned char *raw)
{
    const bool big = decoder->encoding == ENCODING_UTF16_BIG;
    return (uint32_t)raw[!big] << 8 | raw[big];
}

/* Converts the whole characters and holds the rest. Half a surrogate pair becomes U+FFFD. */
static size_t convert(struct decoder *decoder, const unsigned char *raw, size_t count, char *bytes)
{
    char *out = bytes;
    size_t i = 0;

    for (; i + 2 <= count; i += 2) {
        uint32_t code = unit_at(decoder, raw + i);
        if ((code & 0xFC00) == 0xD800) {
            if (i + 4 > count)
                break;
            const uint32_t second = unit_at(decoder, raw + i + 2);
            if ((second & 0xFC00) == 0xDC00) {
                code = 0x10000 + ((code & 0x3FF) << 10 | (second & 0x3FF));
                i += 2;
            }
        }
        out = put_utf8(out, code >> 11 == 0xD800 >> 11 ? 0xFFFD : code);
    }
    decoder->held_count = count - i;
    memcpy(decoder->held, raw + i, decoder->held_count);
    return (size_t)(out - bytes);
}

static void choose_encoding(struct decoder *decoder, const struct source *source, struct text start)
{
    refuse_binary(source, start);
    if (text_starts(start, "\xff\xfe"))
        decoder->encoding = ENCODING_UTF16_LITTLE;
    else if (text_starts(start, "\xfe\xff"))
        decoder->encoding = ENCODING_UTF16_BIG;
    else
        decoder->encoding = ENCODING_BYTES;
}

size_t decode_read(struct decoder *decoder, struct source *source, char *bytes, size_t room)
{
    if (decoder->encoding == ENCODING_BYTES)
        return source_read(source, bytes, room);

    /* Two bytes of UTF-16 make at most three of UTF-8. */
    unsigned char raw[RAW_BLOCK];
    const size_t most = room / 2 < RAW_BLOCK ? room / 2 : RAW_BLOCK;
    for (;;) {
        memcpy(raw, decoder->held, decoder->held_count);
        const size_t got =
            source_read(source, (char *)raw + decoder->held_count, most - decoder->held_count);
        const size_t count = decoder->held_count + got;

        /* One byte cannot show the encoding. It is no job either, so waiting delays no answer. */
        if (decoder->encoding == ENCODING_UNSEEN && (count > 1 || got == 0))
            choose_encoding(decoder, source, (struct text){(const char *)raw, count});
        if (decoder->encoding == ENCODING_BYTES) {
            memcpy(bytes, raw, count);
            return count;
        }
        if (got == 0 && count > 0)
            die_at(source_place(source),
                   "the UTF-16 text ends inside a character; is it cut short?");
        const size_t made = convert(decoder, raw, count, bytes);
        if (made > 0 || got == 0)
            return made;
    }
}
