"""A grammar with learned evidence: training, export and calibration."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import torch

from april_stream.grammar.grammar import Grammar
from april_stream.grammar.inventory import Inventory
from april_stream.grammar.model import Model
from april_stream.train.calibrating import calibrate
from april_stream.train.data import TrainingData
from april_stream.train.distillation import LabelStore, excerpts
from april_stream.train.neural.encoders import Encoder, SmallEncoder
from april_stream.train.neural.export import export
from april_stream.train.neural.factoring import base_model
from april_stream.train.neural.network import SpanModel
from april_stream.train.neural.trainer import Trainer
from april_stream.train.neural.warm_start import start_from
from april_stream.train.options import TrainingOptions
from april_stream.treebank import Document


def learn_evidence(
    data: TrainingData,
    inventory: Inventory,
    options: TrainingOptions,
    dev: Sequence[Document],
    advance: Callable[[str, float], object],
    report: Callable[[str], None],
) -> Model:
    """`advance` is told the stage of the work, and the share of it that is done."""
    network = new_network(options, inventory)
    if taught := options.distillation:
        store, wanted = LabelStore(taught), excerpts(taught, data.talk)
        store.fill(wanted, partial(advance, "labelling"))
        data = replace(data, labelled=[store.document(excerpt, inventory) for excerpt in wanted])
        del store
    Trainer(network, inventory, options, partial(advance, "learning"), report).fit(data, dev)
    return export(network, options.encoder)


def new_network(options: TrainingOptions, inventory: Inventory) -> SpanModel:
    """Whatever is wrong with the encoder is found here, before hours are spent."""
    torch.manual_seed(options.seed)
    # Vanishing gradients otherwise slow a CPU severalfold.
    torch.set_flush_denormal(True)
    encoder = Encoder(options, inventory.tags)
    if options.rank:
        base_model(options.encoder)
    network = SpanModel(SmallEncoder(encoder) if options.small else encoder, inventory)
    if options.init:
        start_from(options.init, network, inventory)
    return network


def finished(grammar: Grammar, options: TrainingOptions, dev: Sequence[Document]) -> Grammar:
    calibrate(grammar, dev)
    return replace(grammar, provenance=replace(grammar.provenance, recipe=str(options)))
