/* Brandes' method in long doubles, for counts of paths that a double cannot hold. */
#define TARGET
#include "brandes.h"

void sd_long_brandes(const brandes *b, const uint32_t *sources, size_t count) {
    search_batches(*b, sources, count);
}
