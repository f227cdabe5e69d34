"""Text as rows of cells, the bytes that put them on a screen, and what calls for a redraw."""
