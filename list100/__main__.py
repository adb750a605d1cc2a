import sys

from list100.main import main

sys.exit(main())
