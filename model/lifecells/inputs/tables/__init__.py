"""Input tables: found in a file or the SOA's collection, and converted to what an input expects."""
