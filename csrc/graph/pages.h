/* Memory for a large search. Mapped pages come zeroed and aligned, and large ones spare the TLB. */
#ifndef SD_PAGES_H
#define SD_PAGES_H

#include <stddef.h>
#include <sys/mman.h>

/* Return NULL if there is no memory. `munmap` gives the pages back. */
static inline void *sd_map_pages(size_t size) {
    void *pages = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED) return NULL;
#ifdef MADV_HUGEPAGE
    madvise(pages, size, MADV_HUGEPAGE);
#endif
    return pages;
}

#endif
