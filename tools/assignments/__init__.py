"""Six assignments with other data for each student: their release, and their marking."""
