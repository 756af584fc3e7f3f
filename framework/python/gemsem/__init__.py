"""Two-dimensional sound scattering in the time domain, by the GEM and the SEM.

    result = gemsem.run("ring.json", set={"gap": 0.3})
    result.probes.potential.sel(method="gem")

The manual is in share/doc/gemsem, in this package's folder.
"""

from gemsem._core import version as _version
from gemsem._errors import GemsemWarning, InputError, PluginError
from gemsem._result import Result, open
from gemsem._run import run

__all__ = ["GemsemWarning", "InputError", "PluginError", "Result", "open", "run"]
__version__: str = _version()
