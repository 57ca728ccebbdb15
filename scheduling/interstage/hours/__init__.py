"""When a plant works: as a case holds it, as planners write it, and as time that can be counted."""
