"""The steps of `Pipeline.translate` that join the memory, the corrections and an engine."""
