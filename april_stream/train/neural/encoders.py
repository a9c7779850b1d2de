"""Encoders: from a batch of word pieces to one vector a piece."""

import torch
import transformers
from torch import Tensor, nn

from april_stream.errors import GrammarError
from april_stream.grammar.features import GAP_KINDS, Shape
from april_stream.grammar.pieces import PieceCutter

# Hiding a few pieces makes the network lean on context, as it must for words it has not met.
_PIECES_HIDDEN = 0.03


class Encoder(nn.Module):
    """A pretrained BERT-like model, which is also shown each word's shape and the gap before it."""

    def __init__(self, source: str) -> None:
        super().__init__()
        transformers.logging.disable_progress_bar()
        try:
            vocabulary = transformers.AutoTokenizer.from_pretrained(source)
            # On a CPU, plain attention trains a quarter faster than the fused kernel.
            self.model = transformers.AutoModel.from_pretrained(
                source, use_safetensors=True, attn_implementation="eager"
            )
        except (OSError, ValueError) as error:
            cause = str(error).splitlines()[0]
            raise GrammarError(f"{source}: cannot load this encoder: {cause}") from error
        self.cutter = PieceCutter(vocabulary.backend_tokenizer.to_str())
        self.hidden_piece = vocabulary.mask_token_id or vocabulary.unk_token_id
        self.width: int = self.model.config.hidden_size
        size = self.model.get_input_embeddings().embedding_dim
        self.shapes = nn.Embedding(len(Shape), size, _weight=torch.zeros(len(Shape), size))
        self.gaps = nn.Embedding(GAP_KINDS, size, _weight=torch.zeros(GAP_KINDS, size))
        for name, module in self.model.named_modules():
            # A treebank holds few of the words and positions, and the rest must stay in step.
            if isinstance(module, nn.Embedding) or name == "pooler":
                module.requires_grad_(False)
            # Drawing a random number for every attention weight is slow on a CPU.
            if isinstance(module, nn.Dropout) and "attention.self" in name:
                module.p = 0.0

    def forward(self, pieces: Tensor, mask: Tensor | None) -> Tensor:
        ids = pieces[0]
        if self.training:
            hidden = (torch.rand(ids.shape) < _PIECES_HIDDEN) & (pieces[1] != Shape.EDGE)
            ids = ids.masked_fill(hidden, self.hidden_piece)
        inputs = self.model.get_input_embeddings()(ids) + self.shapes(pieces[1])
        output = self.model(inputs_embeds=inputs + self.gaps(pieces[2]), attention_mask=mask)
        vectors: Tensor = output.last_hidden_state
        return vectors
