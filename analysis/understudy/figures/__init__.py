"""The figures of a sweep, a campaign and a plan."""
