"""From a plan or a result to HTML, PDF and the files beside them."""

import logging

# Before it is imported: on a full disk it would report that it cannot save its cache of fonts.
logging.getLogger("matplotlib").setLevel(logging.ERROR)
