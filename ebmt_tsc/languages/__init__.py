"""One record for each language, and the writing habits that are counted from a memory."""
