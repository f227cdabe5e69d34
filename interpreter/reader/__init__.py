"""From text to data (R7RS 2 and 7.1.2). One reader serves source files and `read`."""
