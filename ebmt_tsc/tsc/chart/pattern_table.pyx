"""A hash table from patterns' keys to objects. Unlike a `dict`, it can be read ahead."""

from ebmt_tsc.prefetch cimport prefetch

cdef size_t LEAST_SLOTS = 2048  # a power of two


cdef inline size_t place_of(uint64_t key, size_t slots) noexcept:
    return (key >> 32) & (slots - 1)


cdef class PatternTable:
    """Open addressing, at most half full. `values` keeps alive what the slots point to."""

    def __init__(self):
        self.clear()

    cdef void expect(self, uint64_t key) noexcept:
        """Ask for the memory that `get` will read."""
        prefetch(self.slots.data() + place_of(key, self.slots.size()))

    cdef void* get(self, uint64_t key) noexcept:
        """Return the object, or NULL."""
        return self._slot(key).value

    cdef int put(self, uint64_t key, value) except -1:
        """Add a key that is not there yet."""
        cdef vector[Slot] old
        self.values.append(value)
        if 2 * <size_t>len(self.values) > self.slots.size():
            old.swap(self.slots)
            self.slots.assign(2 * old.size(), Slot(0, NULL))
            for slot in old:
                if slot.value:
                    self._slot(slot.key)[0] = slot
        self._slot(key)[0] = Slot(key, <void*>value)
        return 0

    cdef int clear(self) except -1:
        self.slots.assign(LEAST_SLOTS, Slot(0, NULL))
        self.values = []
        return 0

    cdef Slot* _slot(self, uint64_t key) noexcept:
        cdef size_t place = place_of(key, self.slots.size())
        while self.slots[place].value and self.slots[place].key != key:
            place = (place + 1) & (self.slots.size() - 1)
        return &self.slots[place]
