"""The brief for stakeholders: one HTML file that needs nothing else."""
