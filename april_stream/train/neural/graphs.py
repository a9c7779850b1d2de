"""The weights in an exported graph, by the names that they had in the network."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from onnx.numpy_helper import to_array

_PREFIX, _QUANTISED = "network.", "_quantized"
# The gates of an LSTM are in the order input, output, forget, cell for ONNX, and for PyTorch
# input, forget, cell, output.
_GATES = [0, 2, 3, 1]


class Matrix(NamedTuple):
    """The tensors of a graph that hold one 8-bit matrix."""

    whole: Any
    scale: np.ndarray
    zero: np.ndarray

    def values(self) -> np.ndarray:
        """With PyTorch's order of axes. A table of vectors has one scale and is not transposed."""
        whole = to_array(self.whole).astype(np.float32)
        if not self.scale.ndim:
            return (whole - self.zero) * self.scale
        return (whole.swapaxes(-1, -2) - self.zero[..., None]) * self.scale[..., None]


def matrices(graph: Any) -> Iterator[tuple[str, Matrix]]:
    """The exporter names some after the module that uses them, and only numbers the others."""
    tensors = {tensor.name: tensor for tensor in graph.initializer}
    for node in graph.node:
        for name in node.input:
            if name in tensors and name.endswith(_QUANTISED) and "LSTM" not in node.op_type:
                own = re.fullmatch(rf"{_PREFIX}(.*\.weight).*", name)
                yield own[1] if own else f"{_module_of(node)}.weight", _matrix(tensors, name)


def parameters(graph: Any) -> dict[str, np.ndarray]:
    tensors = {tensor.name: tensor for tensor in graph.initializer}
    # The exporter stores equal tensors once.
    copies = (node for node in graph.node if node.op_type == "Identity")
    tensors |= {n.output[0]: tensors[n.input[0]] for n in copies if n.input[0] in tensors}
    found = {
        name.removeprefix(_PREFIX): to_array(tensor)
        for name, tensor in tensors.items()
        if re.fullmatch(rf"{_PREFIX}.*\.(weight|bias)", name)
    }
    return found | {name: m.values() for name, m in matrices(graph)} | dict(_lstm(graph))


def _matrix(tensors: dict[str, Any], name: str) -> Matrix:
    stem = name.removesuffix(_QUANTISED)
    scale, zero = (to_array(tensors[f"{stem}_{part}"]) for part in ("scale", "zero_point"))
    return Matrix(tensors[name], scale, zero)


def _module_of(node: Any) -> str:
    """A node's name is a path, in which an item of a list repeats the list's name."""
    path: list[str] = []
    for part in node.name.split("/")[1:-1]:
        path = [*path[:-1], part] if path and part.startswith(f"{path[-1]}.") else [*path, part]
    return ".".join(path)


def _lstm(graph: Any) -> Iterator[tuple[str, np.ndarray]]:
    tensors = {tensor.name: tensor for tensor in graph.initializer}
    for layer, node in enumerate(node for node in graph.node if "LSTM" in node.op_type):
        weights = [_matrix(tensors, name).values() for name in node.input[1:3]]
        biases = np.split(to_array(tensors[node.input[3]]), 2, axis=1)
        kinds = "weight_ih", "weight_hh", "bias_ih", "bias_hh"
        for kind, both in zip(kinds, [*weights, *biases], strict=True):
            for direction, rows in zip(("", "_reverse"), both, strict=True):
                gates = np.split(rows, 4)
                name = f"{_module_of(node)}.{kind}_l{layer}{direction}"
                yield name, np.concatenate([gates[gate] for gate in _GATES])
