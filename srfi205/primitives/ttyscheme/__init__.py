"""The primitives of our own libraries: a module or a folder for each."""
