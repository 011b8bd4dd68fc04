"""`lifecells new`: the whole library, one model of it, or an empty model."""
