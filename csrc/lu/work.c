#include "work.h"

#include <string.h>

/* Up to here a bit of top covers at most two words, and reading them beats keeping the middle level. */
enum { SHALLOW_SHIFT = 7 };

static void lay_out_work(Arena *arena, void *owner)
{
    Work *work = owner;
    CARVE(arena, work->value, work->capacity);
    CARVE(arena, work->word, (size_t)1 << work->shift);
    CARVE(arena, work->middle, (size_t)1 << (work->shift - 6));
    CARVE(arena, work->list, 4 * (size_t)work->capacity + 1);
}

gb_status gbi_work_reserve(Memory *memory, Work *work, int capacity)
{
    if (capacity <= work->capacity)
        return GB_OK;
    Work grown = {.capacity = capacity, .shift = 6};
    while ((capacity - 1) >> grown.shift >= 64)
        grown.shift++;
    grown.deep = grown.shift > SHALLOW_SHIFT;
    if (grown.deep)
        grown.shift = max_int(grown.shift, 12);
    TRY(gbi_arena_lay_out(memory, &grown.arena, lay_out_work, &grown));
    memset(grown.value, 0, (size_t)((char *)grown.list - (char *)grown.value));
    gbi_arena_release(memory, &work->arena);
    *work = grown;
    return GB_OK;
}

void gbi_work_unmark(Work *work, int from, int to)
{
    if (work->top != 0 && from < to) {
        for (int k = from >> 6; k <= (to - 1) >> 6; k++)
            work->word[k] = 0;
        for (int k = from >> 12; k <= (to - 1) >> 12; k++)
            work->middle[k] = 0;
    }
    work->top = 0;
}

void gbi_work_clear(Work *work, int size)
{
    if (work->dense)
        memset(work->value, 0, (size_t)size * sizeof(Scalar));
    else
        for (int t = 0; t < work->count; t++)
            work->value[work->list[t]] = 0.0;
    work->dense = false;
    work->count = 0;
}
