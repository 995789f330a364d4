import sys

from starkdecay._cli.main import main

sys.exit(main())
