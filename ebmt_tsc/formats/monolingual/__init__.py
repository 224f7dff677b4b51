"""Files that hold one language. Each format's `scan` says where its messages are.

Translating replaces those ranges and no other byte; learning pairs the messages of two files.
"""
