"""The compiled physics: the flow, the correlation, the wall, and the margins to the limits."""
