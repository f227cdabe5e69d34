import sys
from interpreter.command.main import main
from interpreter.libraries.dialect import Dialect
sys.exit(main(sys.argv[1:], Dialect(), lambda: None))
