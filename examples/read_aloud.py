"""Hand a language model's answer on in phrases while it is still being written.

    pip install torch transformers
    python examples/read_aloud.py "Why is the sky blue?"

Each line that this prints is what a speech synthesiser would be given next.
"""

import argparse
import threading
from collections.abc import Iterator

import april_stream


def answer(question: str, model_name: str) -> Iterator[str]:
    """The model's text as it comes, a token or so at a time. Any such iterator would do."""
    from transformers import AutoModelForCausalLM, AutoTokenizer, TextIteratorStreamer

    tokenizer = AutoTokenizer.from_pretrained(model_name)
    model = AutoModelForCausalLM.from_pretrained(model_name)
    if tokenizer.chat_template:
        turns = [{"role": "user", "content": question}]
        question = tokenizer.apply_chat_template(turns, tokenize=False, add_generation_prompt=True)
    pieces = TextIteratorStreamer(tokenizer, skip_prompt=True, skip_special_tokens=True)
    prompt = tokenizer(question, return_tensors="pt")
    options = {**prompt, "streamer": pieces, "max_new_tokens": 120}
    threading.Thread(target=model.generate, kwargs=options, daemon=True).start()
    return pieces


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    arguments.add_argument("question")
    arguments.add_argument("--model", default="HuggingFaceTB/SmolLM2-135M-Instruct")
    args = arguments.parse_args()
    parser = april_stream.Parser(live=True)
    for chunk in parser.chunks(answer(args.question, args.model), input="markdown"):
        print(" ".join(chunk.text.split()), end="\n\n" if chunk.ends_sentence else "\n", flush=True)


if __name__ == "__main__":
    main()
