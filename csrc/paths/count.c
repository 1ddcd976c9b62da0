/* Counting all the shortest paths, from the records that layers.c found on them.
 *
 * Each record gets its steps, which are its links into the next layer, in stored order. Its number
 * of paths to the target is the sum of those of its steps. So one pass back from the target counts
 * every path, and any one of them can be read out by its index. The sums have as many 32-bit limbs
 * as they turn out to need.
 *
 * The recurrence is that of Ulrik Brandes, "A Faster Algorithm for Betweenness Centrality",
 * Journal of Mathematical Sociology 25(2), pages 163-177, 2001. */
#include "search.h"

#define NO_NODE UINT32_MAX

/* The hash table of nodes is sparse, so that a link to any other record seldom probes twice. */
enum { FIRST_LIMBS = 2, BUCKETS_PER_NODE = 8 };

static sd_status fill(sd_list *list, size_t count, int byte) {
    list->count = 0;
    SD_TRY(sd_reserve(list, count));
    memset(list->items, byte, count * sizeof *list->items);
    list->count = count;
    return SD_OK;
}

/* The layers were found from the middle outwards, one side after the other. A counting sort puts
 * them in order from the source. */
static sd_status sort_by_depth(sd_scratch *scratch, sd_list *starts, sd_list *spare) {
    const size_t count = scratch->offsets.count;
    uint32_t *depths = scratch->search->depths.items;
    SD_TRY(fill(starts, count + 1, 0));
    SD_TRY(fill(spare, count, 0));
    for (size_t i = 0; i < count; i++) starts->items[depths[i] + 1]++;
    for (size_t depth = 1; depth < count; depth++) starts->items[depth] += starts->items[depth - 1];
    for (size_t i = 0; i < count; i++)
        spare->items[starts->items[depths[i]]++] = scratch->offsets.items[i];
    memcpy(scratch->offsets.items, spare->items, count * sizeof *spare->items);
    for (size_t i = 0, depth = 0; i < count; i++) {
        while (i == starts->items[depth]) depth++;
        depths[i] = (uint32_t)depth;
    }
    return SD_OK;
}

/* Return the hash table's bucket for the node with this offset and depth. It is empty for none. */
static inline uint32_t *probe(const sd_scratch *scratch, const sd_list *table, uint32_t offset,
                              uint32_t depth) {
    const uint32_t *offsets = scratch->offsets.items, *depths = scratch->search->depths.items;
    size_t at = (uint64_t)(offset * 0x9E3779B1u) * table->count >> 32;
    for (uint32_t node; (node = table->items[at]) != NO_NODE; at = at ? at - 1 : table->count - 1)
        if (offsets[node] == offset && depths[node] == depth) break;
    return table->items + at;
}

static sd_status find_steps(sd_scratch *scratch, sd_list *table, sd_list *reached_from) {
    sd_search *search = scratch->search;
    const uint32_t count = (uint32_t)scratch->offsets.count;
    const uint32_t *offsets = scratch->offsets.items, *depths = search->depths.items;
    SD_TRY(fill(table, (size_t)BUCKETS_PER_NODE * count, 0xFF));
    SD_TRY(fill(reached_from, count, 0xFF));
    for (uint32_t node = 0; node < count; node++)
        *probe(scratch, table, offsets[node], depths[node]) = node;
    search->steps.count = search->step_starts.count = 0;
    for (uint32_t node = 0; node < count; node++) {
        const int kind = depths[node] & 1;
        const bool is_target = node + 1 == count;
        const size_t start = search->steps.count;
        sd_record record;
        SD_TRY(sd_push(&search->step_starts, (uint32_t)start));
        SD_TRY(sd_parse(search->db, kind, offsets[node], &record, search->fault));
        for (uint32_t i = 0; i < record.count && !is_target; i++) {
            uint32_t link = sd_link(&search->db->file[kind], &record, i);
            uint32_t next = *probe(scratch, table, link, depths[node] + 1);
            /* A list may name a record twice, but that is still one step. */
            if (next == NO_NODE || reached_from->items[next] == node) continue;
            reached_from->items[next] = node;
            SD_TRY(sd_push(&search->steps, next));
        }
        /* Every node was found by a link from the next layer or to it. */
        if (!is_target && search->steps.count == start)
            return sd_fail(search->fault, SD_ONE_WAY, kind, offsets[node]);
    }
    return sd_push(&search->step_starts, (uint32_t)search->steps.count);
}

/* Return the place of a limb, so that a whole number is in the machine's byte order. */
static inline size_t limb_at(size_t limb, size_t limbs) {
    return SD_HOST_IS_BIG ? limbs - 1 - limb : limb;
}

/* Return false if a sum needs more limbs. */
static bool sum_path_counts(sd_search *search, size_t limbs) {
    uint32_t *counts = search->path_counts.items;
    const uint32_t *starts = search->step_starts.items, *steps = search->steps.items;
    size_t node = search->depths.count - 1;
    counts[node * limbs + limb_at(0, limbs)] = 1;
    while (node--) {
        uint64_t sum = 0; /* A list has under 2^16 links, so this cannot overflow. */
        for (size_t limb = 0; limb < limbs; limb++, sum >>= 32) {
            const size_t at = limb_at(limb, limbs);
            for (size_t i = starts[node]; i < starts[node + 1]; i++)
                sum += counts[steps[i] * limbs + at];
            counts[node * limbs + at] = (uint32_t)sum;
        }
        if (sum) return false;
    }
    return true;
}

/* Put all the parts into one list, as paths.h describes, so that Python copies them in one go. */
static sd_status pack_result(sd_scratch *scratch, uint32_t limbs) {
    const sd_search *search = scratch->search;
    sd_list *result = &scratch->offsets;
    const uint32_t sizes[] = {(uint32_t)result->count, (uint32_t)search->steps.count, limbs};
    SD_TRY(sd_reserve(result, 3));
    memmove(result->items + 3, result->items, result->count * sizeof *result->items);
    memcpy(result->items, sizes, sizeof sizes);
    result->count += 3;
    const sd_list parts[] = {search->depths, search->step_starts, search->steps,
                             search->path_counts};
    for (const sd_list *part = parts; part < parts + sizeof parts / sizeof *parts; part++) {
        if (part->count == 0) continue;
        SD_TRY(sd_reserve(result, part->count));
        memcpy(result->items + result->count, part->items, part->count * sizeof *part->items);
        result->count += part->count;
    }
    return SD_OK;
}

sd_status sd_count_paths(sd_scratch *scratch) {
    sd_search *search = scratch->search;
    /* The lookahead does not run here, so its two lists are free to borrow. */
    SD_TRY(sort_by_depth(scratch, &search->bloom, &search->candidates));
    SD_TRY(find_steps(scratch, &search->bloom, &search->candidates));
    for (uint32_t limbs = FIRST_LIMBS;; limbs *= 2) {
        SD_TRY(fill(&search->path_counts, search->depths.count * limbs, 0));
        if (sum_path_counts(search, limbs)) return pack_result(scratch, limbs);
    }
}
