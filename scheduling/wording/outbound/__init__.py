"""The plans of the outbound models in plain words and tables. `models.wording_of` finds those of a model."""
