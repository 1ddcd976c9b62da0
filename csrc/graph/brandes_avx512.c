/* Brandes' method, compiled for AVX-512. */
#ifdef __x86_64__
#include <immintrin.h>

#define TARGET __attribute__((target("avx512f")))
#define VECTOR_BYTES 64
/* A double has the sign of the integer with its bits, and integers leave the adders free. */
#define POSITIVE(numbers) (vector) _mm512_max_epi64((__m512i)(numbers), (__m512i){0})
#define NEGATIVE(numbers) (vector) _mm512_min_epi64((__m512i)(numbers), (__m512i){0})
#include "brandes.h"

TARGET void sd_avx512_brandes(const brandes *b, const uint32_t *sources, size_t count) {
    search_batches(*b, sources, count);
}
#endif
