/* The rounds of a multi-source search, compiled for AVX2. AVX-512 would gain only a tenth more. */
#define VECTOR_BYTES 32
#include "multi_source.h"

#ifdef __x86_64__
__attribute__((target("avx2,bmi,bmi2"))) void sd_avx2_rounds(search *s) { run_rounds(s); }
#else
void sd_avx2_rounds(search *s) { (void)s; /* No other processor chooses this. */ }
#endif
