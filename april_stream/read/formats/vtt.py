"""WebVTT subtitles, including YouTube's rolling captions."""

from april_stream.read.cues import TIME, CueReader

# After a title, a header, a note or a cue must follow: prose can begin with the format's name.
_BODY = rf"\s*(?:\w+:|NOTE|STYLE|REGION|(?:[^\r\n]{{1,80}}\r?\n?)??{TIME}[ \t]*-->)"
SIGNATURE = rf"\ufeff?\s*WEBVTT(?:[ \t]*[\r\n]|[ \t][^\r\n]{{1,200}}[\r\n]{_BODY})"

reader = CueReader
