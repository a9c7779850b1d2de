"""From a WAV file, through PocketSphinx, to trees.

    pip install ".[speech]"
    flite -voice rms -t "The children are playing in the garden." -o talk.wav
    python examples/wav_to_trees.py talk.wav

The sound is read a frame at a time, as it would come from a microphone.
"""

import argparse
import sys
import wave
from collections.abc import Iterator

from pocketsphinx import Decoder, Segmenter

import april_stream

RATE = 16_000


class Samples:
    """A WAV file's samples as a stream of bytes, which is what the segmenter reads."""

    def __init__(self, sound: wave.Wave_read) -> None:
        if (sound.getnchannels(), sound.getsampwidth(), sound.getframerate()) != (1, 2, RATE):
            raise wave.Error("not 16 kHz 16-bit mono; try: sox IN.wav -r 16k -b 16 -c 1 OUT.wav")
        self._sound, self._silence = sound, 2 * RATE + 2

    def read(self, size: int) -> bytes:
        # The segmenter gives up an utterance only once it has heard the silence after it.
        data = self._sound.readframes(size // 2)
        padding = min(size - len(data), self._silence)
        self._silence -= padding
        return data + bytes(padding)


def sentences(sound: wave.Wave_read) -> Iterator[april_stream.Sentence]:
    samples = Samples(sound)
    decoder = Decoder(samprate=RATE, loglevel="FATAL")
    frame = 1 / decoder.config["frate"]
    stream = april_stream.Parser(live=True).stream(input="words")
    for utterance in Segmenter(sample_rate=RATE).segment(samples):
        decoder.start_utt()
        decoder.process_raw(utterance.pcm, full_utt=True)
        decoder.end_utt()
        # The stream drops <s>, <sil> and [NOISE], and the (2) of a second pronunciation.
        for word in decoder.seg() or ():
            yield from stream.feed_word(
                word.word,
                start=utterance.start_time + word.start_frame * frame,
                end=utterance.start_time + (word.end_frame + 1) * frame,
                confidence=word.prob,
            )
        stream.end_segment()
    yield from stream.finish()


def main() -> None:
    parser = argparse.ArgumentParser(description="Print the times and tree of each sentence.")
    parser.add_argument("wav", help="16 kHz 16-bit mono speech")
    path = parser.parse_args().wav
    try:
        with wave.open(path) as sound:
            for sentence in sentences(sound):
                start, end = sentence.tokens[0].start_time, sentence.tokens[-1].end_time
                print(f"{start:.2f}\t{end:.2f}\t{sentence.tree}", flush=True)
    except (OSError, EOFError, wave.Error) as error:
        sys.exit(f"{path}: {str(error) or 'not a WAV file'}")


if __name__ == "__main__":
    main()
