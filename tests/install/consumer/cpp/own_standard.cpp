#include <huff/huff.h>

static_assert(__cplusplus == 201703L, "huff::c must leave the standard alone");

int main() { return huff_compress_bound(1) > 1 ? 0 : 1; }
