"""All three commands, run on made-up data: `python -m recipes.miniature`."""
