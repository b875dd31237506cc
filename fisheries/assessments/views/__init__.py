"""The pages on which analysts and managers work. Those that show results are in `pages`."""
