"""What users send: field types, typed text, and the error that they are shown."""
