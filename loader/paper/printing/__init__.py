"""What the paper prints beyond its templates, on top of `notation/printing/`."""
