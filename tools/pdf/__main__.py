"""Typeset the book for print, as _build/book.pdf:  python -m tools.pdf"""

import sys

from tools.pdf.typesetting import main

sys.exit(main())
