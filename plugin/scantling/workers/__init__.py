"""Long work shared among our own processes, or over any `concurrent.futures` executor."""
