"""The Processing provider. Use relative imports here: this folder shares its name with QGIS's own package."""
