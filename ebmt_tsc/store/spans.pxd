from libcpp.vector cimport vector

cdef struct Span:
    int first
    int end
    int label
    int head

cdef struct ExampleSpan:
    int first
    int end
    int label
    int head_tag
    int headword
    int target_first
    int target_end

cdef int list_spans(
    vector[Span]& spans, int nodes, const int* category, const int* head, const int* size,
    const int* first, const int* end, int root, int widest_run,
) except -1
