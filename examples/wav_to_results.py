"""From a WAV file to PocketSphinx's partial and final results, written as Vosk writes its own.

    pip install ".[speech]"
    python examples/wav_to_results.py talk.wav | april-stream --live --stable-partials 4

Each result also has `time`: how many seconds of sound had been read when it was given.
"""

import argparse
import json
import wave
from collections.abc import Iterator
from itertools import chain, repeat
from typing import Any

from pocketsphinx import Decoder, Endpointer

RATE = 16_000
FRAMES_A_PARTIAL = 8
"""The endpointer's frames last 30 ms, so there are about four partial results a second."""


def frames(sound: wave.Wave_read, size: int) -> Iterator[bytes]:
    """With some silence at the end, without which the last utterance would never close."""
    spoken = iter(lambda: sound.readframes(size // 2), b"")
    return (frame.ljust(size, b"\0") for frame in chain(spoken, repeat(b"", 30)))


def words(decoder: Decoder, began: float) -> list[dict[str, Any]]:
    step = 1 / decoder.config["frate"]
    return [
        {
            "word": each.word,
            "start": round(began + each.start_frame * step, 2),
            "end": round(began + (each.end_frame + 1) * step, 2),
        }
        for each in decoder.seg() or ()
    ]


def results(sound: wave.Wave_read, one_pass: bool) -> Iterator[dict[str, Any]]:
    decoder = Decoder(samprate=RATE, loglevel="FATAL", fwdflat=not one_pass, bestpath=not one_pass)
    endpointer = Endpointer(sample_rate=RATE)
    for count, frame in enumerate(frames(sound, endpointer.frame_bytes), 1):
        was_speaking = endpointer.in_speech
        if (speech := endpointer.process(frame)) is None:
            continue
        if not was_speaking:
            decoder.start_utt()
        decoder.process_raw(speech)
        now = round(count * endpointer.frame_length, 2)
        if not endpointer.in_speech:
            decoder.end_utt()
            yield {"result": words(decoder, endpointer.speech_start), "time": now}
        elif count % FRAMES_A_PARTIAL == 0:
            yield {"partial_result": words(decoder, endpointer.speech_start), "time": now}


def main() -> None:
    parser = argparse.ArgumentParser(description="Print a recogniser's results, one to a line.")
    parser.add_argument("wav", help="16 kHz 16-bit mono speech")
    about = "do not go over each utterance again, so that final results differ less"
    parser.add_argument("--one-pass", action="store_true", help=about)
    args = parser.parse_args()
    with wave.open(args.wav) as sound:
        if (sound.getnchannels(), sound.getsampwidth(), sound.getframerate()) != (1, 2, RATE):
            parser.error("not 16 kHz 16-bit mono; try: sox IN.wav -r 16k -b 16 -c 1 OUT.wav")
        for result in results(sound, args.one_pass):
            print(json.dumps(result), flush=True)


if __name__ == "__main__":
    main()
