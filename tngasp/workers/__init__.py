"""Work that can be given up at any moment: jobs in another process, and reading in another thread."""
