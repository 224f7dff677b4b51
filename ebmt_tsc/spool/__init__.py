"""Arrays and lists as long as a corpus, kept on disk and worked on a shard at a time."""
