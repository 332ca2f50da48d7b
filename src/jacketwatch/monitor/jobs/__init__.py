"""Long work that is queued in the results store and run in a process of its own."""
