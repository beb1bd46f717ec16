"""Results as text, JSON and pictures. A result's `view` names its module here."""
