#!/bin/sh
# Makes the files beside it: a quarter of a second of 440 Hz at half of full scale, at 8 kHz.
# A second channel holds 660 Hz. Those in the repository are from ffmpeg 5.1.
cd "$(dirname "$0")" || exit
left='sin(2*PI*440*t)/2'
right='sin(2*PI*660*t)/2'

tone() {
  file=$1 channels=$2
  shift 2
  ffmpeg -v error -y -f lavfi -i "aevalsrc=$channels:s=8000:d=0.25" -bitexact \
    -metadata title=Tone "$@" "$file"
}

tone flac.m4a "$left|$right" -c:a flac -sample_fmt s16 -strict experimental -f mp4 -movflags +faststart
tone ulaw.wav "$left" -c:a pcm_mulaw
tone alaw.wav "$left" -c:a pcm_alaw
tone ulaw.aifc "$left" -c:a pcm_mulaw -f aiff
tone ima.wav "$left|$right" -c:a adpcm_ima_wav
tone microsoft.wav "$left|$right" -c:a adpcm_ms
tone rf64.wav "$left" -rf64 always
tone eac3.m4a "$left" -c:a eac3 -ar 32000 -b:a 32k -f mp4
tone sowt.aifc "$left" -c:a pcm_s16le -f aiff
tone v2.wma "$left" -c:a wmav2 -b:a 32k
# Above 48 kHz, ffmpeg writes the extensible header.
tone ima-extensible.wav "$left" -c:a adpcm_ima_wav -ar 96000 -t 0.05
