"""The routes under `return-values`, one to a module, and the answer that they share."""
