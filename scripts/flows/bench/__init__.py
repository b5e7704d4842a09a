"""`cartbench bench`: times the bench against its peers."""
