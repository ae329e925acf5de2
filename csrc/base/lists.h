/* Circular lists of items with the same count. The items after the true ones head the lists, and an item in
 * no list points to itself. */
#ifndef GBI_LISTS_H
#define GBI_LISTS_H

#include "compiler.h"

typedef struct {
    int previous, next;
} Neighbours;

static inline void list_remove(Neighbours *list, int item)
{
    Neighbours around = list[item];
    list[around.previous].next = around.next;
    list[around.next].previous = around.previous;
    list[item] = (Neighbours){item, item};
}

GBI_INLINE void list_insert(Neighbours *list, int item, int head)
{
    int next = list[head].next;
    list[item] = (Neighbours){head, next};
    list[next].previous = list[head].next = item;
}

GBI_INLINE void list_move(Neighbours *list, int item, int head)
{
    list_remove(list, item);
    list_insert(list, item, head);
}

#endif
