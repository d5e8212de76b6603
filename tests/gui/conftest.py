from qgis_fixtures import *  # noqa: F403
