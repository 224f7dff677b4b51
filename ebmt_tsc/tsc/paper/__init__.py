"""The method of Liu, Wang and Wu (2005), as the paper has it."""
