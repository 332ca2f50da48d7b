"""Mode pairing, shape expansion, model updating and the baseline."""
