"""SubRip subtitles."""

from april_stream.read.cues import TIME, CueReader

SIGNATURE = rf"\ufeff?\s*(?:[0-9]+[ \t]*[\r\n]\s*)?{TIME}[ \t]*-->[ \t]*[0-9]+:"

reader = CueReader
