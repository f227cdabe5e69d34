"""The primitives of the libraries beyond R7RS. They are declared as those in `primitives` are."""
