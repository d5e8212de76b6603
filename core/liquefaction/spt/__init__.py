"""The triggering methods for measured N, and their strains. Stresses in kPa; ``x`` is (N1)60cs."""
