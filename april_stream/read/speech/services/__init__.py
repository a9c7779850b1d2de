"""Each cloud service's JSON, turned into the few kinds of message that they all have."""
