"""Steps that add something to a frozen sentence. None of them changes its tree or its tokens."""
