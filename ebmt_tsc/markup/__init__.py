"""What in a message is not language: variables, tags, access keys and plural branches."""
