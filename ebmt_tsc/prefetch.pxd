# Asks for memory that will soon be read. It never faults, whatever the address.

cdef extern from *:
    """
    #if defined(__GNUC__)
    #define ebmt_prefetch(place) __builtin_prefetch(place)
    #else
    #define ebmt_prefetch(place)
    #endif
    """
    void prefetch "ebmt_prefetch"(const void* place) noexcept
