"""Reading users' files into checked values that know where they came from."""
