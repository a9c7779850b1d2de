"""Low-rank adaptation (Hu et al., 2021): a pretrained matrix stays fixed and a product is added."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import torch
from torch import Tensor, nn

# The product is scaled by this over the rank, so that one learning rate suits every rank.
_ALPHA = 32


class Factors(NamedTuple):
    """The change to a matrix is `up * gain @ down`, where `up` and `down` have 8 bits."""

    up: np.ndarray
    gain: np.ndarray
    down: np.ndarray

    def balanced(self, scale: float) -> tuple[np.ndarray, np.ndarray]:
        """Two factors of like size, whose product times `scale` is the change."""
        root = np.sqrt(self.gain / scale, dtype=np.float32)
        return self.up * root, self.down * root[:, None]


def _has_quantised_products() -> bool:
    return torch.backends.cpu.get_cpu_capability().startswith("AVX")


def _has_vnni() -> bool:
    return bool(getattr(torch.cpu, "_is_vnni_supported", bool)())


class _Quantised:
    """A fixed matrix in 8 bits, whose products take less than half the time."""

    def __init__(self, weight: Tensor) -> None:
        # Weights of the full range overflow in the 8-bit products of processors that lack VNNI.
        self._scales = weight.abs().amax(1).clamp_min(1e-12) / (127 if _has_vnni() else 63)
        self._zeros = torch.zeros(len(weight), dtype=torch.long)
        whole = (weight / self._scales[:, None]).round().to(torch.int8).contiguous()
        self._packed = torch.ops.onednn.qlinear_prepack(whole, None)

    def times(self, rows: Tensor) -> Tensor:
        """Each row has its own scale, since the gradients of some words dwarf those of others."""
        scales = rows.abs().amax(1, keepdim=True).clamp_min(1e-20) / 126
        # Flipping the top bit adds the 128 that makes them unsigned.
        whole = (
            (rows * scales.reciprocal()).round_().to(torch.int8).view(torch.uint8).bitwise_xor_(128)
        )
        weight = self._packed, self._scales, self._zeros
        product: Tensor = torch.ops.onednn.qlinear_pointwise(
            whole, 1.0, 128, *weight, None, 1.0, 0, rows.dtype, "none", [], ""
        )
        return product.mul_(scales)


class _FixedProduct(torch.autograd.Function):
    @staticmethod
    def forward(context: Any, rows: Tensor, layer: "LowRankLinear") -> Tensor:
        context.layer = layer
        return layer.quantised.times(rows)

    @staticmethod
    def backward(context: Any, *gradients: Tensor) -> tuple[Tensor, None]:
        return context.layer.transposed.times(gradients[0].contiguous()), None


class LowRankLinear(nn.Module):
    """With a rank of 0 it is wholly fixed."""

    weight: Tensor

    def __init__(self, base: nn.Linear, rank: int) -> None:
        super().__init__()
        self.register_buffer("weight", base.weight.detach(), persistent=False)
        self.bias, self.scale = base.bias, _ALPHA / max(rank, 1)
        bound = base.in_features**-0.5
        self.down = nn.Parameter(torch.empty(rank, base.in_features).uniform_(-bound, bound))
        self.up = nn.Parameter(torch.zeros(base.out_features, rank))

    @cached_property
    def quantised(self) -> _Quantised:
        return _Quantised(self.weight)

    @cached_property
    def transposed(self) -> _Quantised:
        return _Quantised(self.weight.T)

    def forward(self, inputs: Tensor) -> Tensor:
        rows = inputs.flatten(0, -2)
        if torch.is_autocast_enabled("cpu"):
            rows = rows.bfloat16()
        if _has_quantised_products():
            product = _FixedProduct.apply(rows, self)  # type: ignore[no-untyped-call]
            outputs: Tensor = product.add_(self.bias.to(rows.dtype))
        else:
            outputs = nn.functional.linear(rows, self.weight, self.bias)
        if len(self.down):
            narrow = nn.functional.linear(rows, self.down) * self.scale
            outputs = outputs.addmm_(narrow, self.up.T.to(outputs.dtype))
        return outputs.view(*inputs.shape[:-1], -1)

    @torch.no_grad()
    def merged(self) -> tuple[nn.Linear, Factors]:
        """A plain layer that does the same, and what has been added to its pretrained matrix."""
        up_steps, down_steps = (
            m.abs().amax(1).clamp_min(1e-12) / 127 for m in (self.up.T, self.down)
        )
        up, down = (self.up / up_steps).round(), (self.down / down_steps[:, None]).round()
        gain = self.scale * up_steps * down_steps
        plain = nn.Linear(self.weight.shape[1], len(self.weight), device="meta")
        plain.weight, plain.bias = nn.Parameter(self.weight + up * gain @ down), self.bias
        return plain, Factors(up.to(torch.int8).numpy(), gain.numpy(), down.to(torch.int8).numpy())


def adapt(layer: nn.Module, rank: int) -> None:
    """Puts a LowRankLinear in the place of each of the layer's matrices."""
    for name, module in list(layer.named_modules()):
        if isinstance(module, nn.Linear):
            layer.set_submodule(name, LowRankLinear(module, rank))


def merge(network: nn.Module) -> dict[str, Factors]:
    """Undoes `adapt`, keeping what was learnt. Returns the changes, by their layers' names."""
    changes: dict[str, Factors] = {}
    for name, module in list(network.named_modules()):
        if isinstance(module, LowRankLinear):
            plain, factors = module.merged()
            network.set_submodule(name, plain)
            changes |= {name: factors} if len(factors.gain) else {}
    return changes
