"""Text as rows of cells, and the bytes that put them on a screen. It knows nothing of Scheme."""
