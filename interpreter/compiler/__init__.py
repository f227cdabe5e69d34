"""From core forms to Python functions in direct style.

    simplify   resolves variables, boxes the assigned ones and inlines primitives
    loops      finds the procedures that can become `while` loops
    lower      flattens expressions into statements with at most one call each
    emit       turns statements into Python's `ast`, and that into code

The code has no provision for continuations, errors or tail calls. Each statement has a line
number of its own, and from that and a frame's variables the runtime recovers all three.
"""
