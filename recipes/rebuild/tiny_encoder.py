"""A BERT with random weights, which stands in for the pretrained ones in miniature."""

import string
from pathlib import Path

_MARKS = "[PAD]", "[UNK]", "[CLS]", "[SEP]", "[MASK]"


def write_tiny_encoder(folder: Path) -> None:
    """Its pieces are single characters. The files are the same every time."""
    import transformers

    characters = string.ascii_lowercase + string.digits + string.punctuation
    pieces = [*_MARKS, *characters, *(f"##{character}" for character in characters)]
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "vocab.txt").write_text("\n".join(pieces), encoding="utf-8")
    config = transformers.BertConfig(
        vocab_size=len(pieces),
        hidden_size=24,
        intermediate_size=24,
        num_attention_heads=2,
        num_hidden_layers=1,
    )
    transformers.logging.disable_progress_bar()
    transformers.set_seed(0)
    transformers.BertModel(config).save_pretrained(folder)
