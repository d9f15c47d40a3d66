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
tone aac.m4a "$left" -c:a aac -b:a 24k
tone aac.aac "$left" -c:a aac -b:a 24k -write_id3v2 1
tone alac.m4a "$left|$right" -c:a alac -sample_fmt s16p -movflags +faststart
tone fragments.m4a "$left" -c:a alac -sample_fmt s16p -movflags empty_moov -frag_duration 100000
tone opus.opus "$left" -c:a libopus -b:a 24k
tone opus.webm "$left" -c:a libopus -b:a 24k
tone speex.spx "$left" -c:a libspeex -cbr_quality 10
tone wavpack.wv "$left|$right" -sample_fmt s16p
tone tta.tta "$left" -sample_fmt s16
tone alac.caf "$left" -c:a alac -sample_fmt s16p
tone ulaw.au "$left" -c:a pcm_mulaw
tone ac3.ac3 "$left" -ar 32000 -b:a 32k
tone mp3.avi "$left" -c:a libmp3lame -b:a 16k
ffmpeg -v error -y -f lavfi -i "aevalsrc=$left:s=8000:d=1" -bitexact -c:a aac -b:a 24k -f latm loas.aac
# Four frames as on a DTS CD. They hold twenty whole waves, so they can be repeated.
ffmpeg -v quiet -y -f lavfi -i "aevalsrc=sin(2*PI*44100*20/2048*t)/2|0:s=44100:d=1" -bitexact \
  -strict experimental -c:a dca -b:a 1411200 -f dts - | tail -c +40961 | head -c 8192 >loop.dts
# Above 48 kHz, ffmpeg writes the extensible header.
tone ima-extensible.wav "$left" -c:a adpcm_ima_wav -ar 96000 -t 0.05

# Five seconds that are silent but for a rising tone from 3.4 to 3.6 s, in chapters that begin at
# 0, 1.5 and 3.5 s. The second has no title, but for MP4, where ffmpeg would leave it out.
burst() {
  file=$1
  shift
  {
    printf ';FFMETADATA1\ntitle=Burst\nalbum_artist=Band\ntrack=3/9\n'
    printf '[CHAPTER]\nTIMEBASE=1/10\nSTART=%d\nEND=%d\n%s\n' 0 15 title=One 15 35 '' 35 50 title=Three
  } | ffmpeg -v error -y -f lavfi -i "aevalsrc='between(t,3.4,3.6)*sin(2*PI*90*t*t)/2':s=8000:d=5" \
    -f ffmetadata -i - -map_metadata 1 -bitexact "$@" "$file"
}

burst burst.m4b -metadata:c:1 title=Two -c:a aac -aac_pns 0 -b:a 24k -movflags +faststart
burst burst.opus -c:a libopus -b:a 16k -ar 48000
burst burst.mka -c:a libvorbis -ar 44100 -q:a 0 -cluster_time_limit 500
burst burst.wv -sample_fmt s16p
burst burst.wma -c:a wmav2 -b:a 24k
burst burst.mp3 -q:a 9 -ar 44100

# Pictures of one colour, and files that have one as their cover.
picture() {
  ffmpeg -v error -y -f lavfi -i "color=red:s=$2" -frames:v 1 -bitexact -pix_fmt "$3" "$1"
}

picture red.png 64x32 rgb24
picture huge.png 7000x7000 monob
ffmpeg -v error -y -i flac.m4a -i red.png -map 0 -map 1 -c copy -disposition:v attached_pic \
  -bitexact cover.flac
ffmpeg -v error -y -i opus.opus -attach red.png -metadata:s:t mimetype=image/png -c copy \
  -bitexact cover.mka
ffmpeg -v error -y -f lavfi -i mandelbrot=s=96x96 -frames:v 1 -q:v 4 -bitexact detailed.jpg
