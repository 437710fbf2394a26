"""PDFs, keys and signatures. Nothing here knows what a test or a verdict is."""

import logging
import warnings

# These libraries log what they also return, with tracebacks, and Python prints a record that no handler takes.
for _library in ("pyhanko", "pyhanko_certvalidator"):
    logging.getLogger(_library).addHandler(logging.NullHandler())
warnings.filterwarnings("ignore", message=r".*\bDSA\b", module=r"pyhanko")
