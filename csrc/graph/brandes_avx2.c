/* Brandes' method, compiled for AVX2. */
#ifdef __x86_64__
#include <immintrin.h>

#define TARGET __attribute__((target("avx2,fma")))
#define VECTOR_BYTES 32
#define POSITIVE(numbers) _mm256_max_pd(numbers, (vector){0})
#define NEGATIVE(numbers) _mm256_min_pd(numbers, (vector){0})
#include "brandes.h"

TARGET void sd_avx2_brandes(const brandes *b, const uint32_t *sources, size_t count) {
    search_batches(*b, sources, count);
}
#endif
