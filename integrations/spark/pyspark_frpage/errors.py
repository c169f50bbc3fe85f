class FrpageError(Exception):
    """A failure of frc or of the connector. The message names the cause."""
