# Asks for memory that will soon be read. It never faults, whatever the address.

cdef extern from *:
    """
    #if defined(__GNUC__)
    /* Without the empty statement, GCC drops every call of a function that only prefetches. */
    #define ebmt_prefetch(place) do { __builtin_prefetch(place); __asm__ volatile(""); } while (0)
    #else
    #define ebmt_prefetch(place)
    #endif
    """
    void prefetch "ebmt_prefetch"(const void* place) noexcept
