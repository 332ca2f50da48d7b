"""What the API takes and gives. Later releases may add fields and values; they remove none."""
