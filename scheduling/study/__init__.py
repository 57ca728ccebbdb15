"""Random cases, and the experiment of Fu's thesis (2014, section 4.5) on them."""
