"""What each constant of <termios.h> means, as its help."""

_FLAGS = {
    "input": {
        "BRKINT": "makes a break send SIGINT",
        "ICRNL": "turns a carriage return into a newline",
        "IGNBRK": "ignores breaks",
        "IGNCR": "ignores carriage returns",
        "IGNPAR": "ignores bytes with parity or framing errors",
        "IMAXBEL": "rings the bell when the input queue is full",
        "INLCR": "turns a newline into a carriage return",
        "INPCK": "checks parity",
        "ISTRIP": "clears the eighth bit",
        "IUCLC": "turns upper case into lower case",
        "IUTF8": "makes erasing take a whole UTF-8 character",
        "IXANY": "lets any key restart stopped output",
        "IXOFF": "sends STOP and START to pace the far end",
        "IXON": "lets STOP and START pace the output",
        "PARMRK": "marks bytes with parity or framing errors",
    },
    "output": {
        "OPOST": "lets the other output flags take effect",
        "OCRNL": "turns a carriage return into a newline",
        "OFDEL": "makes the fill character DEL rather than NUL",
        "OFILL": "sends fill characters for a delay",
        "OLCUC": "turns lower case into upper case",
        "ONLCR": "sends a carriage return before each newline",
        "ONLRET": "says that a newline also returns the carriage",
        "ONOCR": "drops a carriage return in the first column",
        "ONOEOT": "drops Ctrl-D",
        "OXTABS": "turns tabs into spaces",
        "XTABS": "turns tabs into spaces",
    },
    "control": {
        "CLOCAL": "ignores the modem's carrier",
        "CMSPAR": "makes the parity bit a fixed mark or space",
        "CREAD": "turns the receiver on",
        "CRTSCTS": "paces the line with RTS and CTS",
        "CSTOPB": "sends two stop bits",
        "HUPCL": "hangs up at the last close",
        "PARENB": "adds a parity bit",
        "PARODD": "makes the parity odd",
        "CIGNORE": "leaves the control flags as they are",
        "CCTS_OFLOW": "lets CTS pace the output",
        "CRTS_IFLOW": "paces the input with RTS",
        "MDMBUF": "lets the carrier pace the output",
    },
    "local": {
        "ECHO": "shows what is typed",
        "ECHOCTL": "shows control characters as ^C and the like",
        "ECHOE": "rubs out an erased character",
        "ECHOK": "starts a new line after the kill character",
        "ECHOKE": "rubs out a killed line",
        "ECHONL": "shows newlines even without echo",
        "ECHOPRT": "prints erased characters between slashes",
        "FLUSHO": "says that output is being discarded",
        "ICANON": "has the terminal edit lines, and pass them on whole",
        "IEXTEN": "turns on the system's own special characters",
        "ISIG": "makes keys such as Ctrl-C send signals",
        "NOFLSH": "keeps the queues when a key sends a signal",
        "PENDIN": "retypes the pending input at the next read",
        "TOSTOP": "stops a background job that writes",
        "XCASE": "shows upper case with a backslash",
        "ALTWERASE": "erases words by another rule",
        "NOKERNINFO": "keeps the status character from printing",
    },
}
_CHARACTERS = {
    "VDISCARD": "discards output",
    "VDSUSP": "suspends the job when it is read",
    "VEOF": "ends the input",
    "VEOL": "also ends a line",
    "VEOL2": "ends a line as well",
    "VERASE": "erases a character",
    "VINTR": "sends SIGINT",
    "VKILL": "erases the line",
    "VLNEXT": "quotes the next one",
    "VQUIT": "sends SIGQUIT",
    "VREPRINT": "shows the line again",
    "VSTART": "restarts output",
    "VSTATUS": "asks for the job's status",
    "VSTOP": "stops output",
    "VSUSP": "suspends the job",
    "VWERASE": "erases a word",
}
_DELAYS = {
    "BS": ("a backspace", 2),
    "CR": ("a carriage return", 4),
    "FF": ("a form feed", 2),
    "NL": ("a newline", 2),
    "VT": ("a vertical tab", 2),
    "TAB": ("a tab", 4),
}
_SPEEDS = """
    50 75 110 134 150 200 300 600 1200 1800 2400 4800 9600 19200 38400 57600 115200 230400 460800
    921600
"""

MEANINGS = {
    **{
        name: f"the {word} flag that {effect}"
        for word, flags in _FLAGS.items()
        for name, effect in flags.items()
    },
    **{name: f"the index of the character that {effect}" for name, effect in _CHARACTERS.items()},
    **{f"{stem}DLY": f"the mask of the delay after {what}" for stem, (what, _) in _DELAYS.items()},
    **{
        f"{stem}{number}": f"delay {number} after {what}" if number else f"no delay after {what}"
        for stem, (what, count) in _DELAYS.items()
        for number in range(count)
    },
    **{f"CS{bits}": f"a character size of {bits} bits" for bits in (5, 6, 7, 8)},
    **{f"B{speed}": f"a speed of {speed} bits per second" for speed in _SPEEDS.split()},
    "TAB3": "the choice that turns tabs into spaces",
    "B0": "the speed that hangs up",
    "CBAUD": "the mask of the speed in the control flags",
    "CSIZE": "the mask of the character size in the control flags",
    "NCCS": "the number of special characters",
    "VMIN": "the index of how many bytes a read waits for",
    "VTIME": "the index of a read's timer, in tenths of a second",
    "TCSANOW": "the timing for a change at once",
    "TCSADRAIN": "the timing for a change once the output is sent",
    "TCSAFLUSH": "the timing that waits for the output, and discards the input",
    "TCIFLUSH": "the queue of input that has not been read",
    "TCOFLUSH": "the queue of output that has not been sent",
    "TCIOFLUSH": "both the input queue and the output queue",
    "TCOOFF": "the action that holds up the output",
    "TCOON": "the action that lets the output flow again",
    "TCIOFF": "the action that asks the far end to stop sending",
    "TCION": "the action that asks the far end to send again",
}
