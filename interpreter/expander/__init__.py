"""From syntax to core forms (R7RS 4 and 5).

Hygiene is by renaming. Each use of a macro gives the names in its template fresh aliases, which
remember the macro's scope; nothing else in the form is copied or walked.
"""
