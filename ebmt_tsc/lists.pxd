cdef extern from *:
    """
    template <class Lists>
    void ebmt_empty_lists(Lists& lists, size_t count) {
        lists.resize(count);
        for (auto& list : lists) list.clear();
    }
    """
    # Makes a vector of vectors hold so many empty ones, which keep their memory.
    void empty_lists "ebmt_empty_lists"[Lists](Lists& lists, size_t count) except +
