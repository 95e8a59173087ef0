"""Work that can be given up at any moment: jobs in another process, and calls in another thread."""
