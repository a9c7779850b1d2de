"""The small multilayer perceptron with which every step makes its choices.

`network` runs one, `storage` keeps some in a model's file, and `train.perceptron` fits one.
"""
